// What the user has asked to be derived from every crawl: labels, schemas, indexes and views.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "graph/store/database.h"

namespace sitepath {

constexpr const char* kLabelKind = "label";
constexpr const char* kSchemaKind = "schema";
constexpr const char* kIndexKind = "index";
constexpr const char* kViewKind = "view";

constexpr const char* kDefaultVariant = "default";        // Came with the database.
constexpr const char* kJobVariant = "job";                // A label from a job file.
constexpr const char* kSimulationVariant = "simulation";  // An index by simulation.

struct Definition {
  std::string kind;
  std::string name;
  // A label's test, a schema's file, an index's template or a view's path. Empty for a schema
  // that is inferred, and for an inferred label that has been removed.
  std::string text;
  std::string via;
  int64_t budget = 0;  // States or entries; 0 for the default.
  std::string variant;
};

class Definitions {
 public:
  static Definitions load(const Database& database);
  void save(const Database& database) const;

  std::vector<Definition> of_kind(std::string_view kind) const;
  const Definition* find(std::string_view kind, std::string_view name) const;

  // Replaces any of the same kind and name.
  void set(Definition definition);
  // Whether there was one.
  bool remove(std::string_view kind, std::string_view name);

 private:
  std::vector<Definition> all_;
};

}  // namespace sitepath
