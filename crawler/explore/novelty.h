// Tells whether a page says anything that the pages before it did not.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <unordered_set>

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
  Novelty();

  // `identity` stands for the page's title and main content, and `phrases` are those of its
  // Fingerprint. Gives kNew, kNothingNew or kRepeat, and remembers the page.
  Yield judge(uint64_t identity, std::span<const uint32_t> phrases);

 private:
  std::unordered_set<uint64_t> identities_;
  // A bit for each phrase. Two phrases may share one, which can make a new page seem old, though
  // always the same page; and one such verdict never ends a family.
  std::unique_ptr<uint8_t, void (*)(void*)> phrases_;
};

}  // namespace sitepath
