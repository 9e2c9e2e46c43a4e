// Looks for words in the values of attributes.
#pragma once

#include <array>
#include <initializer_list>
#include <string_view>

#include "base/ascii.h"
#include "base/cue_words.h"
#include "html/parse/events.h"

namespace sitepath {

// A few words that are looked for all at once, in any case, in one pass without a branch. This is
// the Shift-And method: the words lie end to end in 64 bits, a bit for each letter, and a bit of
// the state is set while the text read so far ends with its word up to that letter.
class Keywords {
 public:
  // They are in lower case. Throws std::length_error if they have more than 64 bytes together.
  explicit Keywords(std::span<const std::string_view> words);
  explicit Keywords(Cue cue) : Keywords(words_for(cue)) {}

  // Whether the text holds any of them.
  bool occur_in(std::string_view text) const {
    uint64_t state = 0;
    uint64_t reached = 0;
    for (const char c : text) {
      // A sum is one instruction with the shift. It can carry only from a word's last letter, and
      // by then the answer is known.
      state = ((state << 1) + first_letters_) & places_[static_cast<uint8_t>(c)];
      reached |= state;
    }
    return (reached & last_letters_) != 0;
  }

 private:
  std::array<uint64_t, 256> places_{};  // By byte: the letters that it matches.
  uint64_t first_letters_ = 0;
  uint64_t last_letters_ = 0;
};

// Whether `rel` holds this relation, which is in lower case.
bool has_relation(const Element& element, std::string_view relation);

// Whether a link says that it leads to the next or the previous page.
bool leads_sideways(const Element& link);

// Whether the value holds `part`, which is in lower case and not empty, in any case.
bool mentions(std::string_view value, std::string_view part);

// Whether one of the element's classes mentions one of these. A class such as "has-submenu" or
// "no-breadcrumbs" says what is inside the element and not what it is, and so does not count.
bool has_class_with(const Element& element, const Keywords& parts);

}  // namespace sitepath
