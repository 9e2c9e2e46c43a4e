// Some of a site's pages, with the links between them: what `export` writes.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "optimizer/engine.h"

namespace sitepath {

class Subgraph {
 public:
  struct Link {
    PageId source;
    PageId target;
    std::string_view text;
    LinkKind kind;
    const std::vector<std::string>& labels;  // The named ones.
  };

  // The pages in the query's rows, or all pages without a query. The site must outlive this.
  Subgraph(const Site& site, const std::optional<std::string>& query, const QueryOptions& options);

  const Graph& graph() const { return graph_; }
  const PageList& pages() const { return pages_; }

  template <class Visit>
  void for_each_link(const Visit& visit) const {
    const BitSet<PageId> members = BitSet<PageId>::of(pages_);
    for (const PageId source : pages_) {
      graph_.links.for_each_out(source, [&](LinkId link, PageId target, ClassId link_class) {
        if (members.contains(target))
          visit(Link{source, target, graph_.link_text(link), graph_.kinds[link],
                     labels_[link_class]});
      });
    }
  }

 private:
  const Graph& graph_;
  PageList pages_;
  std::vector<std::vector<std::string>> labels_;  // By class.
};

}  // namespace sitepath
