#include "schema/picture.h"

#include <algorithm>
#include <map>
#include <utility>

#include "base/bounds.h"
#include "query/class_description.h"
#include "query/printer.h"
#include "schema/inference.h"

namespace sitepath {
namespace {

constexpr size_t kExamples = 3;
constexpr size_t kCoarseStates = 14;

PageList shallowest(std::span<const PageId> extent, const Graph& graph) {
  PageList examples(std::min(extent.size(), kExamples));
  std::ranges::partial_sort_copy(extent, examples, [&](PageId a, PageId b) {
    return std::tuple(graph.facts[a].depth, graph.urls[a].size(), a) <
           std::tuple(graph.facts[b].depth, graph.urls[b].size(), b);
  });
  return examples;
}

}  // namespace

SchemaPicture picture_of(const Schema& schema, const Graph& graph) {
  const ClassSet via = ClassSet::of(schema.via.all());

  const ClassDescriber describer(graph.alphabet);
  std::map<std::pair<std::string_view, std::string_view>, std::string> written;
  for (const WrittenEdge& edge : schema.written_edges) {
    std::string& tests = written[{edge.from, edge.to}];
    tests += (tests.empty() ? "" : " | ") + edge.test;
  }

  SchemaPicture picture;
  for (const NodeId state : Ids<NodeId>(schema.size())) {
    note_work(1 + schema.extents.length(state));
    picture.states.push_back({std::string(schema.state_names[state]), schema.extents.length(state),
                              shallowest(schema.extents[state], graph)});
    std::map<NodeId, std::pair<ClassSet, uint64_t>> edges;
    ClassSet leaving;
    schema.edges.for_each_out(state, [&](LinkId edge, NodeId target, ClassId link_class) {
      leaving.insert(link_class);
      edges[target].first.insert(link_class);
      edges[target].second += schema.edge_links[edge];
    });
    for (const auto& [target, edge] : edges) {
      std::string test = written[{schema.state_names[state], schema.state_names[target]}];
      // An inferred edge is told from the state's other edges and from other sections, no more.
      if (test.empty()) {
        const std::optional<Test> described =
            describer.describe(edge.first, leaving | (via - describer.whole_labels(edge.first)));
        test = described ? print(*described) : "_";
      }
      picture.edges.push_back({state, target, std::move(test), edge.second});
    }
  }
  return picture;
}

Schema coarse_schema(const Schema& schema, const Graph& graph) {
  return schema.size() <= kCoarseStates
             ? schema
             : infer_schema(schema.name, schema.via_text, graph, kCoarseStates);
}

SchemaPicture with_main_edges(SchemaPicture picture) {
  std::vector<SchemaPicture::Edge> rest = std::exchange(picture.edges, {});
  std::ranges::stable_sort(rest, std::greater(), &SchemaPicture::Edge::links);
  std::vector<NodeId> reached{kRootState};
  NodeSet seen = NodeSet::of(reached);
  for (size_t next = 0; next < reached.size(); ++next) {
    std::erase_if(rest, [&](const SchemaPicture::Edge& edge) {
      if (edge.from != reached[next] || !seen.insert(edge.to)) return false;
      reached.push_back(edge.to);
      picture.edges.push_back(edge);
      return true;
    });
  }
  const size_t kept = std::min(rest.size(), picture.states.size() + 1);
  picture.edges.insert(picture.edges.end(), rest.begin(),
                       rest.begin() + static_cast<ptrdiff_t>(kept));
  picture.hidden_edges = rest.size() - kept;
  return picture;
}

}  // namespace sitepath
