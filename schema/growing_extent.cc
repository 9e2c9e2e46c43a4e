#include "schema/growing_extent.h"

#include <utility>

namespace sitepath {

bool GrowingExtent::insert(PageId page, size_t site_pages) {
  constexpr size_t kBitsForAnEntry = 256;
  if (many_.empty() && pages_.size() * kBitsForAnEntry > site_pages) {
    many_ = BitSet<PageId>::of(pages_);
    few_ = std::unordered_set<uint32_t>();
  }
  const bool is_new = many_.empty() ? few_.insert(page).second : many_.insert(page);
  if (is_new) pages_.push_back(page);
  return is_new;
}

PageList GrowingExtent::take_news() {
  const std::span<const PageId> news = pages().subspan(std::exchange(taken_, pages_.size()));
  return {news.begin(), news.end()};
}

}  // namespace sitepath
