// One crawl with everything derived from it: all that the planner can draw on.
#pragma once

#include <exception>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "graph/graph.h"
#include "graph/store/crawls.h"
#include "graph/store/structure_kind.h"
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

  WordIndex words() const { return {database, crawl.rows_of, graph}; }

  // Throws InputError, with the reason if the schema is defined but does not hold.
  const Schema& schema(const std::string& name) const;
  // The one to show if none is named: "down", or else the first.
  const Schema& main_schema() const;

  // From the name of each stored definition of this kind that does not hold here to the reason.
  std::map<std::string, std::string> unbuilt(StructureKind kind) const;
};

// A definition that does not hold for a graph. It is kept, and tried again on the next.
struct Unbuilt {
  StructureKind kind;
  std::string name;
  std::string problem;
  bool is_expected = false;  // A default index that would not pay is no cause for alarm.
  std::exception_ptr error;  // Null if the problem is known from an earlier attempt.
};

// Reads only headers: the columns load as they are used. Without an id, the newest crawl.
Site load_site(const std::shared_ptr<const Database>& database,
               std::optional<int64_t> crawl = std::nullopt);

// Replaces the crawl's stored graph, schemas, indexes and views, inside the caller's transaction.
void save_site(const Database& database, const Site& site, const std::vector<Unbuilt>& unbuilt);

}  // namespace sitepath
