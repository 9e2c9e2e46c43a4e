#include "optimizer/hints.h"

#include <fmt/core.h>

#include "base/sorted.h"

namespace sitepath {
namespace {

bool is_nearly_all(size_t part, size_t whole) { return whole > 2 && 10 * part >= 9 * whole; }

bool has_flooded(const Solver& solver, uint64_t edges) {
  const Graph& graph = solver.graph();
  const std::vector<PathCondition>& paths = solver.plan().query.paths;
  for (size_t index = 0; index < paths.size(); ++index) {
    const ViaPath& route = paths[index].route;
    if (!route.via && route.path.uses(Path::Kind::kAnyRun) &&
        (is_nearly_all(solver.route(index).widest_reach(),
                       graph.imported ? graph.page_count() : graph.parsed_count) ||
         is_nearly_all(edges, graph.link_count())))
      return true;
  }
  return false;
}

// The first region, direction or flag that the test or path names, or "".
std::string built_in_name_in(const Test& test) {
  if (test.kind == Test::Kind::kNot) return "";
  if (test.kind == Test::Kind::kName && contains(built_in_names(), test.value)) return test.value;
  for (const Test& part : test.parts) {
    if (std::string name = built_in_name_in(part); !name.empty()) return name;
  }
  return "";
}

std::string built_in_name_in(const Path& path) {
  if (path.kind == Path::Kind::kTest) return built_in_name_in(path.test);
  for (const Path& part : path.parts) {
    if (std::string name = built_in_name_in(part); !name.empty() && path.kind != Path::Kind::kNot)
      return name;
  }
  return "";
}

}  // namespace

std::vector<std::string> hints_for(const Solver& solver, uint64_t edges) {
  const Plan& plan = solver.plan();
  std::vector<std::string> hints;
  for (const Field* field : plan.lacking_fields) hints.push_back(why_lacking(*field));
  if (has_flooded(solver, edges)) {
    hints.push_back(fmt::format(
        "'*' reached nearly the whole site, as menus link most pages to each other; add {}",
        solver.graph().tree.exists() ? "'via tree' to keep to what is filed under a page"
                                     : "'via down' to follow only links that lead deeper"));
  }
  for (const PathCondition& path : plan.written.paths) {
    if (!path.is_on_tree || !path.route.via) continue;
    std::string name = built_in_name_in(path.route.path);
    if (name.empty()) name = built_in_name_in(*path.route.via);
    if (!name.empty())
      hints.push_back(
          fmt::format("'{}' is a label of links, and no edge of the tree has it", name));
  }
  if (!plan.remarks.why_empty.empty()) hints.push_back(plan.remarks.why_empty);
  for (const ResultColumn& column : plan.written.columns) {
    if (plan.written.uses(column.variable, plan.written.top) > 0) continue;
    hints.push_back(fmt::format("'{}' occurs in no condition, so it ranges over all pages",
                                plan.written.variables[column.variable].name));
  }
  return hints;
}

}  // namespace sitepath
