// Tells whether a page says anything that the pages before it did not.
#pragma once

#include <cstdint>
#include <span>
#include <unordered_set>
#include <vector>

#include "base/interner.h"

namespace sitepath {

enum class Yield {
  kNew,
  kNothingNew,  // It differs from earlier pages only in its numbers, or in how it puts their
                // phrases together.
  kUnindexed,   // The site itself says that it is not worth keeping.
  kRepeat,      // An earlier page has the same title and main content.
  kCopy,        // Its canonical link names a page with the same content.
};

class Novelty {
 public:
  // `identity` stands for the page's title and main content, and `phrases` are those of its
  // Fingerprint. Gives kNew, kNothingNew or kRepeat, and remembers the page.
  Yield judge(uint64_t identity, std::span<const uint32_t> phrases);

 private:
  // Returns whether the phrase is new.
  bool add(uint32_t phrase);

  std::unordered_set<uint64_t> identities_;
  // Each phrase has a bit. Two may share one, which can make a new page seem old, though always the
  // same page; and one such verdict never ends a family. All the bits take 32 MB, so a small site
  // only lists those that are set.
  Interner few_bits_;  // Each is its number, encoded.
  std::vector<bool> all_bits_;
};

}  // namespace sitepath
