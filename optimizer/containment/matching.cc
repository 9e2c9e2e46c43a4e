#include "optimizer/containment/matching.h"

#include <algorithm>
#include <cassert>
#include <map>
#include <set>

#include "base/sorted.h"

namespace sitepath {
namespace {

constexpr int kUnset = -2;

class Matcher {
 public:
  Matcher(const ConjunctiveQuery& query, const CanonicalDatabase& database, Walk walk,
          Budget& budget)
      : query_(query),
        database_(database),
        budget_(budget),
        leaving_(database.marks.size()),
        values_(query.marks.size(), kUnset) {
    for (const CanonicalDatabase::Link& link : database.links) {
      leaving_[link.from].push_back(link);
      if (walk == Walk::kBothWays)
        leaving_[link.to].push_back(
            {link.to,
             link.from,
             {link.letter.link_class, link.letter.text, !link.letter.backward}});
      texts_.insert(link.letter.text);
    }
    budget.spend(1 + database.links.size());
  }

  bool run() {
    for (size_t i = 0; i < query_.head.size(); ++i) {
      int& value = values_[query_.head[i]];
      if (value != kUnset && value != database_.head[i]) return false;
      value = database_.head[i];
      if (database_.head_is_node[i] && !fits(query_.head[i], value)) return false;
    }
    return choose_texts(0);
  }

 private:
  bool fits(VariableId variable, size_t node) const {
    return std::ranges::includes(database_.marks[node], query_.marks[variable]);
  }

  // Tries each text of the database, and one that no link has, for the text variables from `next`
  // on.
  bool choose_texts(size_t next) {
    if (next == query_.text_variables.size()) {
      ends_.clear();
      return match(std::vector<bool>(query_.atoms.size()));
    }
    int& value = values_[query_.text_variables[next]];
    if (value != kUnset) return choose_texts(next + 1);
    const bool found = std::ranges::any_of(texts_, [&](TextNumber text) {
      value = text;
      return choose_texts(next + 1);
    });
    value = kUnset;
    return found;
  }

  // The nodes at which the atom's path can end if it begins at `start`. They are remembered for as
  // long as the text variables keep their values.
  const std::set<size_t>& ends(size_t atom, size_t start) {
    const auto [known, is_new] = ends_.try_emplace({atom, start});
    if (!is_new) return known->second;
    const Automaton& automaton = query_.atoms[atom].automaton;
    std::vector<StateSet> seen(leaving_.size());
    std::vector<std::pair<size_t, StateId>> open;
    open.reserve(automaton.initial.size());
    for (const StateId state : automaton.initial) open.emplace_back(start, state);
    while (!open.empty()) {
      const auto [node, state] = open.back();
      open.pop_back();
      if (!seen[node].insert(state)) continue;
      budget_.spend();
      if (automaton[state].accepting) known->second.insert(node);
      for (const CanonicalDatabase::Link& link : leaving_[node]) {
        for (const Transition& step : automaton[state].transitions) {
          const Mode& mode = step.mode;
          const bool text_fits = !mode.variable.exists() ||
                                 (values_[mode.variable] == link.letter.text) != mode.differs;
          if (mode.backward == link.letter.backward &&
              step.classes.contains(link.letter.link_class) && text_fits)
            open.emplace_back(link.to, step.to);
        }
      }
    }
    return known->second;
  }

  // Tries `rest` with each node for the variable, or with the one that it has.
  template <class Rest>
  bool for_some_node(VariableId variable, const Rest& rest) {
    if (values_[variable] != kUnset) return rest();
    for (size_t node = 0; node < leaving_.size(); ++node) {
      budget_.spend();
      values_[variable] = static_cast<int>(node);
      if (fits(variable, node) && rest()) return true;
    }
    values_[variable] = kUnset;
    return false;
  }

  // Matches the atoms that are not done. One whose ends have their nodes already goes first, since
  // it leaves the fewest choices and fails the soonest.
  bool match(std::vector<bool> done) {
    const auto rank = [&](size_t atom) {
      return done[atom] ? -1
                        : (values_[query_.atoms[atom].from] != kUnset ? 2 : 0) +
                              (values_[query_.atoms[atom].to] != kUnset ? 1 : 0);
    };
    size_t best = 0;
    for (size_t atom = 1; atom < done.size(); ++atom) best = rank(atom) > rank(best) ? atom : best;
    if (done.empty() || done[best]) {
      // A variable that is in no atom still needs a node with its marks.
      return std::ranges::all_of(query_.pages, [&](VariableId variable) {
        return for_some_node(variable, [] { return true; });
      });
    }
    done[best] = true;
    const Atom& atom = query_.atoms[best];
    return for_some_node(atom.from, [&] {
      const std::set<size_t>& reached = ends(best, values_[atom.from]);
      return !reached.empty() && for_some_node(atom.to, [&] {
        return reached.contains(values_[atom.to]) && match(done);
      });
    });
  }

  const ConjunctiveQuery& query_;
  const CanonicalDatabase& database_;
  Budget& budget_;
  std::vector<std::vector<CanonicalDatabase::Link>> leaving_;
  std::set<TextNumber> texts_{kUniqueText};
  std::vector<int> values_;  // By variable: a node or a text.
  std::map<std::pair<size_t, size_t>, std::set<size_t>> ends_;
};

}  // namespace

bool has_match(const ConjunctiveQuery& query, const CanonicalDatabase& database, Walk walk,
               Budget& budget) {
  assert(query.head.size() == database.head.size());
  return Matcher(query, database, walk, budget).run();
}

}  // namespace sitepath
