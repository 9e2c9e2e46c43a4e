#include "optimizer/containment/profiles.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <deque>
#include <utility>

#include "base/error.h"
#include "base/sorted.h"
#include "query/automaton_ops.h"

namespace sitepath {
namespace {

using Bits = uint64_t;  // A set of states of one atom, or of variables.

constexpr Bits bit(size_t i) { return Bits{1} << i; }

// A text variable can also take the text of a link that has kUniqueText, and then matches that one
// link and no other. These values say that the link is yet to come, and that it has been read.
constexpr TextNumber kAwaitsLink = -2;
constexpr TextNumber kHasLink = -3;

// One way to put variables of the other query inside the word.
struct Placement {
  Bits placed = 0;                // The variables that are inside.
  std::vector<TextNumber> texts;  // Like the other query's text_variables.
  // For each atom, a row for each state with the states that it leads to across the word, and then
  // the three sets that are named below.
  std::vector<Bits> sets;

  // Whether `bigger` places the same variables, and allows all that this one does.
  bool is_within(const Placement& bigger) const {
    if (placed != bigger.placed || texts != bigger.texts) return false;
    return std::ranges::equal(sets, bigger.sets,
                              [](Bits mine, Bits theirs) { return (mine & ~theirs) == 0; });
  }
};
// Where an atom's three sets lie after its rows in Placement::sets.
// The states, at the end of the word, of a path that starts at the atom's source inside it.
constexpr size_t kLeaves = 0;
// The states, at the start of the word, from which a path ends at the atom's target inside it.
constexpr size_t kEnters = 1;
// 1 if the atom's source and target are both inside the word, and its path joins them there.
constexpr size_t kDirect = 2;
constexpr size_t kSlots = 3;

using Profile = std::vector<Placement>;  // None is within another.

class Profiler {
 public:
  Profiler(const ConjunctiveQuery& other, Budget& budget) : other_(other), budget_(budget) {
    // The nodes inside a chain are not in the head and have no marks, so only variables that need
    // neither can be placed there.
    for (const VariableId variable : other.pages) {
      if (!contains(other.head, variable) && other.marks[variable].empty())
        movable_.push_back(variable);
    }
    for (const Atom& atom : other.atoms) {
      if (atom.automaton.size() > 64 || movable_.size() > 16)
        throw BudgetSpent(
            "a path has more than 64 steps, or a query more than 16 variables that are not "
            "selected");
      const auto bits_of = [](const StateSet& states) {
        return states.empty() ? 0 : states.words()[0];
      };
      shapes_.push_back({width_, width_ + atom.automaton.size(),
                         bits_of(StateSet::of(atom.automaton.initial)),
                         bits_of(accepting_states(atom.automaton)), variable_bit(atom.from),
                         variable_bit(atom.to)});
      width_ += atom.automaton.size() + kSlots;
    }
  }

  // Nothing is placed, and each state leads to itself. There is a placement for each choice of
  // texts.
  Profile of_empty_word(const std::vector<TextNumber>& texts) const {
    Profile profile{{.sets = std::vector<Bits>(width_)}};
    for (const Shape& shape : shapes_) {
      for (size_t row = shape.rows; row < shape.slots; ++row)
        profile[0].sets[row] = bit(row - shape.rows);
    }
    for (size_t i = 0; i < other_.text_variables.size(); ++i) {
      Profile extended;
      for (const Placement& placement : profile) {
        budget_.spend(1 + texts.size());
        for (const TextNumber text : texts) extended.emplace_back(placement).texts.push_back(text);
        extended.emplace_back(placement).texts.push_back(kAwaitsLink);
      }
      profile = std::move(extended);
    }
    return profile;
  }

  // The profile of a word with one more letter. Each placement reads the letter, and then any of
  // the variables that are still free may be put on the node after it.
  Profile after(const Profile& profile, const Letter& letter) const {
    Profile next;
    for (const Placement& placement : profile) {
      Bits matching = 0;
      Bits awaiting = 0;
      for (size_t i = 0; i < placement.texts.size(); ++i) {
        if (placement.texts[i] == letter.text) matching |= bit(i);
        if (placement.texts[i] == kAwaitsLink && letter.text == kUniqueText) awaiting |= bit(i);
      }
      for_each_subset(awaiting, [&](Bits taking) {
        Placement moved = read(placement, letter, matching | taking);
        for (Bits rest = taking; rest != 0; rest &= rest - 1)
          moved.texts[std::countr_zero(rest)] = kHasLink;
        for_each_subset((bit(movable_.size()) - 1) & ~moved.placed,
                        [&](Bits here) { add(next, place(moved, here)); });
      });
    }
    return next;
  }

