// A few hundred bytes by which two pages can be compared, and by which a page can be told to say
// nothing new, without their texts.
//
// Both lists are "bottom-k" samples: the smallest hashes of the page's phrases. The same phrase has
// the same hash everywhere, so two pages keep the same ones of the phrases that they share.
#pragma once

#include <cstdint>
#include <string_view>
#include <tuple>
#include <vector>

namespace sitepath {

struct Fingerprint {
  uint64_t content = 0;  // A hash of the main content's text and media.
  uint64_t links = 0;    // A hash of its media, and of the texts of its links to other pages.
  uint32_t words = 0;
  std::vector<uint32_t> pairs;  // A sorted sample of its pairs of neighbouring words.
  // A sample of its runs of four words, in which all numbers count as one word. Two months of an
  // empty calendar have the same.
  std::vector<uint32_t> phrases;
  uint64_t heading = 0;  // A hash of the page's <h1>, wherever that stands, or 0 if it has none.
  // A hash of the title, the heading and the main content without their numbers and ids. A clock,
  // a counter of visits or a session's id does not change it.
  uint64_t wording = 0;

  static auto fields(auto& self) {
    return std::tie(self.content, self.links, self.words, self.pairs, self.phrases, self.heading,
                    self.wording);
  }
};

// Under different titles, a few words in common, such as "Loading", show only a common template.
constexpr uint32_t kFewestWordsWithoutTitle = 8;

struct MainContent {
  struct Medium {
    std::string_view address;  // As written.
    std::string_view description;
  };

  std::string_view title;
  std::string_view heading;
  std::string_view text;
  std::vector<Medium> media;
  std::vector<std::string_view> link_texts;  // Of those links that lead to other pages.
};

Fingerprint fingerprint_of(const MainContent& content);

// A hash of what the page at `url` says, without its numbers and without its own address. It is the
// same for all the pages that say "There is no page /x", whatever x. `print` is that of `content`.
uint64_t gist_of(const MainContent& content, const Fingerprint& print, std::string_view url);

// The main content of two pages is nearly the same if a line or so differs, and they have the same
// title, heading, links and media.
enum class Likeness { kDifferent, kNearlySame, kSame };
Likeness likeness_of(const Fingerprint& a, const Fingerprint& b, bool have_same_title);

}  // namespace sitepath
