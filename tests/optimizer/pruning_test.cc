#include <fmt/core.h>

#include <array>
#include <map>

#include "experiments/park_chung.h"
#include "optimizer/explanation.h"
#include "optimizer/pruning/two_phase.h"
#include "query/parser.h"
#include "query/printer.h"
#include "tests/support/paper_sites.h"

namespace sitepath {
namespace {

std::string pruned(const Site& site, const std::string& query,
                   Technique technique = Technique::kPrune) {
  return explain(site, query, {.technique = technique, .schema = site.schemas.back().name}).pruned;
}

// Park and Chung's Fig. 1(b), as its own data. It is not deterministic: a professor's project may
// be academic or industrial, and only an academic one says who supports it.
Site research_organizations() {
  const std::string edges =
      "s1 Academic_institute s2, s1 University s2, s1 Institute s3, s1 Laboratory s3, s2 Name s4, "
      "s2 Department s5, s2 Research s6,"
      "s3 Research s7, s3 Name s8, s5 Faculty s9, s6 Academic_research_areas s10, s7 "
      "Industrial_research_areas s11, s9 Professor s12,"
      "s10 Project s13, s11 Project s14, s12 Project s13, s12 Project s14, s13 Supported_by s2, "
      "s13 Supported_by s3";
  Site site = site_of(edges);
  const Graph& graph = site.graph;
  std::vector<Arc> arcs;
  ListsBuilder<PageId> extents;
  for (const PageId page : graph.all_pages()) {
    graph.links.for_each_out(page, [&](LinkId, PageId target, ClassId label) {
      arcs.push_back({page, target, label});
    });
    extents.add(std::array{page});
  }
  Schema schema{.name = "paper",
                .inferred = true,
                .via = Column(graph.alphabet.all().members()),
                .state_names = graph.urls,
                .edges = Adjacency::from(graph.page_count(), arcs),
                .edge_links = Column(std::vector<uint32_t>(arcs.size(), 1)),
                .extents = extents.finish(),
                .outlinks = Column(std::vector<uint32_t>(graph.page_count(), 1)),
                .exact = Column(std::vector<uint8_t>(graph.page_count(), 0))};
  schema.overlaps = disjoint_extents(schema);
  site.schemas = {schema};
  return site;
}

const char* const kRunningExample =
    "select C where *.Professor.Project.A in DB, _.B in DB, Name.C in B, Research._.Project.A in "
    "B, Supported_by.B in A";

TEST(FernandezSuciu, Figure3PrunesByOrganizations) {
  const Site site = figure_3();
  const std::string other = "[!Project & !Member & !Org]";
  EXPECT_TRUE(
      same_paths(site, pruned(site, "*.Dept.*.Project"), other + "*.Dept." + other + "*.Project"));
  EXPECT_EQ(pruned(site, "*.Dept.*.Project"), "select p where Info*.Dept.Info*.Project.p in DB");
}

TEST(FernandezSuciu, Example34PrunesThroughACycle) {
  const Site site = site_with("1 a 1, 1 b 2, 2 a 2, 1 c 3, 2 c 3, 3 c 1",
                              "s1 a s1, s1 b s2, s2 a s2, s1 c s3, s2 c s3, s3 c s1");
  EXPECT_EQ(pruned(site, "select z where (a* | a*.b.a*).x in DB, c.y in x, c.x in y, a.z in x"),
            "select z where a*.x in DB, c.y in x, c.x in y, a.z in x");
}

TEST(Pruning, KeepsAPageThatLiesInTwoExtents) {
  const Site site = site_with("r a n, r b n", "s1 a s2, s1 b s3");
  for (const std::optional<Technique> plan : all_plans()) {
    EXPECT_THAT(
        rows_of(run_query(site, "select x where a.x in DB, b.x in DB", {.plan = {plan, "paper"}})),
        ElementsAre("n"));
  }
}

TEST(Pruning, ALoopThatNoStartReachesIsNotKeptAlive) {
  const Site site = site_with("1 a 2, 1 b 3, 3 c 3", "s1 a s2, s1 b s3, s3 c s3");
  const Answer answer = run_query(site, "select y where a.x in DB, c+.y in x",
                                  {.plan = {Technique::kPrune, "paper"}});
  EXPECT_EQ(answer.stats.edges, 0);
  EXPECT_THAT(answer.hints, ElementsAre(HasSubstr("the schema 'paper' proves the answer empty")));
}

TEST(Pruning, AnEmptyQueryFollowsNoLinkAndSaysWhy) {
  const Site site = figure_3();
  const std::string query = "select q where _.p in DB, *.Member.*.Project.q in DB, $L.q in p";
  for (const std::optional<Technique> plan : {std::optional<Technique>(),
                                              {Technique::kPrune},
                                              {Technique::kTwoPhase},
                                              {Technique::kExtents}}) {
    EXPECT_EQ(run_query(site, query, {.plan = {plan}}).stats.edges, 0);
  }
  EXPECT_THAT(explain(site, query, {}).notes,
              Contains(HasSubstr("none of its paths matches *.Member.*.Project.q in DB")));
}

TEST(ParkChung, TheRunningExampleHasFourLeastMaximizedConditions) {
  const Site site = research_organizations();
  const ResolvedQuery query =
      resolve(parse_query(kRunningExample), site.graph.alphabet, &site.graph);
  Budget budget(100'000);
  Pruner pruner(site.schemas[0], query, {}, {}, budget);
  using Chain = std::vector<size_t>;
  EXPECT_THAT(least_maximized_conditions(pruner, query.top, pruner.start_of(query.top)),
              UnorderedElementsAre(Chain{0, 4, 3}, Chain{0, 4, 2}, Chain{1, 3, 4}, Chain{1, 2}));
}

TEST(ParkChung, TwoPhasesPruneWhatTheAndOrGraphMisses) {
  const Site site = research_organizations();
  // The paper prints the first condition without the paths that go round through Supported_by.
  const std::string first =
      "select C where (Academic_institute | University).((Research.Academic_research_areas | "
      "Department.Faculty.Professor).Project.Supported_by)*"
      ".Department.Faculty.Professor.Project.A in DB, ";
  EXPECT_EQ(pruned(site, kRunningExample, Technique::kPrune),
            first +
                "(Academic_institute | Institute | Laboratory | University).B in DB, Name.C in B, "
                "Research.(Academic_research_areas | Industrial_research_areas).Project.A in B, "
                "Supported_by.B in A");
  const std::string published =
      first +
      "(Academic_institute | University).B in DB, Name.C in B, "
      "Research.Academic_research_areas.Project.A in B, Supported_by.B in A";
  EXPECT_EQ(pruned(site, kRunningExample, Technique::kTwoPhase), published);
  EXPECT_EQ(pruned(site, kRunningExample, Technique::kBindings), published);
}

TEST(ParkChung, Table4) {
  std::map<std::string, std::string> by_and_or;
  for (const PruningCase& each : park_chung_cases(3)) {
    const Site site = site_with_schema(each.edges);
    EXPECT_EQ(pruned(site, each.query, Technique::kTwoPhase), each.published_two_phase)
        << each.name;
    by_and_or[each.name] = pruned(site, each.query);
    EXPECT_EQ(ask(site, by_and_or[each.name]), ask(site, each.query)) << each.name;
  }
  EXPECT_EQ(by_and_or.size(), 11);
  EXPECT_EQ(by_and_or["Ql3"],
            "select X3 where (e0_1 | e0_2 | e0_3).X1 in DB, (e1_1 | e1_2 | e1_3).X2 in X1, e2_1.X3 "
            "in X2");
  EXPECT_EQ(by_and_or["Qj3"],
            "select X3 where (e0_1 | e0_2 | e0_3).X1 in DB, (e1_1 | e1_2 | e1_3).X2 in X1, e2_1.X3 "
            "in X2, e3_1.X4 in X3, e4_1.X3 in X4");
}

TEST(Planning, FallsBackWhenABudgetRunsOutAndSaysSo) {
  const Site site = site_of("1 a 1, 1 b 2, 2 a 1, 2 b 2");
  std::string diamonds = "select x0 where _.x0 in DB";
  for (int i = 0; i < 30; ++i)
    diamonds += fmt::format(", a?.x{1} in x{0}, (b | a.a)?.x{1} in x{0}", i, i + 1);
  for (const auto& [technique, note] :
       {std::pair(Technique::kTwoPhase, "two-phase pruning went past"),
        {Technique::kBindings, "checking every binding went past"}}) {
    const Answer answer = run_query(site, diamonds, {.plan = {technique}});
    EXPECT_THAT(answer.plan.remarks.notes, Contains(HasSubstr(note)));
    EXPECT_EQ(answer.stats.plan, Technique::kPrune);
    EXPECT_EQ(answer.count, 2);
  }
  // Its smallest deterministic automaton has 2^30 states.
  for (const std::optional<Technique> plan : all_plans())
    EXPECT_EQ(ask(site, "*.a._{30}", plan).size(), 2);
}

}  // namespace
}  // namespace sitepath
