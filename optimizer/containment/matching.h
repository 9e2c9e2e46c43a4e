// Evaluates a conjunctive query on one canonical database, by backtracking over its atoms. This can
// take time exponential in the number of variables, so it spends a budget.
#pragma once

#include "base/budget.h"
#include "optimizer/containment/canonical.h"

namespace sitepath {

// How a match may walk the chains of links that a canonical database is made of.
enum class Walk {
  // Only in the direction in which a chain was spelt: a backward step needs a backward letter. So
  // `a.^a.a` does not match the chain `a`, although on a real graph it would, by going to and fro.
  // This misses matches, but one that it finds depends only on the words of the chains, which is
  // what lets a few words stand for all (profiles.h). Proofs of containment use it.
  kAsSpelt,
  // Over any link in either direction, as on a real graph. A database is a counterexample only if
  // it has no match of this kind.
  kBothWays
};

// Whether the database's head is a row of the query's answer on it. The two heads must be of the
// same length. Throws BudgetSpent.
bool has_match(const ConjunctiveQuery& query, const CanonicalDatabase& database, Walk walk,
               Budget& budget);

}  // namespace sitepath
