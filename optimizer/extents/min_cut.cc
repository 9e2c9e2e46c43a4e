#include "optimizer/extents/min_cut.h"

namespace sitepath {
namespace {

constexpr size_t kUnreached = ~size_t{0};

// Arc 2i is edge i, and arc 2i + 1 its reverse.
class Network {
 public:
  Network(size_t nodes, const std::vector<FlowEdge>& edges, Budget& budget)
      : leaving_(nodes), budget_(budget) {
    for (const FlowEdge& edge : edges) {
      leaving_[edge.from].push_back(arcs_.size());
      arcs_.push_back({edge.to, edge.cost});
      leaving_[edge.to].push_back(arcs_.size());
      arcs_.push_back({edge.from, 0});
    }
  }

  bool is_reached(size_t node) const { return levels_[node] != kUnreached; }

  void find_levels(size_t source) {
    budget_.spend(arcs_.size() / 4);
    levels_.assign(leaving_.size(), kUnreached);
    next_arc_.assign(leaving_.size(), 0);
    levels_[source] = 0;
    std::vector<size_t> queue{source};
    for (size_t next = 0; next < queue.size(); ++next) {
      for (const size_t arc : leaving_[queue[next]]) {
        if (arcs_[arc].room == 0 || is_reached(arcs_[arc].to)) continue;
        levels_[arcs_[arc].to] = levels_[queue[next]] + 1;
        queue.push_back(arcs_[arc].to);
      }
    }
  }

  // Fills one path that climbs a level at each arc. 0 if there is none left.
  int64_t augment(size_t source, size_t sink) {
    std::vector<size_t> path;
    for (size_t node = source; node != sink; node = path.empty() ? source : arcs_[path.back()].to) {
      budget_.spend();
      if (next_arc_[node] == leaving_[node].size()) {
        if (path.empty()) return 0;
        levels_[node] = kUnreached;
        path.pop_back();
      } else if (const size_t arc = leaving_[node][next_arc_[node]];
                 arcs_[arc].room > 0 && levels_[arcs_[arc].to] == levels_[node] + 1) {
        path.push_back(arc);
      } else {
        ++next_arc_[node];
      }
    }
    int64_t flow = FlowEdge::kUncuttable;
    for (const size_t arc : path) flow = std::min(flow, arcs_[arc].room);
    for (const size_t arc : path) {
      arcs_[arc].room -= flow;
      arcs_[arc ^ 1].room += flow;
    }
    return flow;
  }

 private:
  struct Residual {
    size_t to;
    int64_t room;
  };

  std::vector<Residual> arcs_;
  std::vector<std::vector<size_t>> leaving_;
  std::vector<size_t> levels_;
  std::vector<size_t> next_arc_;
  Budget& budget_;
};

}  // namespace

std::optional<std::vector<size_t>> minimum_cut(size_t nodes, const std::vector<FlowEdge>& edges,
                                               size_t source, size_t sink, Budget& budget) {
  Network network(nodes, edges, budget);
  for (network.find_levels(source); network.is_reached(sink); network.find_levels(source)) {
    while (const int64_t flow = network.augment(source, sink)) {
      if (flow > FlowEdge::kUncuttable / 2) return std::nullopt;
    }
  }
  std::vector<size_t> cut;
  for (size_t i = 0; i < edges.size(); ++i) {
    if (network.is_reached(edges[i].from) && !network.is_reached(edges[i].to)) cut.push_back(i);
  }
  return cut;
}

}  // namespace sitepath
