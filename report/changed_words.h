// What differs between two versions of a page's text, in few enough words for a cell of a table.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace sitepath {

struct ChangedWords {
  std::string removed;
  std::string added;
};

// Nothing if the texts differ only in their spaces and line breaks. Otherwise each side has its
// first few passages that the other lacks, with a word or two around each.
std::optional<ChangedWords> changed_words(std::string_view before, std::string_view after);

}  // namespace sitepath
