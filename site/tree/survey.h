// A crawl's clues to its tree, in terms of the pages that the tree will hold. A link to a copy
// counts for its original, and one to anything else that is no real page leads nowhere.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "graph/graph.h"
#include "graph/tree_clues.h"

namespace sitepath {

// Says that some evidence files `child` under `parent`.
struct Claim {
  PageId child;
  PageId parent;
  Evidence evidence;
};

class Survey {
 public:
  static constexpr size_t kTop = ~size_t{0};

  struct Item {
    PageId page;    // None if it leads to no page of the tree.
    size_t parent;  // An earlier item, or kTop.
    bool is_link;
    bool is_part;
    std::string text;
  };

  // Both must outlive this.
  Survey(const Graph& graph, const TreeClues& clues);

  const Graph& graph() const { return graph_; }
  const PageList& pages() const { return pages_; }
  // The page of the tree that this one counts as, or none.
  PageId counted_as(PageId page) const { return stand_ins_[page]; }
  // The page of the tree at this URL, or none.
  PageId find(std::string_view url) const;
  bool is_root(PageId page) const;
  // The root under which a page goes if nothing else will do: the one whose URL is most like its
  // own.
  PageId root_for(PageId page) const;

  // Whether some link from `source` to `target` passes.
  template <class Passes>
  bool has_link(PageId source, PageId target, const Passes& passes) const {
    // The links of a page are in the order of their targets.
    const std::span<const PageId> targets = graph_.links.out[source];
    const auto [first, last] = std::equal_range(targets.begin(), targets.end(), target);
    for (auto link = first; link != last; ++link) {
      if (passes(LinkId(graph_.links.out.starts[source] +
                        static_cast<size_t>(link - targets.begin()))))
        return true;
    }
    return false;
  }

  std::string_view heading(PageId page) const;

  // Lists are known by number, and one that several pages hold is read once.
  size_t list_count() const { return holders_.size(); }
  std::span<const uint32_t> lists_of(PageId page) const;
  ListKind kind_of(uint32_t list) const { return kinds_[list]; }
  uint32_t holders_of(uint32_t list) const { return holders_[list]; }
  std::vector<Item> items_of(uint32_t list) const;

 private:
  const Graph& graph_;
  const TreeClues& clues_;
  PageList pages_;
  PageList roots_;
  std::vector<PageId> stand_ins_;
  std::vector<const TreeClues::Page*> records_;  // By page, or null.
  std::vector<ListKind> kinds_;
  std::vector<uint32_t> holders_;
};

// How many bytes two URLs have in common from their start.
size_t shared_length(std::string_view a, std::string_view b);

}  // namespace sitepath
