#include "optimizer/containment/containment.h"

#include <algorithm>
#include <cassert>
#include <map>
#include <numeric>
#include <set>
#include <utility>

#include "base/error.h"
#include "base/interner.h"
#include "base/sorted.h"
#include "base/unicode.h"
#include "optimizer/containment/atom_mapping.h"
#include "optimizer/containment/matching.h"
#include "optimizer/containment/profiles.h"
#include "optimizer/containment/simplification.h"
#include "query/automaton_ops.h"
#include "query/inclusion.h"

namespace sitepath {
namespace {

using Verdict = Containment::Verdict;

// Confirming a database imports it and runs both queries, which the budget does not count.
constexpr int kMostConfirmations = 200;

template <class Predicate>
bool all_steps(const ConjunctiveQuery& query, const Predicate& holds) {
  return std::ranges::all_of(
      query.atoms, [&](const Atom& atom) { return atom.automaton.all_transitions(holds); });
}

// Whether the query is just `PATH.y in DB` selecting y, or `PATH.y in x` selecting both, with plain
// forward steps. One such query is contained in another exactly when its words are.
bool is_single_path(const ConjunctiveQuery& query) {
  if (query.atoms.size() != 1 || query.pages.size() != 2 || !query.text_variables.empty() ||
      !query.atoms[0].automaton.is_plain())
    return false;
  const Atom& atom = query.atoms[0];
  const bool is_rooted = query.marks[atom.from] == std::set{std::string(kRootMark)} &&
                         query.head == std::vector{atom.to};
  return query.marks[atom.to].empty() &&
         (is_rooted ||
          (query.marks[atom.from].empty() && query.head == std::vector{atom.from, atom.to}));
}

// The classes of the links, of the tree, or of both, as the queries step on them. If they keep to
// one, these are the classes of their `*`.
ClassSet classes_at_stake(const ConjunctiveQuery& first, const ConjunctiveQuery& second,
                          const Alphabet& alphabet) {
  for (const bool on_tree : {false, true}) {
    const auto keeps_to_it = [&](const Transition& step) {
      return alphabet.has_tree_class(step.classes) == on_tree;
    };
    if (all_steps(first, keeps_to_it) && all_steps(second, keeps_to_it))
      return on_tree ? alphabet.tree_classes() : alphabet.link_classes();
  }
  return alphabet.all();
}

class Decider {
 public:
  Decider(ConjunctiveQuery smaller, ConjunctiveQuery bigger, const Letters& letters,
          const Confirm& confirm, Budget& budget)
      : smaller_(std::move(smaller)),
        bigger_(std::move(bigger)),
        all_(classes_at_stake(smaller_, bigger_, letters.alphabet)),
        confirm_(confirm),
        budget_(budget),
        texts_(smaller_.marks.size()) {
    drop_checks(smaller_);
    drop_checked_steps(bigger_);
    remove_idle_text_variables(smaller_);
    remove_idle_text_variables(bigger_);
    Interner fixed;
    for (const std::string& text : letters.texts)
      class_texts_.push_back(text.empty() ? kUniqueText
                                          : static_cast<TextNumber>(fixed.intern(fold_case(text))));
    first_free_ = static_cast<TextNumber>(fixed.size());
    first_unique_ = first_free_ + static_cast<TextNumber>(smaller_.text_variables.size());
  }

  Containment run() {
    if (is_single_path(smaller_) && is_single_path(bigger_) &&
        smaller_.head.size() == bigger_.head.size()) {
      const std::optional<ClassWord> missed =
          missed_word(smaller_.atoms[0].automaton, bigger_.atoms[0].automaton, budget_);
      if (!missed) return {Verdict::kYes, "antichains"};
      if (refutes({{spelt(*missed)}}, Walk::kAsSpelt)) return {Verdict::kNo, "antichains"};
    } else if (const std::optional<WordChoices> words = simple_words()) {
      if (refutes(*words, Walk::kAsSpelt)) return {Verdict::kNo, "the mapping test"};
      if (!is_in_doubt_) return {Verdict::kYes, "the mapping test"};
    }
    return in_general();
  }

 private:
  using WordChoices = std::vector<std::vector<LetterWord>>;  // By atom.

  LetterWord spelt(const ClassWord& classes) const {
    LetterWord word;
    for (const ClassId link_class : classes) word.push_back({link_class, class_texts_[link_class]});
    return word;
  }

