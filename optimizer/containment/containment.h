// Decides whether one conjunctive query with regular paths is contained in another: whether, on
// every graph, each row of the smaller is also a row of the bigger. It looks for a canonical
// database (canonical.h) of the smaller in which the bigger has no match.
//
// The problem takes exponential space at worst, so the cheap methods go first and all of them spend
// a budget. With backward steps, `!$L`, comparisons or conditions on pages, a "yes" and a "no" are
// still right, but the answer may be "unknown".
#pragma once

#include <functional>
#include <string>

#include "optimizer/containment/canonical.h"
#include "optimizer/containment/letters.h"

namespace sitepath {

struct Containment {
  enum class Verdict { kYes, kNo, kUnknown };

  Verdict verdict;
  std::string reason;  // The method that decided, or why none could.
};

// Is given each database that seems to be a counterexample, and says whether it is a real one. It
// may not be, since not every combination of classes and marks can occur in a graph. For example,
// no page has the mark "p.depth > 2" without also passing `p.depth > 1`.
using Confirm = std::function<bool(const CanonicalDatabase&)>;

// The heads must be of the same length, with pages and texts in the same places. Throws
// BudgetSpent.
Containment decide_containment(ConjunctiveQuery smaller, ConjunctiveQuery bigger,
                               const Letters& letters, const Confirm& confirm, Budget& budget);

}  // namespace sitepath
