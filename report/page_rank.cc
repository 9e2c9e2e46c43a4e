#include "report/page_rank.h"

#include <algorithm>
#include <cmath>

#include "base/bounds.h"
#include "base/sorted.h"

namespace sitepath {

std::vector<double> page_ranks(const Graph& graph) {
  constexpr double kDamping = 0.85;
  constexpr double kTolerance = 1e-9;
  constexpr int kMostRounds = 100;
  PageList pages = graph.all_pages();
  const auto is_external = [&](PageId page) { return !graph.facts[page].internal; };
  std::erase_if(pages, is_external);
  std::vector<PageList> targets(graph.page_count());
  std::vector<double> ranks(graph.page_count());
  const auto count = static_cast<double>(pages.size());
  for (const PageId page : pages) {
    const std::span<const PageId> all = graph.links.out[page];
    note_work(1 + all.size());
    std::ranges::remove_copy_if(all, std::back_inserter(targets[page]), is_external);
    sort_unique(targets[page]);
    ranks[page] = 1 / count;
  }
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

std::vector<RankedPage> pages_by_rank(const Graph& graph) {
  const std::vector<double> ranks = page_ranks(graph);
  std::vector<RankedPage> pages;
  for (const PageId page : Ids<PageId>(graph.page_count())) {
    if (graph.facts[page].internal) pages.push_back({page, ranks[page]});
  }
  std::ranges::stable_sort(pages, std::greater(), &RankedPage::rank);
  return pages;
}

}  // namespace sitepath
