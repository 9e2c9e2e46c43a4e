#include <fmt/core.h>

#include <algorithm>

#include "query/comparison.h"
#include "query/printer.h"
#include "site/tree/signs.h"

namespace sitepath {
namespace {

// Returns what went wrong, or "".
std::string apply_correction(const TreeCorrection& correction, const Survey& survey,
                             Forest& forest) {
  const Graph& graph = survey.graph();
  const std::optional<PageId> named = graph.find_page(correction.parent);
  const PageId parent = named ? survey.counted_as(*named) : PageId::none();
  if (!parent.exists()) return fmt::format("the crawl has no real page {}", correction.parent);

  const TextComparison pattern(TextComparison::Subject::kUrl, Operator::kLike, correction.pattern,
                               0);
  bool has_fitted = false;
  std::string fault;
  for (const PageId page : survey.pages()) {
    if (page == parent || !pattern.passes(graph.urls[page])) continue;
    has_fitted = true;
    if (forest.is_open(page) && !forest.accept({page, parent, Evidence::kJob}))
      fault = fmt::format("{} would lie below itself", graph.short_name(page));
  }
  return has_fitted ? fault : "no other page has such an address";
}

}  // namespace

std::vector<std::string> apply_corrections(std::vector<TreeCorrection> corrections,
                                           const Survey& survey, Forest& forest) {
  std::ranges::stable_sort(corrections, std::greater(), [](const TreeCorrection& each) {
    const auto stars = static_cast<size_t>(std::ranges::count(each.pattern, '*'));
    return std::pair(each.pattern.size() - stars, ~stars);
  });
  std::vector<std::string> warnings;
  for (const TreeCorrection& correction : corrections) {
    if (const std::string fault = apply_correction(correction, survey, forest); !fault.empty())
      warnings.push_back(fmt::format("in the job's [tree], {} = {}: {}",
                                     print_string(correction.pattern),
                                     print_string(correction.parent), fault));
  }
  return warnings;
}

}  // namespace sitepath
