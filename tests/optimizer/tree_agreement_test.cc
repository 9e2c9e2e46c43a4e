// Every plan against the oracle, on queries that mix paths on the tree with links and words.
#include "optimizer/explanation.h"
#include "tests/support/sites.h"

namespace sitepath {
namespace {

class TreeAgreement : public testing::TestWithParam<unsigned> {
 protected:
  static Definitions definitions() {
    return oracle_definitions(
        {SchemaDefinition{"tree", "tree"}, SchemaDefinition{"small", "tree", 3},
         SchemaDefinition{.name = "written", .written = kWrittenSchema},
         IndexDefinition{"tree", "<path> x", "tree"},
         IndexDefinition{"pairs", "* x <path> y", "tree"},
         IndexDefinition{"steps", "*.a x <link> y", "tree & !even"},
         IndexDefinition{"link-pairs", "* x <path> y", ""}, ViewDefinition{"below", "_+ via tree"},
         ViewDefinition{"up", "^_ via tree"}, ViewDefinition{"linked", "_"}});
  }

  template <class Check>
  void for_random_queries(int graphs, int queries, const Check& check) {
    oracle::Generator random(GetParam(), {.tree = true});
    for (int i = 0; i < graphs && !HasFailure(); ++i) {
      const Scratch scratch;
      const oracle::Graph graph = random.graph(9);
      const Site site = stored_site_with_tree(graph, definitions(), scratch.path("site.db"));
      for (int j = 0; j < queries && !HasFailure(); ++j) {
        const oracle::Query query = random.query(graph);
        SCOPED_TRACE(query.text() + " on " + describe(graph));
        check(site, graph, query);
      }
    }
  }

 private:
  static constexpr const char* kWrittenSchema = R"(
    root = "s"
    via = "tree"
    edges = [["s", "a", "t"], ["s", "other", "s"], ["t", "a", "s"], ["t", "other", "t"]])";
};

TEST_P(TreeAgreement, EveryPlanGivesTheOraclesRows) {
  int count = 0;
  for_random_queries(
      14, 25, [&](const Site& site, const oracle::Graph& graph, const oracle::Query& query) {
        EXPECT_TRUE(all_plans_agree(site, graph, query,
                                    Lines{"", "tree", "small", "written", "all"}[count++ % 5]));
        EXPECT_EQ(run_query(site, query.text(), {.count_only = true}).count,
                  query.rows(graph).size());
      });
}

TEST_P(TreeAgreement, ExplainedQueriesAndClickPathsAgree) {
  for_random_queries(
      5, 15, [](const Site& site, const oracle::Graph& graph, const oracle::Query& query) {
        const std::string pruned = explain(site, query.text(), {Technique::kPrune}).pruned;
        EXPECT_EQ(row_set(run_query(site, pruned)), query.rows(graph)) << pruned;
        for (const std::vector<ClickPath>& paths :
             run_query(site, query.text(), {.with_paths = true}).paths) {
          for (const ClickPath& path : paths) {
            for (const Traversal::Hop& hop : path.hops)
              EXPECT_EQ(site.graph.target_of(hop.link), hop.backward ? hop.from : hop.to);
          }
        }
      });
}

TEST_P(TreeAgreement, EveryTechniqueIsUsedOnTheTree) {
  std::set<Technique> used;
  for_random_queries(4, 1, [&](const Site& site, const oracle::Graph&, const oracle::Query&) {
    for (const std::optional<Technique> plan : all_plans())
      used.insert(run_query(site, "select x where _+.x in DB via tree, x matches \"gre*\"",
                            {.plan = {plan}})
                      .stats.plan);
  });
  // The flood is for paths over all links.
  EXPECT_FALSE(used.contains(Technique::kFlood));
  EXPECT_EQ(used.size(), kTechniques.size() - 1);
}

INSTANTIATE_TEST_SUITE_P(Seeds, TreeAgreement, testing::Range(1U, 5U));

}  // namespace
}  // namespace sitepath
