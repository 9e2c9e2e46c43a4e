#include "tests/support/paper_sites.h"

#include "base/ascii.h"
#include "query/compile.h"
#include "query/inclusion.h"
#include "query/parser.h"

namespace sitepath {

WrittenSchema schema_of(std::string_view edges) {
  WrittenSchema schema;
  for (const std::string_view edge : tokens(edges, ",")) {
    const std::vector<std::string_view> cells = tokens(edge);
    schema.edges.push_back({std::string(cells[0]), std::string(cells[1]), std::string(cells[2]),
                            schema.edges.size() + 1});
  }
  schema.root = schema.edges[0].from;
  return schema;
}

Site site_with(std::string_view graph, std::string_view schema,
               const std::vector<AnyDefinition>& labels) {
  Site site = site_of(graph, labels);
  site.schemas = {check_schema("paper", schema_of(schema), site.graph)};
  site.indexes.clear();
  return site;
}

Lists<NodeId> disjoint_extents(const Schema& schema) {
  return make_lists<NodeId>(std::vector<PageList>(schema.size()));
}

Site figure_2a() {
  return site_with(
      "home Info about, home General news, news Info old, about Lab lab, lab Info more, more "
      "Person ann, lab Project safe, more Software sw, lab Math math,"
      "lab Admin admin, sw Info swinfo, swinfo Project r1, sw Project r2, math Project r2, sw "
      "Person bob, admin Info forms",
      "s1 other s1, s1 General s2, s2 other s2, s1 Lab s3, s3 other s3, s3 Software s4, s3 Person "
      "s5, s3 Project s6, s3 Math s7, s3 Admin s8,"
      "s4 other s4, s4 Person s9, s4 Project s10, s7 other s7, s7 Person s11, s7 Project s12, s8 "
      "other s8",
      {LabelDefinition{"Dept", "Software | Math | Admin"}});
}

Site figure_3() {
  return site_with("1 Info 2, 2 Dept 3, 1 Club 4, 3 Info 5, 5 Project 6, 3 Member 7, 4 Project 8",
                   "s1 other s1, s1 Org s2, s2 other s2, s2 Project s3, s2 Member s4",
                   {LabelDefinition{"Org", "Dept | Club"}});
}

bool same_paths(const Site& site, const std::string& a, const std::string& b) {
  const auto automaton = [&](const std::string& query) {
    return compile(parse_query(query).conditions[0].route, site.graph.alphabet);
  };
  Budget budget(1'000'000);
  return is_equivalent(automaton(a), automaton(b), budget);
}

}  // namespace sitepath
