#include "indexer/index.h"

#include "query/automaton_ops.h"
#include "query/compile.h"
#include "query/parser.h"

namespace sitepath {

Automaton language_of(const TemplatePart& part, const std::string& via_text, const ClassSet& via,
                      const Alphabet& alphabet) {
  if (part.kind == TemplatePart::Kind::kConstant)
    return compile({part.path, parse_optional_test(via_text)}, alphabet);
  return part.kind == TemplatePart::Kind::kAnyPath ? any_run(via) : one_link(via);
}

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
