#include "pipeline/schema_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "base/ascii.h"
#include "base/file.h"
#include "base/toml_file.h"
#include "query/parser.h"

namespace sitepath {

WrittenSchema parse_schema_file(std::string_view text, const std::string& file) {
  const TomlFile toml(text, file);
  const auto test_at = [&](const toml::node& node) {
    std::string test(trim(toml.string(node, "a test")));
    toml.at(node, [&] { return parse_checked_test(test); });
    return test;
  };
  toml.require_known_keys(toml.root(), {"root", "via", "edges"});
  const toml::node& root = toml.required(toml.root(), "root");
  WrittenSchema schema{.root = toml.string(root, "root")};
  if (const toml::node* via = toml.root().get("via")) schema.via = test_at(*via);
  for (const toml::node& node : toml.array(toml.required(toml.root(), "edges"), "edges")) {
    const toml::array* edge = node.as_array();
    if (edge == nullptr || edge->size() != 3)
      toml.fail(node, R"(an edge is written ["from", "test", "to"])");
    schema.edges.push_back({toml.string((*edge)[0], "a state"), test_at((*edge)[1]),
                            toml.string((*edge)[2], "a state"), node.source().begin.line});
  }
  const auto touches_root = [&](const WrittenEdge& edge) {
    return edge.from == schema.root || edge.to == schema.root;
  };
  if (!schema.edges.empty() && std::ranges::none_of(schema.edges, touches_root))
    toml.fail(root, fmt::format("the root '{}' is in no edge", schema.root));
  return schema;
}

SchemaDefinition schema_definition(const std::string& path, const std::string& name) {
  const std::string text = read_text_file(path, kLargestTomlFile);
  const WrittenSchema schema = parse_schema_file(text, path);
  return {.name = name.empty() ? std::filesystem::path(path).stem().string() : name,
          .via = schema.via,
          .written = text};
}

}  // namespace sitepath
