// Finds the pages that a path, taken once or more in a row, leads back to.
//
// The pairs of a page and a state form a graph, as in a Traversal. Here each accepting pair also
// gets an edge to the initial pairs of its own page, which starts the path again. A page is then
// led back to exactly if one of its initial pairs and one of its accepting pairs lie in the same
// strong component. Components are found by Tarjan's algorithm and kept, so all the questions
// together take time linear in the links of the pairs that they reach.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "query/traversal.h"

namespace sitepath {

class CycleFinder {
 public:
  // Whether the pairs are few enough to be numbered.
  static bool can_number(const Automaton& path, const Adjacency& links);

  // The path must have no step over a view, and must not accept the empty path. `texts` are the
  // values of label variables, by VariableId.
  CycleFinder(Automaton path, const Terrain& terrain, std::vector<TextId> texts);

  // After an exception the finder is of no further use.
  bool leads_back_to(PageId page);

  uint64_t visits() const { return visits_; }

 private:
  // A pair whose edges are being tried.
  struct Frame {
    Position position;
    uint32_t lowest;          // The least number that it is known to reach among the open pairs.
    uint32_t transition = 0;  // One past the last stands for the edges that start the path again.
    uint32_t edge = 0;
  };

  uint32_t& number_of(Position position);
  void search_from(Position start);
  void open_pair(Position position);
  void close_component(uint32_t first_number);
  std::optional<Position> next_edge(Frame& frame);

  Automaton path_;
  std::vector<StateId> accepting_;
  Terrain terrain_;
  const Adjacency& edges_;
  Meter::Tally& tally_;
  std::vector<TextId> texts_;

  // By state and page. A pair has 0 until it is reached, then its place in open_ counted from 1,
  // and at last the number of its component, which is above any place.
  std::vector<std::vector<uint32_t>> numbers_;
  std::vector<Position> open_;  // The pairs that are reached but not yet in a component.
  std::vector<Frame> frames_;
  uint32_t components_ = 0;
  uint64_t visits_ = 0;
};

}  // namespace sitepath
