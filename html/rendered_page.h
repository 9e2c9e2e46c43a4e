// Reads what a browser has made of a page. The rules are those of any page. But a line must be one
// of the source as it was served, and a page that was served well may yet have nothing to show.
#pragma once

#include <optional>

#include "html/page.h"

namespace sitepath {

struct RenderedPage {
  ParsedPage page;
  // Set if the request for the page's own content was answered with an error.
  std::optional<DataAnswer> missing_content;
};

// `headers.rendered` must be set. Throws as parse_page() does.
RenderedPage parse_rendered_page(const PageHeaders& headers, std::string_view html,
                                 const ParseOptions& options);

}  // namespace sitepath
