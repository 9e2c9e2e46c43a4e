#include "optimizer/extents/state_rewrite.h"

#include <array>
#include <set>

#include "base/ascii.h"
#include "optimizer/explanation.h"
#include "query/automaton_ops.h"
#include "query/compile.h"
#include "query/parser.h"
#include "tests/support/paper_sites.h"

namespace sitepath {
namespace {

struct Rewriting {
  Rewriting(const Site& site, const std::string& text, bool deterministic = true)
      : schema(site.schemas.back()),
        written(compile(parse_path(text), site.graph.alphabet)),
        path(deterministic ? minimize(written, budget) : written),
        pruned(
            Product(schema, path, budget)
                .between(NodeSet::of(std::array{kRootState}), NodeSet::first(schema.size() + 1))),
        rewriter(schema, path, pruned) {}

  std::string names(const Solution& entries) const {
    std::set<std::string> states;
    for (const Entry entry : entries)
      states.emplace(schema.state_names[rewriter.schema_state(entry)]);
    return join({states.begin(), states.end()}, " ");
  }

  Budget budget{100'000'000};
  const Schema& schema;
  Automaton written;
  Automaton path;
  Product::Pruned pruned;
  StateRewriter rewriter;
};

TEST(FernandezSuciu, Example47HasOnlyTheRootAsCandidate) {
  const Site site = figure_3();
  Rewriting example(site, "*.Dept.*.Project");
  EXPECT_EQ(example.names(example.rewriter.candidates(example.budget)), "s1");
}

TEST(FernandezSuciu, Example44NeverTakesADAfterAnA) {
  const Site site =
      site_with("r a 1, r b 2, 1 c ac, 1 d ad, 2 c bc, 2 d bd", "s1 a|b s2, s2 c|d s3");
  for (const std::optional<Technique> plan : all_plans())
    EXPECT_THAT(ask(site, "a.c | b.c | b.d", plan), ElementsAre("ac", "bc", "bd"));
  Rewriting example(site, "a.c | b.c | b.d");
  EXPECT_EQ(example.rewriter.candidates(example.budget).size(), 2);
}

TEST(FernandezSuciu, Example412HasSixSolutionsAndTheCheapestFollowsNoLink) {
  const Site site = figure_2a();
  Rewriting example(site, "*.Dept.*.Project");
  Lines solutions;
  for (const Solution& solution : example.rewriter.all_solutions(example.budget))
    solutions.push_back(example.names(solution));
  EXPECT_THAT(solutions, UnorderedElementsAre("s1", "s3", "s4 s7", "s12 s4", "s10 s7", "s10 s12"));
  EXPECT_EQ(solutions[0], "s10 s12");
  EXPECT_EQ(example.names(*example.rewriter.cheapest_cut(example.budget)), "s10 s12");
  Rewriting approximate(site, "*.Dept.*.Project", false);
  EXPECT_EQ(approximate.names(*approximate.rewriter.approximate_cut(approximate.budget)),
            "s10 s12");

  const Answer answer = run_query(site, "*.Dept.*.Project", {.plan = {Technique::kExtents}});
  EXPECT_THAT(rows_of(answer), ElementsAre("r1", "r2"));
  EXPECT_EQ(answer.stats.edges, 0);
  EXPECT_EQ(explain(site, "*.Dept.*.Project", {.lists_solutions = true}).solutions.size(), 6);
}

TEST(StateExtents, AnswerAFinalStarAndEachRootedPathOfAJoinWithoutALink) {
  const Answer answer =
      run_query(figure_2a(), "select p where *.Software.*.p in DB, *.Math.*.p in DB",
                {.plan = {Technique::kExtents}});
  EXPECT_THAT(rows_of(answer), ElementsAre("r2"));
  EXPECT_EQ(answer.stats.edges, 0);
}

// The planner takes only one solution, so here each algorithm's are run in turn.
TEST(StateExtents, EverySolutionOfEveryAlgorithmGivesTheOraclesRows) {
  oracle::Generator random(11, {.variables = false});
  std::array<int, 3> found{};
  for (int round = 0; round < 600; ++round) {
    const oracle::Graph graph = random.graph(5);
    const Site site = site_in_memory(
        graph, oracle_definitions(
                   {SchemaDefinition{"small", "", static_cast<uint64_t>(2 + random.below(4))}}));
    const oracle::Path path = random.path(2);
    const std::set<std::string> expected =
        oracle::Query{{"x"}, {oracle::path_condition(path, "x", "DB")}}.rows(graph);
    Rewriting each(site, path.text, round % 2 == 0);
    const auto check = [&](int algorithm, const std::optional<Solution>& solution) {
      if (!solution || solution->empty()) return;
      ++found[algorithm];
      std::set<std::string> rows;
      Meter meter;
      Traversal traversal(each.pruned.automaton, {&site.graph.links, &meter, &site.graph, {}});
      for (const Entry entry : *solution) {
        for (const PageId page : each.schema.extents[each.rewriter.schema_state(entry)]) {
          traversal.run_from(std::array{Position{page, entry.state}}, {});
          for (const PageId reached : entry.stops ? PageList{page} : traversal.accepted())
            rows.emplace(site.graph.urls[reached]);
        }
      }
      EXPECT_EQ(rows, expected) << algorithm << " " << path.text << " on " << describe(graph);
    };
    if (each.pruned.automaton.size() == 0) continue;
    if (each.pruned.automaton.size() <= 5) {
      for (const Solution& solution : each.rewriter.all_solutions(each.budget)) check(0, solution);
    }
    if (round % 2 == 0 && each.path.is_plain()) check(1, each.rewriter.cheapest_cut(each.budget));
    check(2, each.rewriter.approximate_cut(each.budget));
  }
  EXPECT_THAT(found, testing::Each(testing::Gt(100)));
}

}  // namespace
}  // namespace sitepath
