#include "optimizer/candidates.h"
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

TEST_F(Keywords, ASourceOfCandidatesCanBeAskedByItself) {
  const Plan plan =
      plan_query(site, "select p where *.b.p in DB, p matches \"green\"", {Technique::kNaive});
  const SizedQuery query = size_query(site.graph, plan.query, plan.word_hits);
  EXPECT_EQ(backward_candidates(query).found.size(), 1);
  EXPECT_THAT(flood_candidates(query).found, IsEmpty());

  const Schema& schema = site.schema("all");
  const Candidates pruned = pruning_candidates(query, schema, {Technique::kPrune, 1'000'000});
  ASSERT_EQ(pruned.found.size(), 1);
  EXPECT_EQ(pruned.found[0].access.technique, Technique::kPrune);
  const Candidates starved = pruning_candidates(query, schema, {Technique::kPrune, 0});
  EXPECT_THAT(starved.found, IsEmpty());
  EXPECT_THAT(starved.remarks.notes, ElementsAre(HasSubstr("went past the planning budget")));
}

TEST_F(Keywords, AlternativesAreWhatEachTechniqueWouldChoose) {
  const std::string text = "select p, q where *.b.p in DB, b.q in p, p matches \"green\"";
  const Plan plan = plan_query(site, text, {});
  std::set<Technique> all;
  for (const TechniqueTraits& each : kTechniques) all.insert(each.technique);
  for (const auto& [technique, choices] : alternatives_to(plan, site, {}, all)) {
    const Plan forced = plan_query(site, text, {technique});
    for (const size_t path : used_paths(plan.query.top)) {
      EXPECT_EQ(choices.paths[path].access().description, forced.paths[path].access().description);
      EXPECT_EQ(choices.paths[path].access().cost.steps, forced.paths[path].access().cost.steps);
    }
  }
}

TEST(Answers, SayWhichPageEachCellShows) {
  const Site site = site_of("r x y, r a x");
  const Answer answer = run_query(site, "select $L, q.depth, q, p.url where $L.q in p");
  EXPECT_THAT(rows_of(answer), ElementsAre("a 1 x r", "x 1 y r"));
  EXPECT_THAT(answer.types, ElementsAre(ColumnType::kLinkText, ColumnType::kField,
                                        ColumnType::kPage, ColumnType::kPage));
  EXPECT_THAT(answer.page_columns(), ElementsAre(2, 3));
  EXPECT_THAT(answer.pages[0], IsEmpty());
  for (const size_t column : answer.page_columns()) {
    for (size_t row = 0; row < answer.rows.size(); ++row)
      EXPECT_EQ(site.graph.urls[answer.pages[column][row]], to_text(answer.rows[row][column]));
  }
}

TEST(Answers, CanCountPastTheirLimit) {
  const Site site = site_of("1 a 2, 2 a 3, 3 a 4");
  for (const char* query :
       {"a*", "select p, q where a+.q in p", "select q.depth, p where a+.q in p"}) {
    const Lines all = ask(site, query);
    const Answer answer = run_query(site, query, {.limit = 2, .counts_all = true});
    EXPECT_EQ(answer.count, all.size()) << query;
    EXPECT_THAT(rows_of(answer), ElementsAre(all[0], all[1])) << query;
  }
}

TEST(Backward, StopsAtTheRootThatEveryPageLinksTo) {
  oracle::Graph graph{.pages = std::vector<oracle::Page>(50), .roots = {0}};
  for (int page = 1; page < 50; ++page) {
    graph.links.push_back({0, page, "a"});
    graph.links.push_back({page, 0, "b"});
  }
  graph.pages[7].words = graph.pages[8].words = {"red"};
  const Scratch scratch;
  const Site site = stored_site(graph, oracle_definitions(), scratch.path("db"));
  const Answer answer = run_query(site, "select p where *.a.p in DB, p matches \"red\"",
                                  {.plan = {Technique::kBackward}});
  EXPECT_THAT(rows_of(answer), ElementsAre("n7", "n8"));
  EXPECT_EQ(answer.stats.edges, 2);
}

}  // namespace
}  // namespace sitepath
