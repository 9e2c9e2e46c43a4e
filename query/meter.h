// Counts the distinct links that a query follows, and stops it when its time is up.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "graph/adjacency.h"

namespace sitepath {

class Meter {
 public:
  // The links of one adjacency that have been followed.
  class Tally {
   public:
    explicit Tally(size_t links) : words_((links + 63) / 64) {}
    void mark(LinkId link) { words_[link / 64] |= uint64_t{1} << link % 64; }
    void mark_word(size_t word, uint64_t links) { words_[word] |= links; }
    uint64_t count() const;

   private:
    std::vector<uint64_t> words_;
  };

  Tally& tally(const Adjacency& links);

  uint64_t followed_in(const Adjacency& links) const;
  uint64_t followed_anywhere() const;

  // Notes some work. Now and then looks at Ctrl-C and at the bounds that are in force, and throws
  // Unfinished. It is note_work() for steps as small as looking at one link.
  void tick(size_t work = 1) {
    constexpr size_t kWorkBetweenLooks = size_t{1} << 14;
    work_ += work;
    if (work_ > kWorkBetweenLooks) look();
  }

 private:
  void look();

  // The copy keeps the columns alive, so that no other adjacency can come to have the same key.
  std::map<const void*, std::pair<Adjacency, Tally>> tallies_;

  size_t work_ = 0;
};

}  // namespace sitepath
