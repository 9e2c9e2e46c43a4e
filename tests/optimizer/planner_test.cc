#include "optimizer/explanation.h"
#include "tests/support/sites.h"

namespace sitepath {
namespace {

// A root above two sections of 15 pages, which link to their neighbours. One page of each says
// "red".
class Keywords : public testing::Test {
 protected:
  void SetUp() override {
    oracle::Graph graph{.pages = std::vector<oracle::Page>(31), .roots = {0}};
    for (int page = 1; page < 31; ++page) {
      graph.links.push_back({page <= 2 ? 0 : page - 2, page, page % 2 == 0 ? "a" : "b"});
      graph.pages[page].words = {page == 3 || page == 4 ? "red" : "grey"};
    }
    graph.pages[5].words = {"green"};
    site = stored_site(graph, oracle_definitions(), scratch.path("db"));
  }

  Scratch scratch;
  Site site;
};

TEST_F(Keywords, ComeStraightFromTheWordIndex) {
  for (const std::string words :
       {"\"red\"", R"(("red" or "green"))", R"((not "grey" and not "green"))"}) {
    const std::string query = "select p where *.a.*.p in DB, p matches " + words;
    const Answer answer = run_query(site, query, {.plan = {Technique::kExtents}});
    EXPECT_THAT(rows_of(answer), ElementsAre("n4"));
    EXPECT_EQ(answer.stats.edges, 0);
    EXPECT_THAT(answer.plan.paths[0].access().description, HasSubstr("the word index W"));
  }
}

TEST_F(Keywords, PruneTheStatesThatHoldNoHit) {
  EXPECT_EQ(run_query(site, "select p where *.p in DB, p matches \"green\"",
                      {.plan = {Technique::kPrune}})
                .stats.edges,
            3);
  EXPECT_THAT(explain(site, "select p where a+.p in DB, p matches \"green\"", {}).notes,
              Contains(HasSubstr("no page with the words")));
}

TEST_F(Keywords, ThatAreRareStartTheSearchWhenNothingElseHelps) {
  site.schemas.clear();
  site.indexes.clear();
  const Answer answer = run_query(site, "select p where *.b.p in DB via down, p matches \"green\"");
  EXPECT_EQ(answer.stats.plan, Technique::kBackward);
  EXPECT_EQ(answer.stats.edges, 3);
  EXPECT_EQ(run_query(site, "select p where b.p in DB via down, p matches \"grey\"").stats.plan,
            Technique::kNaive);
}

}  // namespace
}  // namespace sitepath