  // If the smaller query has only single classes and `*`, one canonical database is enough
  // (Florescu, Levy and Suciu, §5). Each `*` is spelt as one link of a class that the bigger query
  // never names: `a.*.b` becomes `a.z.b`. Only a `*` of the bigger query can cross that link, and
  // it could as well cross any other word in its place. Gives nothing if the queries are not of
  // this form.
  std::optional<WordChoices> simple_words() const {
    ClassSet unnamed = all_;
    for (const Atom& atom : bigger_.atoms) {
      for (const StateId state : atom.automaton.ids()) {
        for (const Transition& step : atom.automaton[state].transitions) {
          if (step.to != state || step.classes != all_) unnamed -= step.classes;
        }
      }
    }
    if (unnamed.empty() || !smaller_.text_variables.empty() ||
        !all_steps(bigger_, [](const Transition& step) { return step.mode.is_plain(); }))
      return std::nullopt;
    WordChoices words;
    for (const Atom& atom : smaller_.atoms) {
      const std::optional<ClassWord> word = simple_word(atom.automaton, unnamed.front());
      if (!word) return std::nullopt;
      words.push_back({spelt(*word)});
    }
    return words;
  }

  // The one word of an automaton that is a chain of single classes and stars, or else nothing.
  std::optional<ClassWord> simple_word(const Automaton& automaton, ClassId for_star) const {
    if (automaton.initial.size() != 1 || !automaton.is_plain()) return std::nullopt;
    ClassWord word;
    for (StateId state = automaton.initial[0]; word.size() <= 2 * automaton.size();) {
      std::vector<Transition> onward = automaton[state].transitions;
      if (std::erase(onward, Transition{all_, state, {}}) > 0) word.push_back(for_star);
      if (automaton[state].accepting) return onward.empty() ? std::optional(word) : std::nullopt;
      if (onward.size() != 1 || onward[0].classes.count() != 1) break;
      word.push_back(onward[0].classes.front());
      state = onward[0].to;
    }
    return std::nullopt;
  }

  // Tries a few short words, then the words that are hardest to match, which decide the question if
  // it lies in the decidable class, and at last all words in order of length.
  Containment in_general() {
    const bool differs =
        !all_steps(bigger_, [](const Transition& step) { return !step.mode.differs; });
    const auto goes_forward = [](const Transition& step) { return !step.mode.backward; };
    const bool is_one_way = all_steps(smaller_, goes_forward) && all_steps(bigger_, goes_forward);
    find_blocks();
    // Most pairs differ on short words, which cost the least to try.
    for (const size_t count : {1, 12}) {
      if (refutes_for_some_texts([&](const Spelling& atom) { return atom.sample_words(count); },
                                 Walk::kBothWays))
        return {Verdict::kNo, "short canonical databases"};
    }

    if (!differs) {
      is_in_doubt_ = false;
      std::vector<TextNumber> texts(first_unique_);
      std::iota(texts.begin(), texts.end(), 0);
      if (refutes_for_some_texts(
              [&](const Spelling& atom) { return hardest_words(atom, bigger_, texts, budget_); },
              Walk::kAsSpelt))
        return {Verdict::kNo, "canonical databases"};
      if (!is_in_doubt_) return {Verdict::kYes, "canonical databases"};
    }
    // Outside the decidable class, no length is known beyond which words need not be tried. But a
    // counterexample may be short, and a query without loops runs out of words.
    try {
      for (size_t longest = 1, has_longer = 1;
           has_longer > 0 && confirmations_ <= kMostConfirmations; ++longest) {
        has_longer = 0;
        is_in_doubt_ = false;
        const auto short_words = [&](const Spelling& atom) {
          auto [words, more] = atom.words_up_to(longest, budget_);
          has_longer += more ? 1 : 0;
          return words;
        };
        if (refutes_for_some_texts(short_words, Walk::kBothWays))
          return {Verdict::kNo, "short canonical databases"};
        if (has_longer == 0 && !is_in_doubt_ && !differs)
          return {Verdict::kYes, "every canonical database"};
      }
    } catch (const BudgetSpent&) {
      return unknown(differs, is_one_way);
    }
    return unknown(differs, is_one_way);
  }

  static Containment unknown(bool differs, bool is_one_way) {
    if (differs)
      return {Verdict::kUnknown,
              "'!' before a label variable is outside the decidable class, and no counterexample "
              "was found"};
    if (!is_one_way)
      return {Verdict::kUnknown,
              "with backward steps, words can only prove containment; they did not, and no "
              "counterexample was found"};
    return {Verdict::kUnknown,
            "the queries differ in directions, comparisons or conditions on pages, which are "
            "outside the decidable class, and no counterexample was found"};
  }

  // Groups the classes that every step of the bigger query treats alike. A word is as hard to match
  // with one of them as with another, so one letter serves for the whole group. Against `a.b`, a
  // site with hundreds of classes has at most four groups.
  void find_blocks() {
    std::map<std::pair<TextNumber, std::vector<bool>>, ClassSet> blocks;
    for (const ClassId link_class : all_.members()) {
      std::vector<bool> taken;
      all_steps(bigger_, [&](const Transition& step) {
        taken.push_back(step.classes.contains(link_class));
        return true;
      });
      budget_.spend(1 + taken.size() / 16);
      blocks[{bigger_.text_variables.empty() ? kUniqueText : class_texts_[link_class], taken}]
          .insert(link_class);
    }
    for (auto& [signature, classes] : blocks) blocks_.push_back(std::move(classes));
    std::ranges::sort(blocks_, {}, &ClassSet::front);
  }

