#include "optimizer/containment/atom_mapping.h"

#include <algorithm>
#include <cassert>
#include <map>

#include "base/sorted.h"
#include "query/automaton_ops.h"

namespace sitepath {
namespace {

class Mapper {
 public:
  Mapper(const ConjunctiveQuery& bigger, const ConjunctiveQuery& smaller,
         const std::vector<Spelling>& atoms, TextNumber text_count, Budget& budget)
      : bigger_(bigger),
        smaller_(smaller),
        atoms_(atoms),
        text_count_(text_count),
        budget_(budget) {}

  bool run(const std::vector<TextNumber>& texts) {
    // The heads must map to each other column by column, which fixes the selected variables.
    Images pages;
    for (size_t i = 0; i < bigger_.head.size(); ++i) {
      const VariableId mine = bigger_.head[i];
      const VariableId theirs = smaller_.head[i];
      if (contains(bigger_.pages, mine)
              ? !extend(pages, mine, theirs)
              : texts_.try_emplace(mine, texts[theirs]).first->second != texts[theirs])
        return false;
    }
    return with_texts(pages, 0);
  }

 private:
  // For variables of the bigger query, those of the smaller that they are renamed to.
  using Images = std::map<VariableId, VariableId>;

  // Renames `mine` to `theirs`. Fails if it has another image already, or a mark that `theirs`
  // lacks.
  bool extend(Images& pages, VariableId mine, VariableId theirs) const {
    return pages.try_emplace(mine, theirs).first->second == theirs &&
           std::ranges::includes(smaller_.marks[theirs], bigger_.marks[mine]);
  }

  // Tries every text for each text variable from `next` on, and then maps the atoms.
  bool with_texts(const Images& pages, size_t next) {
    if (next == bigger_.text_variables.size()) {
      known_.clear();
      return with_atoms(pages, 0);
    }
    const VariableId variable = bigger_.text_variables[next];
    if (contains(bigger_.head, variable)) return with_texts(pages, next + 1);
    for (TextNumber text = std::max(text_count_, 1) - 1; text >= 0; --text) {
      texts_[variable] = text;
      if (with_texts(pages, next + 1)) return true;
    }
    return false;
  }

  // Tries every atom of the smaller query as the image of each atom from `next` on.
  bool with_atoms(const Images& pages, size_t next) {
    if (next == bigger_.atoms.size())
      return std::ranges::all_of(bigger_.pages,
                                 [&](VariableId page) { return pages.contains(page); });
    const Atom& atom = bigger_.atoms[next];
    for (size_t i = 0; i < atoms_.size(); ++i) {
      budget_.spend();
      Images more = pages;
      if (!extend(more, atom.from, smaller_.atoms[i].from) ||
          !extend(more, atom.to, smaller_.atoms[i].to))
        continue;
      const auto [takes, is_new] = known_.try_emplace({next, i});
      if (is_new) takes->second = takes_every_word(atom.automaton, atoms_[i]);
      if (takes->second && with_atoms(more, next + 1)) return true;
    }
    return false;
  }

  StateSet after(const Automaton& automaton, const StateSet& states, const Letter& letter) const {
    StateSet next;
    for (const StateId state : states.members()) {
      for (const Transition& step : automaton[state].transitions) {
        budget_.spend();
        const bool text_fits = !step.mode.variable.exists() ||
                               (!step.mode.differs && texts_.at(step.mode.variable) == letter.text);
        if (text_fits && step.mode.backward == letter.backward &&
            step.classes.contains(letter.link_class))
          next.insert(step.to);
      }
    }
    return next;
  }

  // Looks for a word of `atom` that the automaton refuses, by walking `atom` and keeping the set of
  // states that the automaton can be in. A set that holds one seen before at the same place accepts
  // whatever that one does, so it need not be followed.
  bool takes_every_word(const Automaton& automaton, const Spelling& atom) const {
    const StateSet accepting = accepting_states(automaton);
    std::vector<std::vector<StateSet>> seen(atom.steps.size());
    std::vector<std::pair<StateId, StateSet>> open;
    for (const StateId state : atom.initial)
      open.emplace_back(state, StateSet::of(automaton.initial));
    while (!open.empty()) {
      const StateId state = open.back().first;
      const StateSet reached = std::move(open.back().second);
      open.pop_back();
      budget_.spend(1 + seen[state].size() / 8);
      if (std::ranges::any_of(seen[state],
                              [&](const StateSet& fewer) { return (fewer - reached).empty(); }))
        continue;
      if (atom.accepting.contains(state) && !reached.meets(accepting)) return false;
      seen[state].push_back(reached);
      for (const Spelling::Step& step : atom.steps[state])
        open.emplace_back(step.to, after(automaton, reached, step.letter));
    }
    return true;
  }

  const ConjunctiveQuery& bigger_;
  const ConjunctiveQuery& smaller_;
  const std::vector<Spelling>& atoms_;
  TextNumber text_count_;
  Budget& budget_;
  std::map<VariableId, TextNumber> texts_;  // Of the bigger query's text variables.
  // Whether an atom of the bigger query takes an atom of the smaller, given those texts.
  std::map<std::pair<size_t, size_t>, bool> known_;
};

}  // namespace

bool maps_atom_by_atom(const ConjunctiveQuery& bigger, const ConjunctiveQuery& smaller,
                       const std::vector<Spelling>& atoms, const std::vector<TextNumber>& texts,
                       TextNumber text_count, Budget& budget) {
  assert(bigger.head.size() == smaller.head.size());
  assert(atoms.size() == smaller.atoms.size());
  return Mapper(bigger, smaller, atoms, text_count, budget).run(texts);
}

}  // namespace sitepath
