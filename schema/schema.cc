#include "schema/schema.h"

#include <algorithm>
#include <deque>

#include "base/error.h"
#include "base/wording.h"
#include "query/automaton_ops.h"
#include "query/click_path.h"
#include "query/traversal.h"
#include "schema/growing_extent.h"

namespace sitepath {
namespace {

[[noreturn]] void refute(const Schema& schema, const Graph& graph) {
  // A link that no edge takes leads to the sink, which alone accepts.
  const Automaton automaton = automaton_of(schema);
  Automaton checker = complete(automaton, ClassSet::of(schema.via.all()));
  checker.states.back() = {.accepting = true};
  Meter meter;
  Traversal traversal(std::move(checker), Terrain::of(graph, meter));
  traversal.run(graph.roots.all(), {.stop_at = [](PageId) { return true; }, .record_paths = true});
  const std::vector<Traversal::Hop> hops = traversal.path_to(traversal.accepted()[0]);
  StateId state(0);
  for (size_t i = 0; i + 1 < hops.size(); ++i) {
    const ClassId link_class = graph.class_of(hops[i].link);
    state = std::ranges::find_if(automaton[state].transitions, [&](const Transition& edge) {
              return edge.classes.contains(link_class);
            })->to;
  }
  throw Refuted(
      "the graph does not conform to the schema '{}': no edge of state {} takes the last link of\n "
      " {}",
      schema.name, schema.state_names[state],
      describe(graph, std::vector{ClickPath{hops[0].from, hops}}));
}

// A state may also be named "From/Section#2", which stands for "Section from From (2)".
std::string from_short_spelling(std::string_view name) {
  const size_t slash = name.find('/');
  const size_t hash = std::min(name.rfind('#'), name.size());
  if (slash > hash) return std::string(name);
  return entered_state_name(name.substr(slash + 1, hash - slash - 1), name.substr(0, slash)) +
         (hash < name.size() ? fmt::format(" ({})", name.substr(hash + 1)) : "");
}

// A state has one edge for a class, so a table gives the next state at once. States take turns, and
// each pushes on all its new pages together, which is why one table serves them all.
Lists<PageId> find_extents(const Schema& schema, const Graph& graph) {
  const ClassSet via = ClassSet::of(schema.via.all());
  const Adjacency& links = graph.edges_with(via);
  std::vector<GrowingExtent> extents(schema.size());
  std::deque<NodeId> open;
  const auto reach = [&](NodeId state, PageId page) {
    const bool was_open = extents[state].has_news();
    if (extents[state].insert(page, graph.page_count()) && !was_open) open.push_back(state);
  };
  for (const PageId root : graph.roots.all()) reach(kRootState, root);
  std::vector<NodeId> next(graph.alphabet.class_count(), NodeId::none());
  for (; !open.empty(); open.pop_front()) {
    const NodeId state = open.front();
    schema.edges.for_each_out(state, [&](LinkId, NodeId to, ClassId taken) { next[taken] = to; });
    for (const PageId page : extents[state].take_news()) {
      links.for_each_out(page, [&](LinkId, PageId target, ClassId link_class) {
        if (!via.contains(link_class)) return;
        if (!next[link_class].exists()) refute(schema, graph);
        reach(next[link_class], target);
      });
    }
    schema.edges.for_each_out(state,
                              [&](LinkId, NodeId, ClassId taken) { next[taken] = NodeId::none(); });
  }
  ListsBuilder<PageId> sorted;
  for (GrowingExtent& extent : extents) {
    PageList pages(extent.pages().begin(), extent.pages().end());
    extent = {};
    std::ranges::sort(pages);
    sorted.add(pages);
  }
  return sorted.finish();
}

Lists<NodeId> overlaps_of(const Lists<PageId>& extents, size_t pages) {
  const size_t states = extents.size();
  // The entries are asked for in order, so their state only ever moves on.
  NodeId owner(0);
  const Lists<NodeId> states_of_page = group_into_lists<NodeId>(
      pages, extents.items.size(), [&](size_t entry) { return extents.items[entry]; },
      [&](size_t entry) {
        while (extents.starts[owner + 1] <= entry) owner = NodeId(owner + 1);
        return owner;
      });
  std::vector<NodeSet> meeting(states);
  for (size_t page = 0; page < pages; ++page) {
    const std::span<const NodeId> together = states_of_page[page];
    // Neighbouring pages mostly lie in the same states.
    if (page > 0 && std::ranges::equal(together, states_of_page[page - 1])) continue;
    const NodeSet all = NodeSet::of(together);
    for (const NodeId state : together) meeting[state] |= all;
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

Schema with_extents(Schema schema, const Graph& graph) {
  schema.extents = find_extents(schema, graph);
  schema.overlaps = overlaps_of(schema.extents, graph.page_count());
  schema.exact = Column(std::vector<uint8_t>(schema.size(), 0));
  count_links(graph, schema);
  return schema;
}

Schema fit_schema(const std::string& name, const SchemaShape& shape, const Graph& graph) {
  return with_extents({.name = name,
                       .via_text = shape.via_text,
                       .via = Column(shape.via.members()),
                       .state_names = {make_lists<char>(shape.state_names)},
                       .edges = edges_of(shape.automaton)},
                      graph);
}

}  // namespace sitepath
