#include "graph/store/definitions.h"

#include "base/codec.h"
#include "graph/store/format_1.h"

namespace sitepath {
namespace {

template <class Definition>
void load_kind(const Database& database, std::vector<Definition>& list) {
  Statement rows =
      database.query("SELECT record, version FROM definitions WHERE kind = ? ORDER BY name",
                     name_of(Definition::kKind));
  while (rows.next())
    list.push_back(decode<Definition>(rows.bytes(0), static_cast<int>(rows.integer(1))));
}

template <class Definition>
void save_kind(const Database& database, const std::vector<Definition>& list) {
  const std::string_view kind = name_of(Definition::kKind);
  database.run("DELETE FROM definitions WHERE kind = ?", kind);
  for (const Definition& definition : list)
    database.run("INSERT INTO definitions VALUES (?, ?, ?, ?)", kind, definition.name,
                 kRecordVersion, Blob{encode(definition)});
}

}  // namespace

Definitions Definitions::defaults() {
  Definitions definitions;
  for (const auto& [name, via] :
       {std::pair("all", ""), {"down", "down"}, {"tree", "tree"}, {"content", "content"}}) {
    definitions.set(SchemaDefinition{.name = name, .via = via, .is_default = true});
    definitions.set(IndexDefinition{
        .name = name, .index_template = "<path> x", .via = via, .is_default = true});
  }
  return definitions;
}

Definitions Definitions::load(const Database& database) {
  if (is_format_1(database)) return format_1_definitions(database);
  Definitions definitions;
  std::apply([&](auto&... list) { (load_kind(database, list), ...); }, definitions.lists_);
  return definitions;
}

void Definitions::save(const Database& database) const {
  std::apply([&](const auto&... list) { (save_kind(database, list), ...); }, lists_);
}

}  // namespace sitepath
