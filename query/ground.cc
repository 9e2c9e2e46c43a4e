#include "query/ground.h"

#include <algorithm>

#include "query/located_error.h"

namespace sitepath {
namespace {

bool is_tree_name(const Test& test) {
  return test.kind == Test::Kind::kName && test.value == kTreeName;
}

void collect_conjuncts(const Test& test, std::vector<Test>& conjuncts) {
  if (test.kind != Test::Kind::kAnd) return conjuncts.push_back(test);
  for (const Test& part : test.parts) collect_conjuncts(part, conjuncts);
}

std::vector<Test> conjuncts_of(const std::optional<Test>& via) {
  std::vector<Test> conjuncts;
  if (via) collect_conjuncts(*via, conjuncts);
  return conjuncts;
}

}  // namespace

bool names_tree(const std::optional<Test>& via) {
  return std::ranges::any_of(conjuncts_of(via), is_tree_name);
}

Ground ground_of(const std::optional<Test>& via, const Alphabet& alphabet) {
  if (!names_tree(via) || alphabet.names.find(kTreeName))
    return {false, alphabet.link_classes(), via};
  std::vector<Test> rest = conjuncts_of(via);
  require_tree_at(std::ranges::find_if(rest, is_tree_name)->offset, alphabet);
  std::erase_if(rest, is_tree_name);
  Ground ground{true, alphabet.tree_classes(), std::nullopt};
  if (!rest.empty()) ground.test = Test::joined(Test::Kind::kAnd, std::move(rest));
  return ground;
}

void require_tree_at(size_t offset, const Alphabet& alphabet) {
  try {
    alphabet.require_tree();
  } catch (const NotRecorded& error) {
    throw LocatedError(offset, error);
  } catch (const InputError& error) {
    throw LocatedError(offset, "{}", error.what());
  }
}

}  // namespace sitepath
