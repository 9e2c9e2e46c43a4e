#include "cli/output/folded_changes.h"

#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "base/wording.h"
#include "graph/url.h"

namespace sitepath {
namespace {

constexpr size_t kFewestFoldedPages = 3;
constexpr size_t kFewestFoldedLinks = 3;

struct Change {
  std::string kind;
  std::string_view url;
  Value target;
  Value old_value;
  Value new_value;

  bool is_of_link() const { return kind.starts_with("link-"); }
  // Each page that comes or goes is worth a row of its own.
  auto likeness() const {
    return std::tuple(kind, kind.starts_with("page-") ? url : "", target, old_value, new_value);
  }
};

// Whether it is a copy in each crawl that has it.
bool is_only_copy(const Value& cell, const Graph& before, const Graph& after) {
  const auto* url = std::get_if<std::string_view>(&cell);
  if (url == nullptr) return false;
  for (const Graph* graph : {&before, &after}) {
    const std::optional<size_t> page = graph->urls.find(*url);
    if (page && graph->original_of(PageId(*page)) == *page) return false;
  }
  return true;
}

std::vector<Change> changes_worth_showing(const Table& table, const Graph& before,
                                          const Graph& after) {
  std::set<std::string_view> whole_pages;
  std::vector<Change> changes;
  for (size_t row = 0; row < table.size(); ++row) {
    const std::span<const Value> cells = table[row];
    if (is_only_copy(cells[1], before, after) || is_only_copy(cells[2], before, after)) continue;
    Change change{to_text(cells[0]), std::get<std::string_view>(cells[1]), cells[2], cells[3],
                  cells[4]};
    if (change.kind.starts_with("page-")) whole_pages.insert(change.url);
    // The rows of pages come before those of links.
    if (!change.is_of_link() || !whole_pages.contains(change.url))
      changes.push_back(std::move(change));
  }
  return changes;
}

}  // namespace

Table folded_changes(const Table& changes, const Graph& before, const Graph& after) {
  const std::vector<Change> shown = changes_worth_showing(changes, before, after);
  std::map<decltype(Change().likeness()), size_t> pages_alike;
  for (const Change& change : shown) ++pages_alike[change.likeness()];
  std::map<std::pair<std::string, std::string_view>, size_t> links_of_page;
  for (const Change& change : shown) {
    if (change.is_of_link() && pages_alike[change.likeness()] < kFewestFoldedPages)
      ++links_of_page[{change.kind, change.url}];
  }
  const std::string_view origin = origin_of(after.urls[after.roots[0]]);
  // All cells become text, so that a column is not aligned as if it held only numbers.
  const auto shortened = [&](const Value& cell) {
    const std::string text = to_text(cell);
    return origin_of(text) == origin ? text.substr(origin.size()) : text;
  };
  Table table(changes.columns());
  // A count becomes 0 once its folded row has been added.
  for (const Change& change : shown) {
    size_t& pages = pages_alike[change.likeness()];
    if (pages == 0) continue;
    if (pages >= kFewestFoldedPages) {
      table.add(change.kind, counted(std::exchange(pages, 0), "page"), shortened(change.target),
                shortened(change.old_value), shortened(change.new_value));
      continue;
    }
    const auto links = links_of_page.find({change.kind, change.url});
    if (links == links_of_page.end() || (links->second > 0 && links->second < kFewestFoldedLinks)) {
      table.add(change.kind, shortened(change.url), shortened(change.target),
                shortened(change.old_value), shortened(change.new_value));
    } else if (links->second > 0) {
      table.add(change.kind, shortened(change.url),
                counted(std::exchange(links->second, 0), "link"), Null(), Null());
    }
  }
  return table;
}

}  // namespace sitepath
