// Which pages list which in their content, and which of those may be said to own them.
//
// Many pages list a page: its section, but also the home page, a site map, and its neighbours. The
// owner is told by having it in a table of contents, by leading deeper into the site, and by
// listing the fewest others.
#pragma once

#include <optional>
#include <vector>

#include "site/tree/page_roles.h"

namespace sitepath {

class ListedPages {
 public:
  // Takes time linear in the links. Both must outlive this.
  ListedPages(const Survey& survey, const PageRoles& roles);

  // What the later pages of a list hold counts for its first.
  bool lists(PageId lister, PageId page) const;
  size_t count_listed_by(PageId lister) const { return listed_.out.length(lister); }

  // The pages that may own this one, the likeliest first.
  std::vector<PageId> owners_of(PageId page) const;
  // Whether most of what it lists lies deeper than itself.
  bool is_hub(PageId page) const { return hubs_.contains(page); }

  // Clicks from a root, where a link in running text, or from an index or an archive, counts as
  // very many.
  uint32_t distance(PageId page) const { return distances_[page]; }
  static constexpr uint32_t kUnreached = ~uint32_t{0};

 private:
  void gather();
  void measure_distances();
  void find_hubs();
  bool is_vast(PageId lister) const;
  bool are_listed_together(PageId page, PageId other) const;
  std::optional<int> rank_of(PageId lister, PageId page) const;

  const Survey& survey_;
  const PageRoles& roles_;
  Adjacency listed_;           // From a lister to the pages at the top level of its lists.
  std::vector<Arc> outlined_;  // Those of the same whose list is a table of contents, with levels.
  std::vector<uint32_t> breadths_;  // By lister: how many pages its lists hold at all levels.
  BitSet<PageId> sitewide_;         // Most pages have them in their menu.
  BitSet<PageId> leaders_;          // They list some page that lies deeper.
  BitSet<PageId> hubs_;
  std::vector<uint32_t> distances_;
};

}  // namespace sitepath
