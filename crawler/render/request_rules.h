// What becomes of a request that a rendered page makes. These are functions of the request alone:
// they know no browser and make no connection.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "crawler/fetch/fetcher.h"
#include "crawler/options.h"
#include "graph/url_glob.h"

namespace sitepath {

struct PageRequest {
  enum class Kind {
    kProgram,  // A script or a style sheet.
    kData,     // By fetch() or XMLHttpRequest.
    kFrame,
    kImage,
    kMedium,    // A font, a sound or a video.
    kNeedless,  // No page needs it to be shown: a beacon, a prefetch, an icon, an endless stream.
  };

  Kind kind;
  std::string url;
  BrowserPart part;  // With all the browser's headers, their names in lower case.
  bool is_from_main_frame = true;
};

// An entry of --allow-request.
struct AllowedRequest {
  std::string method;
  std::optional<UrlGlob> glob;
  bool names_origin = false;  // Otherwise it holds only for the site's own origins.

  // Throws InputError.
  static AllowedRequest parse(const std::string& text);
};

class RequestRules {
 public:
  // Both must outlive it.
  RequestRules(const FetchOptions& fetch, const RenderOptions& render);

  // Why the request may not be made, or "".
  std::string refusal_of(const PageRequest& request) const;

  // The request as the crawl makes it for the page at `page`. It keeps only the headers that the
  // page's scripts have chosen, and goes without secrets if another site's frame has made it.
  Request request_for(const PageRequest& asked, std::string_view page, bool allow_private) const;

 private:
  bool is_own(std::string_view url) const;

  const FetchOptions& fetch_;
  std::vector<AllowedRequest> allowed_;
  std::vector<UrlGlob> exclude_;
  std::vector<UrlGlob> follow_;
  bool has_secrets_;
};

}  // namespace sitepath
