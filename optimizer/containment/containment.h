// Decides whether one conjunctive query with regular paths is contained in another, by looking for
// a canonical database of the smaller in which the bigger has no match.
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

// Is given each database that seems to be a counterexample, and says whether it is a real one.
// It may not be: not every combination of classes and marks can occur in a graph.
using Confirm = std::function<bool(const CanonicalDatabase&)>;

// The heads must have the same shape. Throws BudgetSpent.
Containment decide_containment(ConjunctiveQuery smaller, ConjunctiveQuery bigger,
                               const Letters& letters, const Confirm& confirm, Budget& budget);

}  // namespace sitepath
