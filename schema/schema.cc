#include "schema/schema.h"

#include <algorithm>
#include <set>

#include "base/error.h"
#include "base/wording.h"
#include "query/automaton_ops.h"
#include "query/click_path.h"
#include "query/traversal.h"

namespace sitepath {
namespace {

[[noreturn]] void refute(const std::string& name, const SchemaShape& shape, const Graph& graph,
                         Traversal& traversal) {
  traversal.run(graph.roots.all(), {.stop_at = [](PageId) { return true; }, .record_paths = true});
  const std::vector<Traversal::Hop> hops = traversal.path_to(traversal.accepted()[0]);
  StateId state(0);
  for (size_t i = 0; i + 1 < hops.size(); ++i) {
    const ClassId link_class = graph.class_of(hops[i].link);
    state = std::ranges::find_if(shape.automaton[state].transitions, [&](const Transition& edge) {
              return edge.classes.contains(link_class);
            })->to;
  }
  throw Refuted(
      "the graph does not conform to the schema '{}': no edge of state {} takes the last link of\n "
      " {}",
      name, shape.state_names[state], describe(graph, std::vector{ClickPath{hops[0].from, hops}}));
}

std::string from_short_spelling(std::string_view name) {
  const size_t slash = name.find('/');
  const size_t hash = std::min(name.rfind('#'), name.size());
  if (slash > hash) return std::string(name);
  return entered_state_name(name.substr(slash + 1, hash - slash - 1), name.substr(0, slash)) +
         (hash < name.size() ? fmt::format(" ({})", name.substr(hash + 1)) : "");
}

Lists<PageId> extents_from(std::span<const Position> reached, size_t states) {
  std::vector<PageList> extents(states);
  for (const Position position : reached) extents[position.state].push_back(position.page);
  for (PageList& extent : extents) std::ranges::sort(extent);
  return make_lists<PageId>(extents);
}

Lists<NodeId> overlaps_from(std::span<const Position> reached, size_t pages, size_t states) {
  const Lists<NodeId> states_of_page = group_into_lists<NodeId>(
      pages, reached.size(), [&](size_t i) { return reached[i].page; },
      [&](size_t i) { return NodeId(reached[i].state); });
  std::set<NodeSet> combinations;
  for (size_t page = 0; page < pages; ++page)
    combinations.insert(NodeSet::of(states_of_page[page]));
  std::vector<NodeSet> meeting(states);
  for (const NodeSet& together : combinations) {
    for (const NodeId state : together.members()) meeting[state] |= together;
  }
  ListsBuilder<NodeId> overlaps;
  for (const NodeSet& others : meeting) overlaps.add(others.members());
  return overlaps.finish();
}

Adjacency edges_of(const Automaton& automaton) {
  std::vector<Arc> arcs;
  for (const StateId state : automaton.ids()) {
    for (const Transition& edge : automaton[state].transitions) {
      for (const ClassId link_class : edge.classes.members())
        arcs.push_back({NodeId(state), NodeId(edge.to), link_class});
    }
  }
  return Adjacency::from(automaton.size(), std::move(arcs));
}

void count_links(const Graph& graph, Schema& schema) {
  const Adjacency& links = graph.edges_with(ClassSet::of(schema.via.all()));
  std::vector<uint32_t> edge_links;
  std::vector<uint32_t> outlinks(schema.size());
  std::vector<uint32_t> by_class;
  for (const NodeId state : Ids<NodeId>(schema.size())) {
    by_class.assign(graph.alphabet.class_count(), 0);
    for (const PageId page : schema.extents[state]) {
      outlinks[state] += links.out.length(page);
      links.for_each_out(page, [&](LinkId, PageId, ClassId link_class) { ++by_class[link_class]; });
    }
    schema.edges.for_each_out(state, [&](LinkId, NodeId, ClassId link_class) {
      edge_links.push_back(by_class[link_class]);
    });
  }
  schema.edge_links = Column(std::move(edge_links));
  schema.outlinks = Column(std::move(outlinks));
}

}  // namespace

std::string entered_state_name(std::string_view section, std::string_view from) {
  if (section == from) return fmt::format("deeper in {}", section);
  return fmt::format("{} from {}", section, from == "root" ? "the start" : from);
}

NodeId Schema::state(const std::string& state_name) const {
  std::vector<std::string> names;
  for (const NodeId id : Ids<NodeId>(size())) names.emplace_back(state_names[id]);
  for (const std::string& name : {state_name, from_short_spelling(state_name)}) {
    if (const auto found = std::ranges::find(names, name); found != names.end())
      return NodeId(found - names.begin());
  }
  throw InputError("the schema '{}' has no state '{}'{}", name, state_name,
                   suggestion(state_name, names));
}

Automaton automaton_of(const Schema& schema) {
  Automaton automaton{.initial = {StateId(kRootState)}};
  for (const NodeId state : Ids<NodeId>(schema.size())) {
    std::vector<Transition>& edges = automaton.states.emplace_back().transitions;
    schema.edges.for_each_out(state, [&](LinkId, NodeId target, ClassId link_class) {
      if (edges.empty() || edges.back().to != target) edges.push_back({.to = StateId(target)});
      edges.back().classes.insert(link_class);
    });
  }
  return automaton;
}

Schema fit_schema(const std::string& name, const SchemaShape& shape, const Graph& graph) {
  // A link that no edge takes leads to the sink, which alone accepts.
  Automaton checker = complete(shape.automaton, shape.via);
  checker.states.back() = {.accepting = true};
  Meter meter;
  Traversal traversal(std::move(checker), Terrain::of(graph, meter));
  traversal.run(graph.roots.all());
  if (!traversal.accepted().empty()) refute(name, shape, graph, traversal);

  const size_t states = shape.automaton.size();
  Schema schema{.name = name,
                .via_text = shape.via_text,
                .via = Column(shape.via.members()),
                .state_names = {make_lists<char>(shape.state_names)},
                .edges = edges_of(shape.automaton),
                .extents = extents_from(traversal.reached(), states),
                .overlaps = overlaps_from(traversal.reached(), graph.page_count(), states),
                .exact = Column(std::vector<uint8_t>(states, 0))};
  count_links(graph, schema);
  return schema;
}

}  // namespace sitepath
