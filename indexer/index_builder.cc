#include "indexer/index_builder.h"

#include <algorithm>

#include "base/error.h"
#include "base/sorted.h"
#include "base/wording.h"
#include "indexer/equivalence.h"
#include "indexer/shrinking.h"
#include "query/located_error.h"
#include "query/parser.h"
#include "query/traversal.h"

namespace sitepath {
namespace {

using Kind = TemplatePart::Kind;

// Unfolding needs about 40 bytes an entry, and may take this many times the budget.
constexpr size_t kUnfoldingAllowance = 2;
constexpr size_t kSampleSize = 64;
constexpr uint64_t kSimulationSteps = 500'000'000;

// `pages` are all the graph's, and not only those that the index covers. An index of a few links is
// worth having even if it merges little, since a traversal of the graph must look at all the
// others.
void require_smaller(const Blocks& blocks, size_t pages) {
  constexpr size_t kTooSmallToMatter = 200;
  if (blocks.of_node.size() > kTooSmallToMatter && 4 * blocks.count > 3 * pages) {
    throw BudgetSpent("with {} for {} it would be about as large as the graph",
                      counted(blocks.count, "node"), counted(pages, "page"));
  }
}

// The pairs of one level, before equivalent ones are merged.
class Unfolding {
 public:
  Unfolding(Kind kind, const Automaton& automaton, const Adjacency& links, Meter& meter)
      : kind_(kind),
        links_(links),
        traversal_(automaton, {.links = &links, .meter = &meter}),
        nodes_(links.node_count()) {}

  // The entries that add() would make.
  size_t measure(std::span<const PageId> from) {
    traversal_.run(from);
    size_t entries = traversal_.reached().size();
    for (const Position position : traversal_.reached()) {
      if (has_links(position)) entries += links_.out.length(position.page);
    }
    return entries;
  }

  void add(std::span<const PageId> from) {
    traversal_.run(from);
    const PageList ends = traversal_.accepted();
    // A `<link>` starts from nodes of their own, since a page may link to itself.
    const size_t first_end = pages_.size() + (kind_ == Kind::kAnyLink ? from.size() : 0);
    for (size_t i = 0; i < ends.size(); ++i) nodes_[ends[i]] = NodeId(first_end + i);
    for (const PageId start : from) {
      if (kind_ == Kind::kAnyPath) roots_.push_back(nodes_[start]);
      if (kind_ != Kind::kAnyLink) continue;
      roots_.emplace_back(pages_.size());
      add_node(from[0], start, true);
    }
    for (const PageId end : ends) {
      add_node(from[0], end, kind_ == Kind::kAnyPath);
      ends_.insert(end);
    }
  }

  size_t entries() const { return entries_; }
  PageList ends() const { return ends_.members(); }

  IndexLevel merge(const IndexRequest& request, bool with_sources) {
    const ForwardGraph pairs{out_.finish(), roots_};
    if (kind_ == Kind::kConstant)
      return quotient(pairs, {std::vector(pages_.size(), NodeId(0)), 1}, with_sources);
    Blocks blocks = bisimulation_blocks(pairs);
    if (request.only_if_smaller) require_smaller(blocks, nodes_.size());
    IndexLevel level = quotient(pairs, blocks, with_sources);
    if (!request.by_simulation) return level;
    const Blocks coarser = similar_nodes(level);
    for (NodeId& block : blocks.of_node) block = coarser.of_node[block];
    blocks.count = coarser.count;
    return quotient(pairs, blocks, with_sources);
  }

 private:
  bool has_links(Position position) const {
    return kind_ != Kind::kConstant && !traversal_.automaton()[position.state].transitions.empty();
  }

  void add_node(PageId source, PageId page, bool with_links) {
    row_.clear();
    if (with_links)
      links_.for_each_out(page, [&](LinkId, PageId target, ClassId link_class) {
        row_.push_back({nodes_[target], link_class});
      });
    out_.add(row_);
    sources_.push_back(source);
    pages_.push_back(page);
    entries_ += 1 + row_.size();
  }

  static Blocks similar_nodes(const IndexLevel& level) {
    try {
      Budget budget(kSimulationSteps);
      return simulation_blocks(level.links, level.roots.all(), budget);
    } catch (const BudgetSpent&) {
      throw BudgetSpent("with {} it is too large to be built by simulation; leave out --simulation",
                        counted(level.links.node_count(), "node"));
    }
  }