  bool is_within(const Profile& smaller, const Profile& bigger) const {
    budget_.spend(1 + smaller.size() * bigger.size() / 64);
    return std::ranges::all_of(smaller, [&](const Placement& mine) {
      return std::ranges::any_of(bigger,
                                 [&](const Placement& theirs) { return mine.is_within(theirs); });
    });
  }

 private:
  struct Shape {
    size_t rows;   // Where the atom's rows begin in Placement::sets.
    size_t slots;  // Where its three sets begin.
    Bits initial;
    Bits accepting;
    Bits from;  // The bit of each end, or 0 if it cannot be placed.
    Bits to;
  };

  Bits variable_bit(VariableId variable) const {
    return contains(movable_, variable)
               ? bit(std::ranges::find(movable_, variable) - movable_.begin())
               : 0;
  }

  template <class Visit>
  static void for_each_subset(Bits set, const Visit& visit) {
    for (Bits subset = set; subset != 0; subset = (subset - 1) & set) visit(subset);
    visit(0);
  }

  // Moves every path that is under way across the letter: those of the rows, and that of kLeaves,
  // which lies just after them. `with_its_text` holds the text variables that equal the letter's.
  Placement read(Placement placement, const Letter& letter, Bits with_its_text) const {
    for (size_t i = 0; i < shapes_.size(); ++i) {
      const Automaton& automaton = other_.atoms[i].automaton;
      std::array<Bits, 64> successors{};
      for (const StateId state : automaton.ids()) {
        for (const Transition& step : automaton[state].transitions) {
          const VariableId variable = step.mode.variable;
          const bool text_fits =
              !variable.exists() ||
              (with_its_text & bit(std::ranges::find(other_.text_variables, variable) -
                                   other_.text_variables.begin())) != 0;
          if (step.mode.backward == letter.backward && step.classes.contains(letter.link_class) &&
              text_fits)
            successors[state] |= bit(step.to);
        }
      }
      for (size_t row = shapes_[i].rows; row <= shapes_[i].slots + kLeaves; ++row) {
        for (Bits rest = std::exchange(placement.sets[row], 0); rest != 0; rest &= rest - 1)
          placement.sets[row] |= successors[std::countr_zero(rest)];
      }
    }
    return placement;
  }

  // Puts the variables of `here` on the node at the end of the word. An atom whose source is among
  // them starts its path there, and one whose target is among them must end there.
  Placement place(Placement placement, Bits here) const {
    placement.placed |= here;
    for (const Shape& shape : shapes_) {
      Bits* slots = &placement.sets[shape.slots];
      if ((shape.from & here) != 0) slots[kLeaves] = shape.initial;
      if ((shape.to & here) != 0) {
        slots[kDirect] = (slots[kLeaves] & shape.accepting) != 0 ? 1 : 0;
        for (size_t row = shape.rows; row < shape.slots; ++row)
          slots[kEnters] |=
              (placement.sets[row] & shape.accepting) != 0 ? bit(row - shape.rows) : 0;
      }
      // An atom that is satisfied inside the word asks nothing of the rest of the match. Filling
      // its sets makes this placement as good as any other for that atom, so that fewer are kept.
      if (slots[kDirect] != 0)
        std::fill(&placement.sets[shape.rows], &slots[kDirect],
                  ~Bits{0} >> (64 - (shape.slots - shape.rows)));
    }
    return placement;
  }

  // Keeps a placement unless it is of no use: because a path from or to a placed variable is stuck,
  // or because another placement allows all that it does.
  void add(Profile& profile, Placement placement) const {
    budget_.spend(1 + profile.size() / 32);
    for (const Shape& shape : shapes_) {
      const Bits* slots = &placement.sets[shape.slots];
      if (((shape.from & placement.placed) != 0 && slots[kLeaves] == 0) ||
          ((shape.to & placement.placed) != 0 && slots[kEnters] == 0))
        return;
    }
    if (std::ranges::any_of(profile,
                            [&](const Placement& other) { return placement.is_within(other); }))
      return;
    std::erase_if(profile, [&](const Placement& other) { return other.is_within(placement); });
    profile.push_back(std::move(placement));
  }

