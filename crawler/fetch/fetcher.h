// Where responses come from: the web, a folder or an archive. The crawl loop sees only this.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/wording.h"

namespace sitepath {

// What a rendered page has put into a request.
struct BrowserPart {
  std::string method = "GET";
  std::vector<std::pair<std::string, std::string>> headers;
  std::string cookies;  // Those that its scripts have set.
  std::string body;
  bool is_anonymous = false;  // It comes from another site's frame, so it is sent no secret.
};

struct Request {
  enum class Wanted {
    kPage,         // The body, if it is a page.
    kFile,         // The body, whatever it is.
    kStatus,       // No body, of what may be a page.
    kHead,         // No body, of an asset. It is asked for by HEAD.
    kHeadByGet,    // The same by GET, which is broken off.
    kResource,     // The body, whatever it is and whatever the status.
    kSitemapList,  // The sitemaps in the origin's robots.txt. Only a RobotsGate answers it.
  };

  uint64_t id = 0;
  std::string url;
  Wanted wanted = Wanted::kPage;
  uint64_t most_bytes = 0;
  bool allow_private = false;
  std::string etag;
  std::string last_modified;
  std::shared_ptr<const BrowserPart> browser;  // Set if the answer is for the browser.

  bool wants_body() const {
    return wanted == Wanted::kPage || wanted == Wanted::kFile || wanted == Wanted::kResource;
  }
  bool is_anonymous() const { return browser && browser->is_anonymous; }
  // Whether it changes nothing on the server, and so may be made again.
  bool is_safe() const { return !browser || browser->method == "GET" || browser->method == "HEAD"; }
};

struct Response {
  enum class Failure {
    kNone,
    kConnection,  // May be over by the next try.
    kPermanent,   // Such as a bad certificate.
    kTimeout,
    kTooLarge,  // The body holds the bytes up to the limit.
    kPrivateAddress,
    kAbsent,            // An archive or a folder does not hold the URL.
    kDisallowed,        // By robots.txt.
    kRulesUnavailable,  // robots.txt gave a server error, which forbids all requests for now.
  };

  uint64_t id = 0;
  int status = 0;
  Failure failure = Failure::kNone;
  std::string message;  // For a failure.
  bool was_told_to_wait =
      false;  // The request was not made, since its host kept asking for a pause.

  std::string content_type;
  std::string location;
  std::string etag;
  std::string last_modified;
  std::string robots;  // The X-Robots-Tag headers, a line each.
  std::string refresh;
  std::string canonical;  // From a Link header, as written.
  bool varies = false;    // Its Vary header says that another client may get another body.
  std::optional<double> retry_after;
  std::optional<uint64_t> length;   // Of the body, if the header tells it and it is not compressed.
  std::optional<std::string> body;  // Decompressed. Only if wanted, and mostly only of a success.

  // All header fields, with names in lower case. The web gives them only for the browser.
  std::vector<std::pair<std::string, std::string>> fields;
  std::vector<std::string> sitemaps;  // For Wanted::kSitemapList.

  double seconds = 0;  // Until the first byte.
  bool from_private_address = false;

  void fail_as_too_large(const Request& request) {
    failure = Failure::kTooLarge;
    message = "the body is larger than " + byte_size(request.most_bytes) + " (limits.body_bytes)";
  }
};

class Fetcher {
 public:
  virtual ~Fetcher() = default;

  virtual void start(Request request) = 0;

  // The responses that are complete. Waits at most `seconds` for there to be one.
  virtual std::vector<Response> wait(double seconds) = 0;

  // Ends a wait early. The only method that another thread may call.
  virtual void wake() = 0;

  // Seconds on a steady clock. Pacing goes by this, so that it can be tested without sleeping.
  virtual double now() const = 0;

  // Whether a request for the URL reaches a server, so that robots.txt, delays and retries make
  // sense.
  virtual bool is_live(std::string_view url) const = 0;
};

}  // namespace sitepath
