#include "experiments/park_chung.h"

#include <fmt/core.h>

#include "base/ascii.h"
#include "graph/edge_list.h"
#include "schema/inference.h"
#include "site/labelling.h"

namespace sitepath {
namespace {

constexpr int kJoiningDepth = 5;

// Parallel chains from the root. With `back_to`, the last edge of each returns to that depth.
std::string chains(int branches, int depth, int back_to = 0) {
  std::string edges;
  for (int branch = 1; branch <= branches; ++branch) {
    const auto node = [&](int level) {
      return level == 0 ? "s0" : fmt::format("s{}_{}", level, branch);
    };
    for (int level = 0; level < depth; ++level) {
      edges += fmt::format("{}\te{}_{}\t{}\n", node(level), level, branch,
                           node(level + 1 == depth && back_to > 0 ? back_to : level + 1));
    }
  }
  return edges;
}

std::string tree(int branches, int depth, const std::string& node = "") {
  std::string edges;
  for (int branch = 1; branch <= branches && depth > 0; ++branch) {
    const std::string child = fmt::format("{}{}{}", node, node.empty() ? "" : "_", branch);
    edges += fmt::format("s{0}\te{1}\ts{1}\n", node, child) + tree(branches, depth - 1, child);
  }
  return edges;
}

// `_.X1 in DB, _.X2 in X1, ...`, up to this variable.
std::string wildcards(int last) {
  std::string conditions = "_.X1 in DB";
  for (int i = 2; i <= last; ++i) conditions += fmt::format(", _.X{} in X{}", i, i - 1);
  return conditions;
}

// The edges of the first chain, from one level up to another.
std::string first_chain(int from, int to) {
  std::vector<std::string> labels;
  for (int level = from; level < to; ++level) labels.push_back(fmt::format("e{}_1", level));
  return join(labels, ".");
}

}  // namespace

std::vector<PruningCase> park_chung_cases(int branches) {
  std::vector<PruningCase> cases;
  for (int depth = 2; depth <= 5; ++depth) {
    cases.push_back({fmt::format("Ql{}", depth),
                     fmt::format("select X{0} where {1}, e{2}_1.X{0} in X{2}", depth,
                                 wildcards(depth - 1), depth - 1),
                     fmt::format("select X{0} where {1}.X{0} in DB", depth, first_chain(0, depth)),
                     chains(branches, depth)});
  }
  const std::string branching = tree(branches, 3);
  const std::string first = "select X13, X23 where _.X1 in DB, _.X12 in X1, e1_1_1.X13 in X12, ";
  const auto add_branching = [&](const char* name, const char* rest, const char* published) {
    cases.push_back({name, first + fmt::format(fmt::runtime(rest), branches),
                     "select X13, X23 where " + fmt::format(fmt::runtime(published), branches),
                     branching});
  };
  add_branching("Qb0", "_.X2 in DB, _.X22 in X2, e{0}_{0}_{0}.X23 in X22",
                "e1.e1_1.e1_1_1.X13 in DB, e{0}.e{0}_{0}.e{0}_{0}_{0}.X23 in DB");
  add_branching("Qb1", "_.X22 in X1, e1_{0}_{0}.X23 in X22",
                "e1.X1 in DB, e1_1.e1_1_1.X13 in X1, e1_{0}.e1_{0}_{0}.X23 in X1");
  add_branching("Qb2", "e1_1_{0}.X23 in X12",
                "e1.e1_1.X12 in DB, e1_1_1.X13 in X12, e1_1_{0}.X23 in X12");
  for (int joining = 1; joining < kJoiningDepth; ++joining) {
    cases.push_back({fmt::format("Qj{}", joining),
                     fmt::format("select X{0} where {1}, e4_1.X{0} in X4", joining, wildcards(4)),
                     fmt::format("select X{0} where {1}.X{0} in DB, {2}.X{0} in X{0}", joining,
                                 first_chain(0, joining), first_chain(joining, kJoiningDepth)),
                     chains(branches, kJoiningDepth, joining)});
  }
  return cases;
}

Site site_with_schema(const std::string& edges) {
  Site site{.graph = build_graph(parse_edge_list(edges, {}, "edges").draft)};
  label_graph(site.graph, {});
  site.schemas = {infer_schema("all", "", site.graph, 2 * site.graph.link_count() + 2)};
  return site;
}

}  // namespace sitepath
