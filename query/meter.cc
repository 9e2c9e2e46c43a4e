#include "query/meter.h"

#include <bit>

#include "base/bounds.h"
#include "base/error.h"
#include "base/interrupt.h"

namespace sitepath {

uint64_t Meter::Tally::count() const {
  uint64_t total = 0;
  for (const uint64_t word : words_) {
    if (word != 0) total += std::popcount(word);
  }
  return total;
}

Meter::Tally& Meter::tally(const Adjacency& links) {
  auto found = tallies_.find(links.out.items.identity());
  if (found == tallies_.end())
    found =
        tallies_.try_emplace(links.out.items.identity(), links, Tally(links.link_count())).first;
  return found->second.second;
}

uint64_t Meter::followed_in(const Adjacency& links) const {
  const auto found = tallies_.find(links.out.items.identity());
  return found == tallies_.end() ? 0 : found->second.second.count();
}

uint64_t Meter::followed_anywhere() const {
  uint64_t total = 0;
  for (const auto& [identity, entry] : tallies_) total += entry.second.count();
  return total;
}

void Meter::look() {
  work_ = 0;
  if (interrupted()) throw Unfinished("interrupted");
  check_time();
}

}  // namespace sitepath
