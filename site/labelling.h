// Sorts the links of a graph, and the edges of its tree, into label classes.
//
// Each comparison is tried once on each URL or link text, which gives every page and text a
// signature. Links that agree in both signatures and in their kind agree in every label, so the
// labels themselves are evaluated once for each such combination, not once for each link.
#pragma once

#include <string>
#include <vector>

#include "base/error.h"
#include "graph/graph.h"
#include "query/syntax.h"

namespace sitepath {

struct NamedTest {
  std::string name;
  Test test;
  LabelOrigin origin = LabelOrigin::kDefined;
};

class LabelError : public InputError {
 public:
  LabelError(std::string label, std::string_view fault)
      : InputError("the label '{}' {}", label, fault), label_(std::move(label)) {}
  const std::string& label() const { return label_; }

 private:
  std::string label_;
};

// Sets the graph's alphabet, link classes and statistics. A label replaces an earlier one of the
// same name, and the built-in and imported labels come first. Classes are also split by
// `comparisons`. Throws LabelError for a label that uses an unknown name or, directly or not,
// itself.
void label_graph(Graph& graph, const std::vector<NamedTest>& labels,
                 const std::vector<Test>& comparisons = {});

}  // namespace sitepath
