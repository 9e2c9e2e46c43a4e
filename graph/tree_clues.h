// What pages say about where they and others belong. The HTML reader records it, and site/tree/
// weighs it.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "base/interner.h"
#include "graph/ids.h"

namespace sitepath {

// The values are stored.
enum class ListKind : uint8_t {
  kMenu,          // A list in the page's frame, which may be nested.
  kContents,      // The same in its content. Links in running text are not part of one.
  kBreadcrumbs,   // Marked as such, from the top down.
  kArrowTrail,    // Links with signs such as "»" between them.
  kAboveHeading,  // The few links of the main content that stand above or in its heading.
  kUp,            // rel=up, or a link that reads "Up".
  kUpKey,         // A link with the access key U.
  kTags,          // The page's tags and author.
};

struct LinkList {
  // Both numbers are kept one higher than they are, so that "none" takes one byte and not five.
  struct Item {
    uint32_t target_plus_one = 0;
    uint32_t parent_plus_one = 0;  // An earlier item.
    bool is_part = false;          // It leads to a place within its target.
    std::string text;              // Only of a breadcrumb, and of a menu item that has children.

    static auto fields(auto& self) {
      return std::tie(self.target_plus_one, self.parent_plus_one, self.is_part, self.text);
    }
  };

  ListKind kind = ListKind::kMenu;
  std::vector<Item> items;

  static auto fields(auto& self) { return std::tie(self.kind, self.items); }
};

// The clues of a whole crawl, whose addresses are known here by numbers. Equal lists are kept once,
// so a menu that is on every page takes four bytes for each.
struct TreeClues {
  struct Page {
    uint32_t address;
    uint32_t heading;     // In `headings`.
    uint32_t first_list;  // Its lists lie together in `held_lists`.
    uint32_t list_count;
  };

  std::vector<Page> pages;  // Of two for one address, the later counts.
  std::vector<uint32_t> held_lists;
  Interner lists;  // Each is an encoded LinkList.
  Interner headings;
  std::vector<PageId> page_at;  // By address: where it leads, or none.

  // `addresses` holds the address of each target that the items name.
  void add_page(uint32_t address, std::string_view heading, std::vector<LinkList> page_lists,
                std::span<const uint32_t> addresses);

  LinkList list(uint32_t number) const;
};

}  // namespace sitepath
