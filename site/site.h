// One crawl with everything derived from it: all that the planner can draw on.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "graph/graph.h"
#include "graph/store/crawls.h"
#include "indexer/index.h"
#include "indexer/word_index.h"
#include "schema/schema.h"
#include "site/view.h"

namespace sitepath {

struct Site {
  std::shared_ptr<const Database> database;  // Null for a site that is only in memory.
  Crawl crawl;
  Graph graph;
  std::vector<Schema> schemas;
  std::vector<Index> indexes;
  std::vector<View> views;

  WordIndex words() const { return {database, crawl.id, graph}; }

  // Throws InputError, with the reason if the schema is defined but does not hold.
  const Schema& schema(const std::string& name) const;
  // The one to show if none is named: "down", or else the first.
  const Schema& main_schema() const;
};

// Reads only headers: the columns load as they are used. Without an id, the newest crawl.
Site load_site(const std::shared_ptr<const Database>& database,
               std::optional<int64_t> crawl = std::nullopt);

// Writes the graph, schemas, indexes and views.
void save_structures(const Database& database, const Site& site);

}  // namespace sitepath
