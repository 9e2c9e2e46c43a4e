#include "graph/tree_clues.h"

#include "base/codec.h"
#include "graph/column.h"

namespace sitepath {

void TreeClues::add_page(uint32_t address, std::string_view heading,
                         std::vector<LinkList> page_lists, std::span<const uint32_t> addresses) {
  require_addressable(held_lists.size() + page_lists.size());
  pages.push_back({address, headings.intern(heading), static_cast<uint32_t>(held_lists.size()),
                   static_cast<uint32_t>(page_lists.size())});
  for (LinkList& each : page_lists) {
    for (size_t i = 0; i < each.items.size(); ++i) {
      LinkList::Item& item = each.items[i];
      if (item.target_plus_one > addresses.size() || item.parent_plus_one > i)
        throw InputError("a stored record is damaged");
      if (item.target_plus_one > 0) item.target_plus_one = addresses[item.target_plus_one - 1] + 1;
    }
    held_lists.push_back(lists.intern(encode(each)));
  }
}

LinkList TreeClues::list(uint32_t number) const { return decode<LinkList>(lists[number]); }

}  // namespace sitepath
