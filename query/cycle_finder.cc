#include "query/cycle_finder.h"

#include <algorithm>
#include <cassert>

#include "query/automaton_ops.h"

namespace sitepath {
namespace {

constexpr uint32_t kFirstComponent = uint32_t{1} << 31;

// A path as it was written keeps to the links or to the tree, so any one step tells which.
const Adjacency& edges_of_path(const Automaton& path, const Terrain& terrain) {
  for (const Automaton::State& state : path.states) {
    if (!state.transitions.empty()) return terrain.edges_for(state.transitions[0]);
  }
  return *terrain.links;
}

}  // namespace

bool CycleFinder::can_number(const Automaton& path, const Adjacency& links) {
  return path.size() * links.node_count() < kFirstComponent;
}

CycleFinder::CycleFinder(Automaton path, const Terrain& terrain, std::vector<TextId> texts)
    : path_(std::move(path)),
      accepting_(accepting_states(path_).members()),
      terrain_(terrain),
      edges_(edges_of_path(path_, terrain)),
      tally_(terrain.meter->tally(edges_)),
      texts_(std::move(texts)),
      numbers_(path_.size()) {
  assert(can_number(path_, *terrain.links) && !accepts_empty_path(path_));
  assert(path_.all_transitions([](const Transition& step) { return !step.mode.view.exists(); }));
}

bool CycleFinder::leads_back_to(PageId page) {
  return std::ranges::any_of(path_.initial, [&](StateId start) {
    terrain_.meter->tick(1 + accepting_.size());
    if (number_of({page, start}) == 0) search_from({page, start});
    const uint32_t component = number_of({page, start});
    return std::ranges::any_of(accepting_, [&](StateId end) {
      return !numbers_[end].empty() && numbers_[end][page] == component;
    });
  });
}

uint32_t& CycleFinder::number_of(Position position) {
  std::vector<uint32_t>& numbers = numbers_[position.state];
  if (numbers.empty()) {
    terrain_.meter->tick(terrain_.links->node_count());
    numbers.resize(terrain_.links->node_count());
  }
  return numbers[position.page];
}

void CycleFinder::search_from(Position start) {
  open_pair(start);
  while (!frames_.empty()) {
    Frame& frame = frames_.back();
    if (const std::optional<Position> next = next_edge(frame)) {
      // A pair in a finished component has too high a number to lower anything.
      if (const uint32_t number = number_of(*next); number != 0) {
        frame.lowest = std::min(frame.lowest, number);
      } else {
        open_pair(*next);
      }
      continue;
    }
    const Frame done = frame;
    frames_.pop_back();
    if (done.lowest == number_of(done.position)) {
      close_component(done.lowest);
    } else {
      frames_.back().lowest = std::min(frames_.back().lowest, done.lowest);
    }
  }
}

void CycleFinder::open_pair(Position position) {
  ++visits_;
  open_.push_back(position);
  const auto number = static_cast<uint32_t>(open_.size());
  number_of(position) = number;
  frames_.push_back({position, number});
}

void CycleFinder::close_component(uint32_t first_number) {
  for (; open_.size() >= first_number; open_.pop_back())
    number_of(open_.back()) = kFirstComponent + components_;
  ++components_;
}

std::optional<Position> CycleFinder::next_edge(Frame& frame) {
  const PageId page = frame.position.page;
  const Automaton::State& state = path_[frame.position.state];
  for (; frame.transition < state.transitions.size(); ++frame.transition, frame.edge = 0) {
    const Transition& step = state.transitions[frame.transition];
    const Lists<PageId>& lists = step.mode.backward ? edges_.in : edges_.out;
    const std::span<const PageId> neighbours = lists[page];
    const size_t first = lists.starts[page];
    if (frame.edge == 0) terrain_.meter->tick(1 + neighbours.size());
    while (frame.edge < neighbours.size()) {
      const size_t i = frame.edge++;
      const LinkId link = step.mode.backward ? edges_.in_links[first + i] : LinkId(first + i);
      if (!step.classes.contains(edges_.classes[link]) ||
          !mode_allows(step.mode, terrain_, LinkId(terrain_.first_id_in(edges_) + link), texts_))
        continue;
      tally_.mark(link);
      return Position{neighbours[i], step.to};
    }
  }
  if (!state.accepting || frame.edge == path_.initial.size()) return std::nullopt;
  return Position{page, path_.initial[frame.edge++]};
}

}  // namespace sitepath
