// The two ways in which a database changes for its readers. Each is one transaction, so a reader
// sees all of a crawl with its own schemas and indexes, or none of it.
#pragma once

#include <functional>
#include <string>

#include "base/error.h"
#include "base/wording.h"
#include "graph/graph_draft.h"
#include "graph/store/format.h"
#include "pipeline/derivation.h"
#include "pipeline/job.h"

namespace sitepath {

struct Publication {
  Crawl crawl;  // One without an id is begun when it is published.
  Graph graph;  // As build_graph() gives it.
  TreeClues clues;
  CrawlNotes notes;
};

// Derives all that follows from the graph, and makes the crawl the newest. The job's
// labels replace those that an earlier job file gave.
Derivation publish(const Writer& writer, Publication publication, const Job& job);

// The same for a crawl whose `inputs` are those of the newest, and which so has the same graph. It
// shares all that the job's labels do not change. Of the site, the result holds only the crawl.
Derivation publish_as_repeat(const Writer& writer, const Crawl& crawl, const Job& job);

struct Import {
  Derivation derivation;
  std::vector<std::string> warnings;
};

Import import_edge_list(const std::string& file, const std::vector<std::string>& roots,
                        const Job& job);

// Changes the definitions, and rebuilds what depends on the change for the newest crawl. Changes
// nothing, and throws, if the definition of `kind` and `name` does not hold, or if a label that
// held before no longer does. The result lists only what has newly ceased to hold.
Derivation redefine(const std::string& path, StructureKind kind, const std::string& name,
                    const std::function<void(Definitions&, const Site&)>& change);

template <class Definition>
Derivation define(const std::string& path, const Definition& definition) {
  if (definition.name.empty())
    throw InputError("the {}'s name cannot be empty", name_of(Definition::kKind));
  return redefine(path, Definition::kKind, definition.name,
                  [&](Definitions& definitions, const Site&) { definitions.set(definition); });
}

// Throws InputError if there is no such schema, index or view.
template <class Definition>
Derivation drop_definition(const std::string& path, const std::string& name) {
  return redefine(path, Definition::kKind, name, [&](Definitions& definitions, const Site&) {
    std::vector<std::string> names;
    for (const Definition& definition : definitions.all<Definition>())
      names.push_back(definition.name);
    if (!definitions.remove<Definition>(name))
      throw InputError("there is no {} '{}'{}", name_of(Definition::kKind), name,
                       suggestion(name, names));
  });
}

}  // namespace sitepath
