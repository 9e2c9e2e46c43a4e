#include "graph/page_rank.h"

#include <algorithm>
#include <cmath>

#include "base/bounds.h"
#include "base/sorted.h"

namespace sitepath {

namespace {

// `targets` holds, by page, the distinct ones among `pages` that it links to.
std::vector<double> page_ranks(const PageList& pages, const std::vector<PageList>& targets) {
  constexpr double kDamping = 0.85;
  constexpr double kTolerance = 1e-9;
  constexpr int kMostRounds = 100;
  std::vector<double> ranks(targets.size());
  const auto count = static_cast<double>(pages.size());
  for (const PageId page : pages) ranks[page] = 1 / count;
  double change = 1;
  for (int round = 0; round < kMostRounds && change > kTolerance; ++round) {
    std::vector<double> next(ranks.size());
    double jumping = 1;
    for (const PageId page : pages) {
      if (targets[page].empty()) continue;
      note_work();
      jumping -= kDamping * ranks[page];
      const double share = kDamping * ranks[page] / static_cast<double>(targets[page].size());
      for (const PageId target : targets[page]) next[target] += share;
    }
    change = 0;
    for (const PageId page : pages) {
      next[page] += jumping / count;
      change += std::abs(next[page] - ranks[page]);
    }
    ranks = std::move(next);
  }
  return ranks;
}

}  // namespace

std::vector<RankedPage> pages_by_rank(const Graph& graph) {
  PageList real = graph.all_pages();
  std::erase_if(real, [&](PageId page) { return !graph.is_real(page); });
  const auto is_real = BitSet<PageId>::of(real);
  std::vector<PageList> targets(graph.page_count());
  std::vector<size_t> inlinks(graph.page_count());
  for (const PageId page : real) {
    note_work(1 + graph.links.out.length(page));
    for (const PageId linked : graph.links.out[page]) {
      const PageId target = graph.original_of(linked);
      if (!is_real.contains(target) || (target == page && linked != page)) continue;
      targets[page].push_back(target);
      ++inlinks[target];
    }
    sort_unique(targets[page]);
  }
  const std::vector<double> ranks = page_ranks(real, targets);
  std::vector<RankedPage> pages;
  for (const PageId page : real) pages.push_back({page, ranks[page], inlinks[page]});
  std::ranges::stable_sort(pages, std::greater(), &RankedPage::rank);
  return pages;
}

}  // namespace sitepath
