// Every plan against the oracle, on queries with counts, orders and limits.
#include "optimizer/explanation.h"
#include "tests/support/sites.h"

namespace sitepath {
namespace {

class CountAgreement : public testing::TestWithParam<unsigned> {
 protected:
  template <class Check>
  void for_random_queries(int graphs, int queries, const Check& check) {
    const Definitions definitions = oracle_definitions(
        {SchemaDefinition{"tree", "tree"}, SchemaDefinition{"small", "", 4},
         IndexDefinition{"pairs", "* x <path> y", "tree"}, ViewDefinition{"linked", "_"}});
    oracle::Generator random(GetParam(), {.tree = true, .counts = true});
    for (int i = 0; i < graphs && !HasFailure(); ++i) {
      const Scratch scratch;
      const oracle::Graph graph = random.graph(6);
      const Site site = stored_site_with_tree(graph, definitions, scratch.path("site.db"));
      for (int j = 0; j < queries && !HasFailure(); ++j) {
        const oracle::Query query = random.query(graph);
        SCOPED_TRACE(query.text() + " on " + describe(graph));
        check(site, graph, query);
      }
    }
  }
};

TEST_P(CountAgreement, EveryPlanGivesTheOraclesRowsInTheirOrder) {
  int count = 0;
  for_random_queries(
      10, 25, [&](const Site& site, const oracle::Graph& graph, const oracle::Query& query) {
        EXPECT_TRUE(
            all_plans_agree(site, graph, query, Lines{"", "tree", "small", "all"}[count++ % 4]));
      });
}

TEST_P(CountAgreement, OptionsAndExplanationsLeaveTheRowsAsTheyAre) {
  for_random_queries(4, 20, [](const Site& site, const oracle::Graph&, const oracle::Query& query) {
    const std::string text = query.text();
    const Lines rows = ask(site, text, Technique::kNaive);
    EXPECT_EQ(run_query(site, text, {.count_only = true}).count, rows.size());
    const size_t half = rows.size() / 2;
    const Answer first =
        run_query(site, text, {.limit = half, .counts_all = true, .with_paths = true});
    EXPECT_EQ(rows_of(first), Lines(rows.begin(), rows.begin() + half));
    EXPECT_EQ(first.count, rows.size());
    EXPECT_EQ(first.paths.size(), half);
    const Explanation explanation = explain(site, text, {Technique::kTwoPhase});
    EXPECT_EQ(ask(site, explanation.query), rows) << explanation.query;
    EXPECT_EQ(ask(site, explanation.pruned), rows) << explanation.pruned;
  });
}

INSTANTIATE_TEST_SUITE_P(Seeds, CountAgreement, testing::Range(1U, 5U));

}  // namespace
}  // namespace sitepath
