// What the user has asked to be derived from every crawl: labels, schemas, indexes and views.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "graph/store/database.h"
#include "graph/store/structure_kind.h"

namespace sitepath {

struct LabelDefinition {
  static constexpr StructureKind kKind = StructureKind::kLabel;

  std::string name;
  std::optional<std::string> test;  // Without one, it removes the inferred label of this name.
  bool is_from_job = false;         // The next job file replaces it.

  static auto fields(auto& self) { return std::tie(self.name, self.test, self.is_from_job); }
  bool operator==(const LabelDefinition&) const = default;
};

struct SchemaDefinition {
  static constexpr StructureKind kKind = StructureKind::kSchema;

  std::string name;
  std::string via;                     // Empty for all links.
  uint64_t most_states = 0;            // For an inferred schema; 0 stands for the default.
  std::optional<std::string> written;  // The text of its file. Without one, it is inferred.
  bool is_default = false;             // It came with the database.

  static auto fields(auto& self) {
    return std::tie(self.name, self.via, self.most_states, self.written, self.is_default);
  }
  bool operator==(const SchemaDefinition&) const = default;
};

struct IndexDefinition {
  static constexpr StructureKind kKind = StructureKind::kIndex;

  std::string name;
  std::string index_template;
  std::string via;            // Empty for all links.
  uint64_t most_entries = 0;  // 0 stands for the default.
  bool by_simulation = false;
  bool is_default = false;  // It came with the database, and is built only where it pays.

  static auto fields(auto& self) {
    return std::tie(self.name, self.index_template, self.via, self.most_entries, self.by_simulation,
                    self.is_default);
  }
  bool operator==(const IndexDefinition&) const = default;
};

struct ViewDefinition {
  static constexpr StructureKind kKind = StructureKind::kView;

  std::string name;
  std::string path;
  uint64_t most_pairs = 0;  // 0 stands for the default.

  static auto fields(auto& self) { return std::tie(self.name, self.path, self.most_pairs); }
  bool operator==(const ViewDefinition&) const = default;
};

// Whether the definition came with the database.
template <class Definition>
bool is_default(const Definition& definition) {
  if constexpr (requires { definition.is_default; }) {
    return definition.is_default;
  } else {
    return false;
  }
}

// The item with this name, or null.
template <class Item>
const Item* find_named(const std::vector<Item>& items, std::string_view name) {
  for (const Item& item : items) {
    if (item.name == name) return &item;
  }
  return nullptr;
}

class Definitions {
 public:
  // What a new database has: a schema and a 1-index of all links, of those that lead down, and of
  // the tree.
  static Definitions defaults();
  static Definitions load(const Database& database);
  void save(const Database& database) const;

  // Those of one kind, in order of name.
  template <class Definition>
  const std::vector<Definition>& all() const {
    return std::get<std::vector<Definition>>(lists_);
  }
  template <class Definition>
  const Definition* find(std::string_view name) const {
    return find_named(all<Definition>(), name);
  }

  // Replaces any of the same kind and name.
  template <class Definition>
  void set(Definition definition) {
    remove<Definition>(definition.name);
    auto& list = std::get<std::vector<Definition>>(lists_);
    auto place = list.begin();
    while (place != list.end() && place->name < definition.name) ++place;
    list.insert(place, std::move(definition));
  }
  // Returns whether there was one.
  template <class Definition>
  bool remove(std::string_view name) {
    return std::erase_if(std::get<std::vector<Definition>>(lists_),
                         [&](const Definition& each) { return each.name == name; }) > 0;
  }

 private:
  std::tuple<std::vector<LabelDefinition>, std::vector<SchemaDefinition>,
             std::vector<IndexDefinition>, std::vector<ViewDefinition>>
      lists_;
};

}  // namespace sitepath
