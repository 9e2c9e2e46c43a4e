// Some of a site's pages, with the links or the tree's edges between them: what `export` writes.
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
    std::string_view region;  // These two are empty for an edge of the tree.
    std::string_view direction;
    const std::vector<std::string>& labels;  // The named ones.
  };

  enum class Edges { kLinks, kTree };

  // The pages in the query's rows, or all pages without a query; with Edges::kTree, only those that
  // are in the tree. The site must outlive this.
  Subgraph(const Site& site, const std::optional<std::string>& query, const QueryOptions& options,
           Edges edges);

  bool is_tree() const { return edges_ == Edges::kTree; }

  const Graph& graph() const { return graph_; }
  const PageList& pages() const { return pages_; }

  template <class Visit>
  void for_each_link(const Visit& visit) const {
    const BitSet<PageId> members = BitSet<PageId>::of(pages_);
    for (const PageId source : pages_) {
      const Adjacency& edges = is_tree() ? graph_.tree.edges : graph_.links;
      edges.for_each_out(source, [&](LinkId link, PageId target, ClassId link_class) {
        if (!members.contains(target)) return;
        if (is_tree())
          return visit(
              Link{source, target, graph_.tree.names[target], "", "", labels_[link_class]});
        const LinkKind kind = graph_.kinds[link];
        visit(Link{source, target, graph_.link_text(link), kind.region_name(),
                   kind.direction_name(), labels_[link_class]});
      });
    }
  }

 private:
  const Graph& graph_;
  Edges edges_;
  PageList pages_;
  std::vector<std::vector<std::string>> labels_;  // By class.
};

}  // namespace sitepath
