// From the bytes of a page to its outline and text.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <tuple>

#include "graph/store/documents.h"
#include "html/options.h"
#include "html/outline.h"

namespace sitepath {

// What is known of a page beside its body.
struct PageHeaders {
  std::string url;
  std::string content_type;              // With its parameters.
  std::string robots;                    // The X-Robots-Tag headers, a line each.
  std::string canonical;                 // From a Link header, made absolute.
  std::optional<RenderRecord> rendered;  // Set if the body is what a browser has made of the page.

  static auto fields(auto& self) {
    return std::tie(self.url, self.content_type, self.robots, self.canonical, self.rendered);
  }
};

struct ParsedPage {
  Outline outline;
  PageText text;  // Empty if the page asks not to be indexed.
  PageReferences references;
  std::string ids;  // What a fragment can name, each ended by a NUL.
  // Its title, its heading or its short text says so. Only a rendered crawl looks.
  bool admits_to_be_missing = false;
  bool was_streamed = false;  // The streaming reader did not have to leave it to gumbo.
};

// May run gumbo: see gumbo_reader.h. Throws OverLimit.
ParsedPage parse_page(const PageHeaders& headers, std::string_view body,
                      const ParseOptions& options);

// Whether a page has too few words to be content. One that says that it is missing is like that.
inline bool is_short(const Outline& outline) {
  return outline.fingerprint.words < kFewestWordsOfContent;
}

// Whether a text says that there is no such page.
bool says_not_found(std::string_view text);

}  // namespace sitepath