  const ConjunctiveQuery& other_;
  Budget& budget_;
  std::vector<VariableId> movable_;
  std::vector<Shape> shapes_;
  size_t width_ = 0;
};

// The start of a word, with the state of the atom that it leads to.
struct Spelt {
  LetterWord word;
  StateId state;
  Profile profile;
};

// `antichain` holds words of which none is harder to match than another. Adds the candidate and
// drops those that are easier, unless one that is there is already as hard.
bool keep_if_least(const std::deque<Spelt>& all, size_t candidate, std::vector<size_t>& antichain,
                   const Profiler& profiler) {
  if (std::ranges::any_of(antichain, [&](size_t other) {
        return profiler.is_within(all[other].profile, all[candidate].profile);
      }))
    return false;
  std::erase_if(antichain, [&](size_t other) {
    return profiler.is_within(all[candidate].profile, all[other].profile);
  });
  antichain.push_back(candidate);
  return true;
}

}  // namespace

std::vector<LetterWord> Spelling::sample_words(size_t count) const {
  // By state: a shortest word that leads to it, and a shortest that leads from it to the end.
  std::vector<std::optional<LetterWord>> before(steps.size());
  std::vector<std::optional<LetterWord>> after(steps.size());
  for (const StateId state : initial) before[state].emplace();
  for (const StateId state : accepting.members()) after[state].emplace();
  const auto joined = [](LetterWord word, const Letter& letter, const LetterWord& rest) {
    word.push_back(letter);
    word.insert(word.end(), rest.begin(), rest.end());
    return word;
  };
  const auto shortens = [](const std::optional<LetterWord>& by,
                           const std::optional<LetterWord>& known) {
    return by && (!known || by->size() + 1 < known->size());
  };
  for (bool changed = true; std::exchange(changed, false);) {
    for (size_t from = 0; from < steps.size(); ++from) {
      for (const auto& [letter, to] : steps[from]) {
        changed = changed || shortens(before[from], before[to]) || shortens(after[to], after[from]);
        if (shortens(before[from], before[to])) before[to] = joined(*before[from], letter, {});
        if (shortens(after[to], after[from])) after[from] = joined({}, letter, *after[to]);
      }
    }
  }
  std::vector<LetterWord> words;
  if (accepting.meets(StateSet::of(initial))) words.emplace_back();
  for (size_t from = 0; from < steps.size(); ++from) {
    for (const auto& [letter, to] : steps[from]) {
      if (!before[from] || !after[to]) continue;
      LetterWord word = joined(*before[from], letter, *after[to]);
      if (!contains(words, word)) words.push_back(std::move(word));
    }
  }
  std::ranges::stable_sort(words, {}, &LetterWord::size);
  words.resize(std::min(count, words.size()));
  return words;
}

std::pair<std::vector<LetterWord>, bool> Spelling::words_up_to(size_t longest,
                                                               Budget& budget) const {
  std::vector<LetterWord> words;
  std::deque<std::pair<LetterWord, StateId>> open;
  for (const StateId state : initial) open.emplace_back(LetterWord(), state);
  for (; !open.empty() && open.front().first.size() <= longest; open.pop_front()) {
    const auto [word, state] = open.front();
    if (accepting.contains(state)) words.push_back(word);
    for (const Step& step : steps[state]) {
      budget.spend(2 + word.size() / 8);
      open.emplace_back(word, step.to).first.push_back(step.letter);
    }
  }
  return {std::move(words), !open.empty()};
}

std::vector<LetterWord> hardest_words(const Spelling& atom, const ConjunctiveQuery& other,
                                      const std::vector<TextNumber>& texts, Budget& budget) {
  assert(std::ranges::all_of(other.atoms, [](const Atom& each) {
    return each.automaton.all_transitions(
        [](const Transition& step) { return !step.mode.differs; });
  }));
  const Profiler profiler(other, budget);
  std::deque<Spelt> all;
  std::vector<std::vector<size_t>> least(atom.steps.size());
  std::vector<size_t> least_accepted;
  // The empty word makes the atom's two ends one node. No profile shows that, so it is always kept,
  // and never stands in for another word.
  std::vector<LetterWord> words;
  for (const StateId state : atom.initial)
    all.push_back({{}, state, profiler.of_empty_word(texts)});
  if (atom.accepting.meets(StateSet::of(atom.initial))) words.emplace_back();
  for (size_t next = 0; next < all.size(); ++next) {
    if (!all[next].word.empty() && !contains(least[all[next].state], next)) continue;
    if (!all[next].word.empty() && atom.accepting.contains(all[next].state))
      keep_if_least(all, next, least_accepted, profiler);
    for (const Spelling::Step& step : atom.steps[all[next].state]) {
      all.push_back({all[next].word, step.to, profiler.after(all[next].profile, step.letter)});
      all.back().word.push_back(step.letter);
      if (!keep_if_least(all, all.size() - 1, least[step.to], profiler)) all.pop_back();
    }
  }
  for (const size_t index : least_accepted) words.push_back(std::move(all[index].word));
  return words;
}

}  // namespace sitepath