  // Replaces each transition's set of classes by one letter for each group that it meets. A step on
  // a text variable gets only letters whose class can have that variable's present text.
  Spelling spelling_of(const Automaton& automaton) const {
    Spelling spelling{.initial = automaton.initial, .accepting = accepting_states(automaton)};
    for (const Automaton::State& state : automaton.states) {
      std::vector<Spelling::Step>& steps = spelling.steps.emplace_back();
      for (const Transition& step : state.transitions) {
        const bool is_bound = step.mode.variable.exists() && !step.mode.differs;
        const TextNumber text =
            step.mode.variable.exists() ? texts_[step.mode.variable] : kUniqueText;
        const auto is_possible = [&](ClassId link_class) {
          if (is_bound)
            return class_texts_[link_class] == (text < first_free_ ? text : kUniqueText);
          return !step.mode.differs || class_texts_[link_class] != text;
        };
        for (const ClassSet& block : blocks_) {
          budget_.spend();
          const std::vector<ClassId> classes = (block & step.classes).members();
          const auto link_class = std::ranges::find_if(classes, is_possible);
          if (link_class != classes.end())
            steps.push_back(
                {{*link_class, is_bound ? text : class_texts_[*link_class], step.mode.backward},
                 step.to});
        }
      }
    }
    return spelling;
  }

  // Tries each way to give texts to the smaller query's text variables from `next` on, and then the
  // words that `words_of` picks for each atom. A variable gets either the fixed text of some class,
  // or a new text that no other variable has. Two variables need never share a new text, because
  // equal texts could only make the database easier to match.
  template <class Words>
  bool refutes_for_some_texts(const Words& words_of, Walk walk, size_t next = 0) {
    if (next == smaller_.text_variables.size()) {
      if (mapped_.contains(texts_)) return false;
      std::vector<Spelling> atoms;
      for (const Atom& atom : smaller_.atoms) atoms.push_back(spelling_of(atom.automaton));
      if (maps_atom_by_atom(bigger_, smaller_, atoms, texts_, first_unique_, budget_)) {
        mapped_.insert(texts_);
        return false;
      }
      WordChoices words;
      for (const Spelling& atom : atoms) words.push_back(words_of(atom));
      return refutes(words, walk);
    }
    for (TextNumber text = first_free_; text >= 0; --text) {
      texts_[smaller_.text_variables[next]] =
          text == first_free_ ? text + static_cast<TextNumber>(next) : text;
      if (refutes_for_some_texts(words_of, walk, next + 1)) return true;
    }
    return false;
  }

  // Tries the database of each choice of one word for each atom, and returns whether one is a
  // confirmed counterexample. One that fails to match but is not confirmed sets is_in_doubt_.
  bool refutes(const WordChoices& words, Walk walk) {
    if (std::ranges::any_of(words, &std::vector<LetterWord>::empty)) return false;
    std::vector<const LetterWord*> chosen;
    for (const std::vector<LetterWord>& own : words) chosen.push_back(own.data());
    for (bool more = true; more;) {
      const CanonicalDatabase database =
          CanonicalDatabase::of(smaller_, chosen, texts_, first_unique_);
      if (!has_match(bigger_, database, walk, budget_)) {
        is_in_doubt_ = true;
        if (!has_match(bigger_, database, Walk::kBothWays, budget_) &&
            ++confirmations_ <= kMostConfirmations && confirm_(database))
          return true;
      }
      // Moves to the next choice, as an odometer does.
      size_t atom = 0;
      for (; atom < words.size() && chosen[atom] == &words[atom].back(); ++atom)
        chosen[atom] = words[atom].data();
      more = atom < words.size();
      if (more) ++chosen[atom];
    }
    return false;
  }

  ConjunctiveQuery smaller_;
  ConjunctiveQuery bigger_;
  ClassSet all_;
  const Confirm& confirm_;
  Budget& budget_;

  // The fixed texts of classes have the numbers below first_free_. Then comes one number for each
  // text variable of the smaller query, and from first_unique_ on, those of all other links.
  std::vector<TextNumber> class_texts_;
  TextNumber first_free_ = 0;
  TextNumber first_unique_ = 0;
  std::vector<TextNumber> texts_;  // By variable of the smaller query.
  std::vector<ClassSet> blocks_;
  std::set<std::vector<TextNumber>> mapped_;  // The choices of texts for which there is a proof.

  bool is_in_doubt_ = false;  // Some database had no match, but was not confirmed.
  int confirmations_ = 0;
};

}  // namespace

Containment decide_containment(ConjunctiveQuery smaller, ConjunctiveQuery bigger,
                               const Letters& letters, const Confirm& confirm, Budget& budget) {
  assert(smaller.head.size() == bigger.head.size());
  return Decider(std::move(smaller), std::move(bigger), letters, confirm, budget).run();
}

}  // namespace sitepath
