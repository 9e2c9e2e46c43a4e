#include "graph/store/definitions.h"

#include <algorithm>

namespace sitepath {

Definitions Definitions::load(const Database& database) {
  Definitions definitions;
  Statement rows = database.query("SELECT kind, name, text, via, budget, variant FROM definitions");
  while (rows.next())
    definitions.all_.push_back(
        {rows.text(0), rows.text(1), rows.text(2), rows.text(3), rows.integer(4), rows.text(5)});
  return definitions;
}

void Definitions::save(const Database& database) const {
  database.run("DELETE FROM definitions");
  for (const Definition& each : all_) {
    database.run("INSERT INTO definitions VALUES (?, ?, ?, ?, ?, ?)", each.kind, each.name,
                 each.text, each.via, each.budget, each.variant);
  }
}

std::vector<Definition> Definitions::of_kind(std::string_view kind) const {
  std::vector<Definition> chosen = all_;
  std::erase_if(chosen, [&](const Definition& each) { return each.kind != kind; });
  std::ranges::sort(chosen, {}, &Definition::name);
  return chosen;
}

const Definition* Definitions::find(std::string_view kind, std::string_view name) const {
  const auto found = std::ranges::find_if(
      all_, [&](const Definition& each) { return each.kind == kind && each.name == name; });
  return found == all_.end() ? nullptr : &*found;
}

void Definitions::set(Definition definition) {
  remove(definition.kind, definition.name);
  all_.push_back(std::move(definition));
}

bool Definitions::remove(std::string_view kind, std::string_view name) {
  return std::erase_if(all_, [&](const Definition& each) {
           return each.kind == kind && each.name == name;
         }) > 0;
}

}  // namespace sitepath
