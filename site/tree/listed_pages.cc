#include "site/tree/listed_pages.h"

#include <algorithm>
#include <tuple>
#include <utility>

#include "base/sorted.h"

namespace sitepath {
namespace {

// On a site with fewer pages than this, "most pages" says nothing.
// A page that more pages list than this is part of their template, as a wiki's "Categories" is.
constexpr size_t kMostListers = 12;

// More pages than this are most of the site. On a tiny site no number is.
size_t most_pages_of(const Survey& survey) {
  constexpr size_t kFewestForMost = 8;
  return std::max(kFewestForMost, survey.pages().size() / 2);
}

}  // namespace

ListedPages::ListedPages(const Survey& survey, const PageRoles& roles)
    : survey_(survey), roles_(roles) {
  gather();
  measure_distances();
  find_hubs();
}

void ListedPages::gather() {
  const Graph& graph = survey_.graph();
  std::vector<Arc> arcs;
  std::vector<Arc> outlined;
  breadths_.resize(graph.page_count());
  for (const PageId page : survey_.pages()) {
    const PageId lister = roles_.first_pages[page];
    for (const uint32_t list : survey_.lists_of(page)) {
      if (survey_.kind_of(list) != ListKind::kContents) continue;
      const std::vector<Survey::Item> items = survey_.items_of(list);
      // By item: whether an item above it is another page, which then has it and not the lister.
      std::vector<bool> is_nested(items.size());
      const size_t earlier_arcs = arcs.size();
      const uint32_t earlier_breadth = breadths_[lister];
      for (size_t i = 0; i < items.size(); ++i) {
        const Survey::Item& item = items[i];
        if (item.parent != Survey::kTop) {
          const PageId above = items[item.parent].page;
          is_nested[i] = is_nested[item.parent] || (above.exists() && above != page);
        }
        if (!item.page.exists() || item.is_part || roles_.first_pages[item.page] == lister)
          continue;
        if (is_nested[i]) ++breadths_[lister];
        if (!is_nested[i]) arcs.push_back({lister, item.page, ClassId(0)});
      }
      if (breadths_[lister] > earlier_breadth + 1)
        outlined.insert(outlined.end(), arcs.begin() + static_cast<ptrdiff_t>(earlier_arcs),
                        arcs.end());
    }
  }
  listed_ = Adjacency::from(graph.page_count(), std::move(arcs));
  outlined_ = std::move(outlined);
  sort_unique(outlined_);

  // Where a site does not mark its menu as one, the menu is a list in the content of every page.
  const size_t most = most_pages_of(survey_);
  for (const PageId page : survey_.pages()) {
    breadths_[page] += listed_.out.length(page);
    size_t menus = listed_.in.length(page);
    PageId last = PageId::none();
    graph.links.for_each_in(page, [&](LinkId link, PageId source, ClassId) {
      const Region region = graph.kinds[link].region();
      if ((region == Region::kNav || region == Region::kFooter) &&
          std::exchange(last, source) != source)
        ++menus;
    });
    if (menus > most) sitewide_.insert(page);
  }
}

bool ListedPages::is_vast(PageId lister) const {
  return breadths_[lister] > most_pages_of(survey_) && !survey_.is_root(lister);
}

// A breadth-first search along menus and lists. What would flatten the site waits until nothing
// else is left to go on from: first the links in running text, and last those of indexes and
// archives.
void ListedPages::measure_distances() {
  const Graph& graph = survey_.graph();
  distances_.assign(graph.page_count(), kUnreached);
  std::vector<PageId> queue;
  std::vector<PageId> mentioning;
  std::vector<PageId> flattening;
  uint32_t farthest = 0;
  const auto reach = [&](PageId page, uint32_t distance) {
    if (!page.exists() || distances_[page] != kUnreached) return;
    distances_[page] = distance;
    farthest = std::max(farthest, distance);
    const PageId first = roles_.first_page_of(survey_.counted_as(page));
    const bool flattens =
        first.exists() && (roles_.roles[first] != Role::kOrdinary || is_vast(first));
    (flattens ? flattening : queue).push_back(page);
  };
  const auto go_on_from = [&](PageId page, uint32_t distance, bool takes_mentions) {
    const PageId lister = roles_.first_page_of(survey_.counted_as(page));
    graph.links.for_each_out(page, [&](LinkId link, PageId target, ClassId) {
      const PageId same = survey_.counted_as(target);
      if (!takes_mentions && graph.kinds[link].region() == Region::kContent &&
          !(lister.exists() && same.exists() && lists(lister, same)))
        return;
      reach(target, distance + 1);
      reach(same, distance + 1);
    });
  };
  for (const PageId root : graph.roots.all()) reach(root, 0);
  for (size_t next = 0; next < queue.size() || !mentioning.empty() || !flattening.empty();) {
    for (; next < queue.size(); ++next) {
      go_on_from(queue[next], distances_[queue[next]], false);
      mentioning.push_back(queue[next]);
    }
    const uint32_t beyond = farthest;
    for (const PageId page : std::exchange(mentioning.empty() ? flattening : mentioning, {}))
      go_on_from(page, beyond, true);
  }
}

void ListedPages::find_hubs() {
  for (const PageId lister : survey_.pages()) {
    size_t listed = 0;
    size_t deeper = 0;
    for (const PageId page : listed_.out[lister]) {
      if (listed_.in.length(page) > kMostListers) continue;
      listed += sitewide_.contains(page) ? 0 : 1;
      deeper += distances_[page] > distances_[lister] ? 1 : 0;
    }
    if (deeper > 0) leaders_.insert(lister);
    if (deeper >= 2 && 2 * deeper >= listed) hubs_.insert(lister);
  }
}

bool ListedPages::lists(PageId lister, PageId page) const {
  return std::ranges::binary_search(listed_.out[lister], page);
}

// Whether a page that is nearer the root lists both, as it would two of its children.
bool ListedPages::are_listed_together(PageId page, PageId other) const {
  const std::span<const PageId> listers = listed_.in[page];
  // Looking at all for each of them would take quadratic time.
  constexpr size_t kMostLooks = 200;
  return std::ranges::any_of(
      listers.first(std::min(listers.size(), kMostLooks)),
      [&](PageId lister) { return distances_[lister] < distances_[page] && lists(lister, other); });
}

// The lower, the likelier. Nothing if the lister cannot be the owner.
std::optional<int> ListedPages::rank_of(PageId lister, PageId page) const {
  enum Rank { kContents, kHub, kList, kRoot, kVast, kRootOfLeaf };
  if (roles_.roles[lister] != Role::kOrdinary ||
      distances_[lister] > distances_[page] + size_t{1} ||
      (distances_[lister] == kUnreached && distances_[page] != kUnreached))
    return std::nullopt;
  const bool is_deeper = distances_[page] > distances_[lister];
  const bool is_leaf = !leaders_.contains(page);
  // A page that is no deeper than its lister has been brought near the root by a shortcut, such as
  // a featured link. That is believed of an article, but a section may as well be a neighbour.
  if (!is_deeper && (lists(page, lister) || (!is_leaf && distances_[page] < distances_[lister])))
    return std::nullopt;
  if (!is_deeper && (!is_leaf || !is_hub(lister)) && are_listed_together(page, lister))
    return std::nullopt;
  if (is_deeper && !is_vast(lister) &&
      std::ranges::binary_search(outlined_, Arc{lister, page, ClassId(0)}))
    return kContents;
  if (survey_.is_root(lister)) return is_leaf ? kRootOfLeaf : kRoot;
  if (sitewide_.contains(page) && (!is_leaf || is_vast(lister) || count_listed_by(lister) < 3))
    return std::nullopt;
  if (is_vast(lister)) return kVast;
  if (is_hub(lister)) return is_deeper || is_leaf ? kHub : kList;
  const bool is_plausible = is_deeper || (is_leaf && count_listed_by(lister) >= 3 &&
                                          distances_[page] == distances_[lister]);
  return is_plausible ? std::optional(kList) : std::nullopt;
}

std::vector<PageId> ListedPages::owners_of(PageId page) const {
  // The first is refused only if it would close a cycle, so a few are enough.
  constexpr size_t kMostOwners = 4;
  if (listed_.in.length(page) > most_pages_of(survey_)) return {};
  std::vector<std::tuple<int, uint32_t, uint32_t, PageId>> ranked;
  for (const PageId lister : listed_.in[page]) {
    if (const std::optional<int> rank = rank_of(lister, page))
      ranked.emplace_back(*rank, breadths_[lister], distances_[lister], lister);
  }
  std::sort(ranked.begin(), ranked.end());
  ranked.resize(std::min(ranked.size(), kMostOwners));
  std::vector<PageId> owners;
  owners.reserve(ranked.size());
  for (const auto& each : ranked) owners.push_back(std::get<PageId>(each));
  return owners;
}

}  // namespace sitepath
