// Walks a parsed page, without recursion, and takes out what it says, still as written.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"
#include "crawler/html/tree.h"
#include "crawler/options.h"
#include "graph/store/documents.h"

namespace sitepath {

class OverLimit : public Error {
 public:
  using Error::Error;
};

// The views point into the tree.
struct Markup {
  struct Anchor {
    std::string_view href;
    std::string text;
    LinkKind kind;
  };

  PageText text;
  std::vector<Anchor> anchors;
  std::optional<std::string_view> base;
  std::optional<std::string_view> canonical;
  std::string_view refresh;
  std::string robots;  // The contents of the robots meta tags, joined by commas.
  bool has_scripts = false;
};

// Throws OverLimit for too many links or too deep a nesting.
Markup read_markup(const HtmlTree& tree, const ParseOptions& options);

}  // namespace sitepath
