#include "query/inclusion.h"

#include <algorithm>

#include "base/bounds.h"
#include "query/automaton_ops.h"

namespace sitepath {

std::optional<ClassWord> missed_word(const Automaton& smaller, const Automaton& bigger,
                                     Budget& budget) {
  struct Node {
    StateId state;
    StateSet subset;
    size_t parent;
    ClassId letter;
  };
  std::vector<Node> nodes;
  std::vector<std::vector<size_t>> antichains(smaller.size());
  const auto visit = [&](Node node) {
    std::vector<size_t>& least = antichains[node.state];
    budget.spend(1 + least.size() / 4);
    if (std::ranges::any_of(least,
                            [&](size_t other) { return nodes[other].subset.within(node.subset); }))
      return;
    std::erase_if(least, [&](size_t other) { return node.subset.within(nodes[other].subset); });
    least.push_back(nodes.size());
    nodes.push_back(std::move(node));
  };
  for (const StateId state : smaller.initial)
    visit({state, StateSet::of(bigger.initial), 0, ClassId::none()});

  const StateSet accepting = accepting_states(bigger);
  for (size_t next = 0; next < nodes.size(); ++next) {
    const Automaton::State& state = smaller[nodes[next].state];
    if (state.accepting && !nodes[next].subset.meets(accepting)) {
      ClassWord word;
      for (size_t node = next; nodes[node].letter.exists(); node = nodes[node].parent)
        word.push_back(nodes[node].letter);
      std::ranges::reverse(word);
      return word;
    }
    const std::vector<Move> moves = moves_from(bigger, nodes[next].subset, budget);
    for (const Transition& transition : state.transitions) {
      ClassSet unmatched = transition.classes;
      note_work(1 + moves.size());
      for (const Move& move : moves) {
        if (move.mode == transition.mode) unmatched -= move.classes;
      }
      if (!unmatched.empty()) visit({transition.to, {}, next, unmatched.front()});
      for (const Move& move : moves) {
        if (move.mode == transition.mode && move.classes.meets(transition.classes))
          visit({transition.to, move.to, next, (move.classes & transition.classes).front()});
      }
    }
  }
  return std::nullopt;
}

StateSet states_after(const Automaton& words, const Automaton& automaton, StateId from,
                      Budget& budget) {
  std::vector<StateSet> seen(words.size());
  std::vector<std::pair<StateId, StateId>> open;
  for (const StateId state : words.initial) open.emplace_back(state, from);
  StateSet ends;
  while (!open.empty()) {
    const auto [word_state, state] = open.back();
    open.pop_back();
    if (!seen[word_state].insert(state)) continue;
    if (words[word_state].accepting) ends.insert(state);
    budget.spend(1 +
                 words[word_state].transitions.size() * automaton[state].transitions.size() / 4);
    for (const Transition& letter : words[word_state].transitions) {
      for (const Transition& step : automaton[state].transitions) {
        if (letter.mode == step.mode && letter.classes.meets(step.classes))
          open.emplace_back(letter.to, step.to);
      }
    }
  }
  return ends;
}

std::vector<StateSet> simulating_states(const Automaton& smaller, const Automaton& bigger,
                                        Budget& budget) {
  std::vector<StateSet> above;
  for (const Automaton::State& state : smaller.states)
    above.push_back(state.accepting ? accepting_states(bigger) : StateSet::first(bigger.size()));
  const auto can_match = [&](const Transition& move, StateId state) {
    budget.spend(1 + bigger[state].transitions.size() / 2);
    ClassSet unmatched = move.classes;
    for (const Transition& answer : bigger[state].transitions) {
      if (answer.mode == move.mode && above[move.to].contains(answer.to))
        unmatched -= answer.classes;
    }
    return unmatched.empty();
  };
  for (bool narrowed = true; narrowed;) {
    narrowed = false;
    for (size_t state = smaller.size(); state-- > 0;) {
      note_work(1 + bigger.size());
      std::vector<StateId> kept = above[state].members();
      const auto fails = [&](StateId other) {
        return !std::ranges::all_of(smaller.states[state].transitions,
                                    [&](const Transition& move) { return can_match(move, other); });
      };
      if (std::erase_if(kept, fails) == 0) continue;
      above[state] = StateSet::of(kept);
      narrowed = true;
    }
  }
  return above;
}

bool is_simulated(const Automaton& smaller, const Automaton& bigger, Budget& budget) {
  const std::vector<StateSet> above = simulating_states(smaller, bigger, budget);
  return std::ranges::all_of(smaller.initial, [&](StateId state) {
    return above[state].meets(StateSet::of(bigger.initial));
  });
}

}  // namespace sitepath
