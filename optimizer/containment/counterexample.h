// A canonical database as a file that `import` reads, and the proof that two queries differ on it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "optimizer/containment/canonical.h"
#include "optimizer/containment/letters.h"

namespace sitepath {

struct Counterexample {
  std::string edge_list;
  std::vector<std::string> row;  // One that the first query has, and the second lacks.
};

// Every name of the vocabulary is a label of the graph, so that both queries run on it.
std::string to_edge_list(const CanonicalDatabase& database, const Letters& letters,
                         const Vocabulary& vocabulary);

// Imports the graph and runs both queries on it, so that a "no" never rests on the theory alone.
// Gives nothing unless `smaller` has a row there that `bigger` lacks.
std::optional<Counterexample> confirm_difference(const std::string& edge_list,
                                                 std::string_view smaller, std::string_view bigger);

}  // namespace sitepath
