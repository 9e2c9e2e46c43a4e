// From a graph and the user's definitions to labels, schemas, indexes and views.
#pragma once

#include <exception>
#include <vector>

#include "graph/store/definitions.h"
#include "site/site.h"

namespace sitepath {

// A definition that does not hold for this graph. It is kept, and tried again on the next.
struct Unbuilt {
  Definition definition;
  std::string problem;
  std::exception_ptr error;

  // A default index that would not pay is no cause for alarm.
  bool is_expected() const { return definition.variant == kDefaultVariant; }
};

struct Derivation {
  Site site;
  std::vector<Unbuilt> unbuilt;
};

// Throws InputError if a label from a job file cannot be built, since that file is at hand to mend.
Derivation derive(Graph graph, const Definitions& definitions);

}  // namespace sitepath
