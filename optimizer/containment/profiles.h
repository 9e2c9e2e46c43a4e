// Finds finitely many words of an atom that can stand for all of them, against one other query.
// This takes the place of the regular languages W_f in Florescu, Levy and Suciu, §4.
//
// An atom with a loop has infinitely many words, but the other query can tell only finitely many
// kinds of them apart. Against `a*.y in x`, all that matters is whether a word has only `a`s.
//
// In general, a match of the other query may put some of its variables on nodes inside the chain
// that spells the word. Call one way to do so a placement. Given a placement, the rest of the match
// can learn only four things about the word, for each atom of the other query:
//   - from which states to which its path can cross the whole chain;
//   - in which states its path can leave the chain, if its source is inside;
//   - from which states its path can enter the chain and end, if its target is inside;
//   - whether its path joins the two, if both are inside.
// The profile of a word is the set of its placements, each with these facts. There are finitely
// many profiles, and that of a word follows from that of the word less its last letter. A word
// whose profile lies within another's offers a match fewer ways, and so is the harder test. It is
// therefore enough to try the words with the least profiles, and a breadth-first search that drops
// all the others finds them.
#pragma once

#include <vector>

#include "optimizer/containment/canonical.h"

namespace sitepath {

// An atom's automaton with concrete letters on its transitions.
struct Spelling {
  struct Step {
    Letter letter;
    StateId to;
  };

  std::vector<std::vector<Step>> steps;  // By state.
  std::vector<StateId> initial;
  StateSet accepting;

  // For each transition, the shortest word that takes it; and the empty word, if it is one. Of
  // these, the `count` shortest.
  std::vector<LetterWord> sample_words(size_t count) const;

  // All its words of at most `longest` letters, shortest first, and whether there are longer ones.
  std::pair<std::vector<LetterWord>, bool> words_up_to(size_t longest, Budget& budget) const;
};

// Words of the atom such that, if `other` has a match with each of them, it has one with any word.
// `texts` lists every text that a letter can have, apart from kUniqueText. `other` must not use
// `!$L`. Throws BudgetSpent, also if `other` is too large for a profile's sets of bits.
std::vector<LetterWord> hardest_words(const Spelling& atom, const ConjunctiveQuery& other,
                                      const std::vector<TextNumber>& texts, Budget& budget);

}  // namespace sitepath
