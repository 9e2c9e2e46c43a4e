#include "indexer/index.h"

namespace sitepath {

Index::Size Index::size() const {
  Size total;
  for (const IndexLevel& level : levels) {
    total.nodes += level.links.node_count();
    total.edges += level.links.link_count();
    total.extent_entries += level.extents.items.size();
    for (const NodeCuts cuts : level.cuts.all())
      total.cut_nodes += cuts.points_to_data || cuts.extent_dropped ? 1 : 0;
  }
  return total;
}

}  // namespace sitepath
