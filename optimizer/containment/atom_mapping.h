// A quick proof of containment. It looks for a way to rename the bigger query's variables to the
// smaller one's, so that each atom of the bigger takes every word of some one atom of the smaller.
// For example, `a*.y in x` takes all the words of `a.a.y in x`.
//
// It cannot see that one atom covers two in a row. But it settles most pairs in which one query was
// made by editing the other, and those are where the complete procedure would be slowest.
#pragma once

#include <vector>

#include "optimizer/containment/profiles.h"

namespace sitepath {

// `atoms` are the smaller query's atoms, spelt out for the values that `texts` gives its text
// variables. Those of the bigger query may take any text below `text_count`. True proves
// containment for those values; false proves nothing. Throws BudgetSpent.
bool maps_atom_by_atom(const ConjunctiveQuery& bigger, const ConjunctiveQuery& smaller,
                       const std::vector<Spelling>& atoms, const std::vector<TextNumber>& texts,
                       TextNumber text_count, Budget& budget);

}  // namespace sitepath
