#include "report/moves.h"

#include <map>

namespace sitepath {
namespace {

// By page of `before`: the same page in `after`, or none.
std::vector<PageId> successors_of(const Graph& before, const Graph& after) {
  std::vector<PageId> successors(before.page_count(), PageId::none());
  BitSet<PageId> known;
  std::map<std::string_view, std::pair<PageList, PageList>> by_title;  // The gone and the new.
  for (const PageId page : before.tree.order.all()) {
    const std::optional<PageId> found = after.find_page(before.urls[page]);
    const PageId successor = found ? after.stand_in_for(*found) : PageId::none();
    // A page that now redirects to one that was there already has gone, and not moved.
    const bool is_same =
        found && after.tree.has(successor) &&
        (after.urls[successor] == before.urls[page] || !before.urls.find(after.urls[successor]));
    if (is_same) known.insert(successors[page] = successor);
    if (!is_same) by_title[before.titles[page]].first.push_back(page);
  }
  for (const PageId page : after.tree.order.all()) {
    if (!known.contains(page)) by_title[after.titles[page]].second.push_back(page);
  }
  for (const auto& [title, pages] : by_title) {
    if (!title.empty() && pages.first.size() == 1 && pages.second.size() == 1)
      successors[pages.first[0]] = pages.second[0];
  }
  return successors;
}

}  // namespace

std::vector<PageMove> moves_between(const Graph& before, const Graph& after) {
  if (!before.tree.exists() || !after.tree.exists()) return {};
  const std::vector<PageId> successors = successors_of(before, after);
  std::vector<PageMove> moves;
  for (const PageId page : Ids<PageId>(before.page_count())) {
    if (!successors[page].exists()) continue;
    const PageId was = before.tree.parents[page];
    const PageId is = after.tree.parents[successors[page]];
    if (was.exists() != is.exists() || (was.exists() && successors[was] != is))
      moves.push_back({page, successors[page]});
  }
  return moves;
}

}  // namespace sitepath
