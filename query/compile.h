// A path to an automaton, by Glushkov's construction: a state for each step, then merged where
// states cannot be told apart, so that `*.A.*` has two.
#pragma once

#include <functional>
#include <string>

#include "graph/alphabet.h"
#include "query/automaton.h"
#include "query/syntax.h"

namespace sitepath {

// Gives the id of a label variable, from its name with the '$'.
using TextVariables = std::function<VariableId(const std::string&)>;

// Throws LocatedError for an unknown name, for a `!` before something longer than one link, for
// a label variable if there is no `variables`, and for a path of more than 20,000 steps.
Automaton compile(const ViaPath& route, const Alphabet& alphabet,
                  const TextVariables& variables = {});

// Narrows each checked transition to the classes in which some link passes, and drops the check
// if all their links do. Reads every link once for each check.
Automaton narrow_checks(Automaton automaton, const Graph& graph);

}  // namespace sitepath
