// A LinkList as the page wrote it, before its addresses are resolved.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "graph/tree_clues.h"
#include "html/parse/events.h"
#include "html/regions.h"

namespace sitepath {

struct WrittenList {
  static constexpr size_t kNone = ~size_t{0};

  struct Item {
    size_t anchor = kNone;  // In Markup::anchors.
    size_t parent = kNone;  // An earlier item.
    std::string text;       // Of an item that is no anchor.
    std::string address;    // Of one that leads somewhere all the same, as a <link> does.
  };

  ListKind kind = ListKind::kMenu;
  std::vector<Item> items;
};

// What MarkupRules has worked out about an element, for the readers of lists and trails.
struct ElementSetting {
  Placement placement;
  bool is_hidden;
  bool is_block;
  size_t anchor;  // The link that it is or lies in, or WrittenList::kNone.
  bool starts_link;
};

// Reads schema.org's BreadcrumbList from JSON-LD.

// The crumbs of the first such list, from the top down. Nothing if the text is not valid JSON.
std::vector<WrittenList::Item> breadcrumbs_in_linked_data(std::string_view text);

}  // namespace sitepath
