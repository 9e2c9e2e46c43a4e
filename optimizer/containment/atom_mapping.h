// A quick proof of containment: each atom of the bigger query takes every word of one atom of the
// smaller, and their variables agree. It settles most pairs in which one query was made from the
// other, where the complete procedure would be slowest.
#pragma once

#include <vector>

#include "optimizer/containment/profiles.h"

namespace sitepath {

// `atoms` spell the smaller query's, with `texts` for its label variables. Those of the bigger may
// take any text below `text_count`. False proves nothing.
bool maps_atom_by_atom(const ConjunctiveQuery& bigger, const ConjunctiveQuery& smaller,
                       const std::vector<Spelling>& atoms, const std::vector<TextNumber>& texts,
                       TextNumber text_count, Budget& budget);

}  // namespace sitepath
