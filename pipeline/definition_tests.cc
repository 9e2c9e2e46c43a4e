#include "pipeline/definition_tests.h"

#include "pipeline/schema_file.h"
#include "query/parser.h"

namespace sitepath {
namespace {

void collect_simple_tests(const Test& test, std::vector<Test>& found) {
  if (test.kind == Test::Kind::kName || test.is_comparison()) found.push_back(test);
  for (const Test& part : test.parts) collect_simple_tests(part, found);
}

void collect_simple_tests(const Path& path, std::vector<Test>& found) {
  if (path.kind == Path::Kind::kTest) collect_simple_tests(path.test, found);
  for (const Path& part : path.parts) collect_simple_tests(part, found);
}

std::vector<Test> simple_tests_of_via(const std::optional<Test>& via) {
  std::vector<Test> found;
  if (via) collect_simple_tests(*via, found);
  return found;
}

template <class Definition>
void add_comparisons(const Definitions& definitions, std::vector<Test>& found) {
  for (const Definition& definition : definitions.all<Definition>()) {
    for (Test& test : simple_tests_in(definition)) {
      if (test.is_comparison()) found.push_back(std::move(test));
    }
  }
}

}  // namespace

std::vector<Test> simple_tests_in(const SchemaDefinition& schema) {
  if (!schema.written) return simple_tests_of_via(parse_optional_test(schema.via));
  const WrittenSchema written = parse_schema_file(*schema.written, schema.name);
  std::vector<Test> found = simple_tests_of_via(parse_optional_test(written.via));
  for (const WrittenEdge& edge : written.edges) collect_simple_tests(parse_test(edge.test), found);
  return found;
}

std::vector<Test> simple_tests_in(const IndexDefinition& index) {
  std::vector<Test> found = simple_tests_of_via(parse_optional_test(index.via));
  for (const TemplatePart& part : parse_template(index.index_template))
    collect_simple_tests(part.path, found);
  return found;
}

std::vector<Test> simple_tests_in(const ViewDefinition& view) {
  const ViaPath route = parse_path(view.path);
  std::vector<Test> found = simple_tests_of_via(route.via);
  collect_simple_tests(route.path, found);
  return found;
}

std::vector<Test> comparisons_in(const Definitions& definitions) {
  std::vector<Test> found;
  add_comparisons<SchemaDefinition>(definitions, found);
  add_comparisons<IndexDefinition>(definitions, found);
  add_comparisons<ViewDefinition>(definitions, found);
  return found;
}

}  // namespace sitepath
