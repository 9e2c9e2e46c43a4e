// The simple CSS selectors with which a job names regions: `header`, `.related`, `#menu`,
// `div.toc.local`, `[data-menu]`, `[role=tablist]`.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sitepath {

struct Selector {
  struct Attribute {
    std::string name;
    std::string word;  // One of the words of its value; empty if it need only be there.
  };

  std::string tag;  // Empty for any.
  std::vector<Attribute> attributes;

  // Throws InputError for anything else, such as a combinator.
  static Selector parse(std::string_view text);
};

}  // namespace sitepath
