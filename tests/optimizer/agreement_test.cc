#include <utility>

#include "optimizer/explanation.h"
#include "tests/support/sites.h"

namespace sitepath {
namespace {

class Agreement : public testing::TestWithParam<unsigned> {
 protected:
  // Calls check(site, graph, query) for random queries on random graphs, until one fails.
  template <class Check>
  void for_random_queries(int graphs, int queries, const Check& check) {
    oracle::Generator random(GetParam());
    for (int i = 0; i < graphs && !HasFailure(); ++i) {
      const Scratch scratch;
      const oracle::Graph graph = random.graph();
      const Site site = stored_site(graph,
                                    oracle_definitions({SchemaDefinition{
                                        "small", "", static_cast<uint64_t>(1 + random.below(5))}}),
                                    scratch.path("site.db"));
      for (int j = 0; j < queries && !HasFailure(); ++j) {
        const oracle::Query query = random.query(graph);
        SCOPED_TRACE(query.text() + " on " + describe(graph));
        check(site, graph, query);
      }
    }
  }
};

TEST_P(Agreement, EveryPlanGivesTheOraclesRows) {
  int count = 0;
  for_random_queries(
      20, 25, [&](const Site& site, const oracle::Graph& graph, const oracle::Query& query) {
        EXPECT_TRUE(
            all_plans_agree(site, graph, query, Lines{"", "small", "all", "down"}[count++ % 4]));
      });
}

TEST_P(Agreement, LimitGivesTheFirstRowsAndCountTheirNumber) {
  for_random_queries(8, 25, [](const Site& site, const oracle::Graph&, const oracle::Query& query) {
    Lines rows = ask(site, query.text(), Technique::kNaive);
    EXPECT_EQ(run_query(site, query.text(), {.count_only = true}).count, rows.size());
    rows.resize(rows.size() / 2 + rows.size() % 2);
    EXPECT_EQ(rows_of(run_query(site, query.text(), {.limit = std::max<size_t>(rows.size(), 1)})),
              rows);
  });
}

TEST_P(Agreement, ExplainedQueriesGiveTheSameRows) {
  int count = 0;
  for_random_queries(
      6, 15, [&](const Site& site, const oracle::Graph& graph, const oracle::Query& query) {
        const Explanation explanation =
            explain(site, query.text(),
                    {.technique = count++ % 2 == 0 ? Technique::kPrune : Technique::kTwoPhase});
        EXPECT_EQ(row_set(run_query(site, explanation.query)), query.rows(graph))
            << explanation.query;
        EXPECT_EQ(row_set(run_query(site, explanation.pruned)), query.rows(graph))
            << explanation.pruned;
      });
}

TEST_P(Agreement, ClickPathsAreWalksOfTheGraph) {
  for_random_queries(6, 20, [](const Site& site, const oracle::Graph&, const oracle::Query& query) {
    const Answer answer = run_query(site, query.text(), {.with_paths = true});
    ASSERT_EQ(answer.paths.size(), answer.count);
    for (const std::vector<ClickPath>& paths : answer.paths) {
      EXPECT_EQ(paths.empty(), answer.plan.written.top.paths.empty());
      for (const ClickPath& path : paths) {
        PageId at = path.start;
        for (const Traversal::Hop& hop : path.hops) {
          EXPECT_EQ(std::exchange(at, hop.to), hop.from);
          EXPECT_EQ(site.graph.links.target(hop.link), hop.backward ? hop.from : hop.to);
        }
      }
    }
  });
}

INSTANTIATE_TEST_SUITE_P(Seeds, Agreement, testing::Range(1U, 7U));

}  // namespace
}  // namespace sitepath
