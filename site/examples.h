// Queries to start from, made of a site's own labels and words.
#pragma once

#include <string>
#include <vector>

#include "site/site.h"

namespace sitepath {

struct Example {
  std::string title;
  std::string query;
};

// The labels that are not built in, those that lead to the most pages first. Where there is a tree,
// the labels of mere folders come last.
std::vector<std::string> labels_by_size(const Graph& graph);

// At least one.
std::vector<Example> example_queries(const Site& site);

}  // namespace sitepath
