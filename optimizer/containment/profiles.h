// Finds finitely many words of an atom that can stand for all of them, against one other query.
// This takes the place of the regular languages W_f in Florescu, Levy and Suciu, §4.
//
// A match of the other query may put some of its variables inside the atom's chain. For each way to
// do so, all that the rest of the match can see of the word is, for each atom of the other query:
// between which states the whole chain can be crossed; in which states a path from a variable
// inside can leave it; from which it can reach a variable inside; and whether it can go from one to
// the other. The word's profile is the set of these. It is finite, follows from the profile of the
// word less its last letter, and a word with a smaller profile is harder to match. So the words
// with the least profiles are enough, and an antichain search finds them.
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

  // At most `count` words: a shortest one, then the shortest through each transition.
  std::vector<LetterWord> sample_words(size_t count) const;

  // All its words of at most `longest` letters, shortest first, and whether there are longer ones.
  std::pair<std::vector<LetterWord>, bool> words_up_to(size_t longest, Budget& budget) const;
};

// `texts` are all that a letter can have but kUniqueText. `other` must not use `!$L`.
std::vector<LetterWord> hardest_words(const Spelling& atom, const ConjunctiveQuery& other,
                                      const std::vector<TextNumber>& texts, Budget& budget);

}  // namespace sitepath
