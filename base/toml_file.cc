#include "base/toml_file.h"

#include <fmt/core.h>

#include "base/sorted.h"
#include "base/wording.h"

namespace sitepath {

TomlFile::TomlFile(std::string_view text, std::string name) : name_(std::move(name)) {
  try {
    root_ = toml::parse(text);
  } catch (const toml::parse_error& error) {
    const bool curly =
        text.find("“") != std::string_view::npos || text.find("‘") != std::string_view::npos;
    throw InputError("{}:{}:{}: {}{}", name_, error.source().begin.line,
                     error.source().begin.column, error.description(),
                     curly ? " (the file has curly quotes; TOML needs straight ones)" : "");
  }
}

void TomlFile::fail(const toml::node& at, std::string_view message) const {
  throw InputError("{}:{}: {}", name_, at.source().begin.line, message);
}

void TomlFile::require_known_keys(const toml::table& table,
                                  const std::vector<std::string>& known) const {
  for (const auto& [key, value] : table) {
    if (!contains(known, key.str()))
      fail(value, fmt::format("unknown key '{}'{}", key.str(), suggestion(key.str(), known)));
  }
}

std::string TomlFile::string(const toml::node& node, std::string_view what) const {
  if (!node.is_string()) fail(node, fmt::format("{} must be a string in quotes", what));
  return node.as_string()->get();
}

const toml::table& TomlFile::table(const toml::node& node, std::string_view what) const {
  if (!node.is_table()) fail(node, fmt::format("{} must be a table", what));
  return *node.as_table();
}

const toml::array& TomlFile::array(const toml::node& node, std::string_view what) const {
  if (!node.is_array()) fail(node, fmt::format("{} must be a list", what));
  return *node.as_array();
}

const toml::node& TomlFile::required(const toml::table& table, std::string_view key) const {
  const toml::node* node = table.get(key);
  if (node == nullptr) fail(table, fmt::format("the key '{}' is missing", key));
  return *node;
}

}  // namespace sitepath
