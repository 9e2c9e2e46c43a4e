#include "query/meter.h"

#include <bit>

#include "base/error.h"
#include "base/interrupt.h"
#include "base/wording.h"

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

uint64_t Meter::followed_elsewhere_than(const Adjacency& links) const {
  uint64_t total = 0;
  for (const auto& [identity, entry] : tallies_) {
    if (identity != links.out.items.identity()) total += entry.second.count();
  }
  return total;
}

void Meter::check_memory(size_t bytes) const {
  if (bytes > bytes_)
    throw Unfinished(
        "the query needs more than the memory limit of {}; add --limit or --count, or raise "
        "--max-memory",
        byte_size(bytes_));
}

void Meter::look() {
  work_ = 0;
  if (interrupted()) throw Unfinished("interrupted");
  if (clock_.seconds() > seconds_)
    throw Unfinished("the query timed out after {} s; narrow it, add --limit, or raise --timeout",
                     seconds_);
}

}  // namespace sitepath
