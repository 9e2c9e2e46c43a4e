#include "site/tree/survey.h"

#include <algorithm>

#include "base/codec.h"

namespace sitepath {

Survey::Survey(const Graph& graph, const TreeClues& clues)
    : graph_(graph),
      clues_(clues),
      stand_ins_(graph.page_count(), PageId::none()),
      records_(graph.page_count()),
      holders_(clues.lists.size()) {
  // A root that is a copy takes the place of its original, as Graph::stand_in_for() says.
  for (const PageId page : Ids<PageId>(graph.page_count())) {
    if (graph.is_real(page)) stand_ins_[page] = page;
  }
  for (const PageId root : graph.roots.all()) {
    PageId& stand_in = stand_ins_[graph.original_of(root)];
    if (stand_in.exists()) stand_in = graph.stand_in_for(root);
  }
  for (const PageId page : Ids<PageId>(graph.page_count())) {
    stand_ins_[page] = stand_ins_[graph.original_of(page)];
    if (stand_ins_[page] == page) pages_.push_back(page);
  }
  for (const PageId root : graph.roots.all()) {
    if (stand_ins_[root] == root) roots_.push_back(root);
  }

  for (const TreeClues::Page& record : clues.pages) {
    const PageId page = clues.page_at[record.address];
    if (page.exists() && stand_ins_[page] == page) records_[page] = &record;
  }
  for (const PageId page : pages_) {
    for (const uint32_t list : lists_of(page)) ++holders_[list];
  }
  // The kind is the first member of an encoded list.
  for (size_t list = 0; list < list_count(); ++list)
    kinds_.push_back(decode<ListKind>(clues.lists[list]));
}

PageId Survey::find(std::string_view url) const {
  if (const std::optional<size_t> page = graph_.urls.find(url)) return stand_ins_[*page];
  const std::optional<size_t> alias = graph_.aliases.urls.find(url);
  return alias ? stand_ins_[graph_.aliases.pages[*alias]] : PageId::none();
}

bool Survey::is_root(PageId page) const { return std::ranges::binary_search(roots_, page); }

// The roots are in the order of their URLs, so the most alike is next to where the page would be.
PageId Survey::root_for(PageId page) const {
  if (roots_.empty()) return PageId::none();
  const auto after = std::ranges::lower_bound(roots_, page);
  if (after == roots_.begin()) return *after;
  const auto likeness = [&](PageId root) {
    return shared_length(graph_.urls[root], graph_.urls[page]);
  };
  return after == roots_.end() || likeness(after[-1]) >= likeness(*after) ? after[-1] : *after;
}

std::string_view Survey::heading(PageId page) const {
  return records_[page] == nullptr ? std::string_view() : clues_.headings[records_[page]->heading];
}

std::span<const uint32_t> Survey::lists_of(PageId page) const {
  const TreeClues::Page* record = records_[page];
  if (record == nullptr) return {};
  return std::span(clues_.held_lists).subspan(record->first_list, record->list_count);
}

std::vector<Survey::Item> Survey::items_of(uint32_t list) const {
  LinkList stored = clues_.list(list);
  std::vector<Item> items;
  items.reserve(stored.items.size());
  for (LinkList::Item& item : stored.items) {
    const bool is_link = item.target_plus_one > 0;
    const PageId page = is_link ? clues_.page_at[item.target_plus_one - 1] : PageId::none();
    items.push_back({page.exists() ? stand_ins_[page] : page,
                     item.parent_plus_one == 0 ? kTop : item.parent_plus_one - 1, is_link,
                     item.is_part, std::move(item.text)});
  }
  return items;
}

size_t shared_length(std::string_view a, std::string_view b) {
  return static_cast<size_t>(std::ranges::mismatch(a, b).in1 - a.begin());
}

}  // namespace sitepath