  IndexLevel quotient(const ForwardGraph& pairs, const Blocks& blocks, bool with_sources) const {
    const auto block_of = [&](size_t node) { return blocks.of_node[node]; };
    const auto grouped = [&](const auto& item_of) {
      return group_into_lists<PageId>(blocks.count, pages_.size(), block_of, item_of);
    };
    const Lists<NodeId> members = grouped([](size_t node) { return NodeId(node); });
    std::vector<Arc> arcs;
    std::vector<Arc> own;
    for (const NodeId block : Ids<NodeId>(blocks.count)) {
      own.clear();
      for (const NodeId node : members[block]) {
        for (const auto [target, link_class] : pairs.out[node])
          own.push_back({block, block_of(target), link_class});
      }
      sort_unique(own);
      arcs.insert(arcs.end(), own.begin(), own.end());
    }
    PageList roots;
    for (const NodeId root : pairs.roots) roots.push_back(block_of(root));
    if (kind_ == Kind::kConstant) roots = {NodeId(0)};
    sort_unique(roots);
    return {.kind = kind_,
            .links = Adjacency::from_sorted(blocks.count, arcs),
            .roots = Column(std::move(roots)),
            .cuts = Column(std::vector<NodeCuts>(blocks.count)),
            .extents = grouped([&](size_t node) { return pages_[node]; }),
            .sources = with_sources ? grouped([&](size_t node) { return sources_[node]; }).items
                                    : Column<PageId>()};
  }

  Kind kind_;
  const Adjacency& links_;
  Traversal traversal_;
  std::vector<NodeId> nodes_;  // By page: its node among the pairs of the present source.
  std::vector<ForwardGraph::Link> row_;

  ListsBuilder<ForwardGraph::Link> out_;
  PageList roots_;
  std::vector<PageId> sources_;  // By node.
  std::vector<PageId> pages_;
  BitSet<PageId> ends_;
  size_t entries_ = 0;
};

[[noreturn]] void refuse(const IndexRequest& request, size_t estimate) {
  throw BudgetSpent(
      "it would take about {} entries, and the budget is {}; try {}a narrower template, such as "
      "'*.Label x <path> y', or a larger --budget",
      with_commas(estimate), with_commas(request.budget),
      request.via_text.empty() ? "--via tree or --via down, " : "");
}

void unfold_pairs(const IndexRequest& request, const PageList& sources, Unfolding& unfolding) {
  const size_t limit = kUnfoldingAllowance * std::max(request.budget, kDefaultIndexBudget);
  const size_t stride = sources.size() / kSampleSize + 1;
  size_t sampled = 0;
  for (size_t i = stride / 2; i < sources.size(); i += stride)
    sampled += unfolding.measure({&sources[i], 1});
  if (sampled * stride > 2 * limit) refuse(request, sampled * stride);
  for (size_t i = 0; i < sources.size(); ++i) {
    unfolding.add({&sources[i], 1});
    if (unfolding.entries() > limit)
      refuse(request, unfolding.entries() * sources.size() / (i + 1));
  }
}

bool covers_all_starts(const PageList& sources, const Automaton& automaton,
                       const Adjacency& links) {
  if (!automaton.is_plain()) return sources.size() == links.node_count();
  size_t covered = 0;
  for (const PageId source : sources) covered += links.out.length(source);
  return covered == links.link_count();
}

}  // namespace

Index build_index(const IndexRequest& request, const Graph& graph) {
  const ClassSet via = via_classes(request.via_text, graph.alphabet);
  Adjacency links = graph.edges_with(via).forward_part(via);
  Index index{request.name,          request.template_text, request.via_text,
              request.by_simulation, Column(via.members()), {}};
  Meter meter;
  PageList sources = graph.roots.copy();
  const std::vector<TemplatePart> parts = parse_template(request.template_text);
  for (const TemplatePart& part : parts) {
    const Automaton automaton = pointing_into(request.template_text, [&] {
      return language_of(part, request.via_text, via, graph.alphabet);
    });
    if (!automaton.is_plain()) links = graph.edges_with(via).restricted_to(via);
    Unfolding unfolding(part.kind, automaton, links, meter);
    const bool first = index.levels.empty();
    if (first) {
      unfolding.add(sources);
    } else {
      unfold_pairs(request, sources, unfolding);
    }
    const bool from_every_page = !first && covers_all_starts(sources, automaton, links);
    // Merging takes the most memory, and has its own copy of the links.
    if (&part == &parts.back()) links = Adjacency();
    index.levels.push_back(unfolding.merge(request, !first));
    index.levels.back().from_every_page = from_every_page;
    sources = unfolding.ends();
  }
  const Index::Size whole = index.size();
  if (!shrink_to_fit(index, request.budget))
    refuse(request, whole.nodes + whole.edges + whole.extent_entries);
  return index;
}

}  // namespace sitepath
