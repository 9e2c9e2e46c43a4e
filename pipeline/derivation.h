// From a graph and the user's definitions to labels, schemas, indexes and views.
#pragma once

#include <string>
#include <vector>

#include "graph/store/definitions.h"
#include "query/ground.h"
#include "site/site.h"

namespace sitepath {

struct Derivation {
  Site site;
  std::vector<Unbuilt> unbuilt;
  // The work that was done, as "labels", "schema down" and so on. It leaves out what was kept.
  std::vector<std::string> attempts;
  std::vector<std::string> warnings;  // Of a job's corrections to the tree.
};

// An imported graph, or a crawl of format 1, has no tree. It gets only the defaults that format 1
// had.
template <class Definition>
bool applies_to(const Definition& definition, const Graph& graph) {
  return !is_default(definition) || graph.tree.exists() ||
         (definition.name != kTreeName && definition.name != "content");
}

// Throws InputError if a label from a job file cannot be built, since that file is at hand to mend.
Derivation derive(Graph graph, const Definitions& definitions);

// A site as it was derived before its definitions changed.
struct EarlierDerivation {
  Site site;
  Definitions definitions;
  std::vector<Unbuilt> unbuilt;
};

// Gives what derive() would for the same graph, but keeps all that the change does not touch.
Derivation derive_again(const EarlierDerivation& earlier, const Definitions& definitions);

}  // namespace sitepath
