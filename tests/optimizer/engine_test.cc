#include <fmt/core.h>

#include "optimizer/explanation.h"
#include "tests/support/sites.h"

namespace sitepath {
namespace {

std::string chain(int length, std::string_view label = "a") {
  std::string edges;
  for (int i = 0; i < length; ++i) edges += fmt::format("{:05} {} {:05},", i, label, i + 1);
  return edges;
}

std::string path_text(const Site& site, std::string_view query, size_t row = 0) {
  return describe(site.graph, run_query(site, query, {.with_paths = true}).paths.at(row));
}

TEST(Engine, AnswersTheCasesThatOtherEnginesGotWrong) {
  for (const std::optional<Technique> plan : all_plans()) {
    EXPECT_THAT(ask(site_of("1 a 2, 2 a 1, 2 a 3"), "select x where a+.x in x", plan),
                ElementsAre("1", "2"));
    EXPECT_THAT(ask(site_of("1 a 2, 3 b 4"), "select x, y where a?.y in x", plan),
                ElementsAre("1 1", "1 2", "2 2", "3 3", "4 4"));
    EXPECT_THAT(ask(site_of("1 a 2, 1 b 2, 2 c 3"), "(a|b).c", plan), ElementsAre("3"));
    EXPECT_THAT(ask(site_of("1 a 2, 2 a 3"), "(a|^a)+", plan), ElementsAre("1", "2", "3"));
    EXPECT_THAT(ask(site_of("1 a 2, 2 a 3"), "select x, y where a+.y in x", plan),
                ElementsAre("1 2", "1 3", "2 3"));
  }
}

TEST(Engine, SubqueriesSeeOuterVariablesButNotTheReverse) {
  const Site site = site_of("1 a 2, 2 b 3, 2 c 4, 1 a 5");
  EXPECT_THAT(ask(site, "select (select y where b.y in x) where a.x in DB"), ElementsAre("3"));
  EXPECT_THAT(ask(site, "select (select x, y where _*.y in x) where a.x in DB, not (c.y in x)"),
              ElementsAre("5 5"));
}

TEST(Engine, ImportedLabelsAreCaseSensitiveButTextsAreNot) {
  const Site site = site_of("1 a 2, 1 A 3, 1 down 4");
  EXPECT_THAT(ask(site, "a"), ElementsAre("2"));
  EXPECT_THAT(ask(site, "\"a\""), ElementsAre("2", "3"));
  EXPECT_THAT(ask(site, "down"), ElementsAre("4"));
}

TEST(Engine, NegatedStepsKeepTheirDirection) {
  const Site site = site_of("1 a 2, 1 b 3, 4 a 1, 5 b 1");
  EXPECT_THAT(ask(site, "!a"), ElementsAre("3"));
  EXPECT_THAT(ask(site, "!^a"), ElementsAre("5"));
  EXPECT_THAT(ask(site, "!(a | ^b)"), ElementsAre("3", "4"));
  EXPECT_THAT(message_of<InputError>([&] { ask(site, "!(a.b)"); }), HasSubstr("single link"));
}

TEST(Engine, CountsEachLinkFollowedOnce) {
  const Site site = site_of("1 a 2, 2 a 1, 2 b 3, 1 c 4, 4 c 5");
  EXPECT_EQ(run_query(site, "a*.a.b", {.plan = {Technique::kNaive}}).stats.edges, 3);
  EXPECT_EQ(run_query(site, "*.b", {.plan = {Technique::kNaive}}).stats.edges, 5);
  EXPECT_EQ(run_query(site, "*.b", {.plan = {Technique::kPrune}}).stats.edges, 3);
  const QueryStats indexed = run_query(site, "*.b", {.plan = {Technique::kIndex}}).stats;
  EXPECT_EQ(indexed.edges, 0);
  EXPECT_GT(indexed.summary_edges, 0);
}

TEST(Engine, SearchesFromTheBoundEnd) {
  const Answer answer =
      run_query(site_of(chain(1000)), "select x where a.a.y in x, y.url = \"00500\"",
                {.plan = {Technique::kNaive}});
  EXPECT_THAT(rows_of(answer), ElementsAre("00498"));
  EXPECT_EQ(answer.stats.edges, 2);
}

TEST(Engine, MakesNoPairsThatTheAnswerDoesNotNeed) {
  // The two million pairs would not fit in this much memory.
  const Answer answer = run_query(site_of(chain(2000)), "select x where a+.y in x, a+.z in y",
                                  {.memory_bytes = 1'000'000});
  EXPECT_EQ(answer.count, 1999);
}

TEST(Engine, ShowsAShortestMatchingPath) {
  const Site site = site_of("1 a 2, 2 a 3, 3 b 4, 1 a 3, 1 c 4, 5 d 4");
  EXPECT_EQ(path_text(site, "a*.b"), "1 -[a]-> 3 -[b]-> 4");
  EXPECT_EQ(path_text(site, "c.^d"), "1 -[c]-> 4 <-[d]- 5");
  EXPECT_EQ(path_text(site, "select y where a+.x in DB, (a|b)+.y in x, y.url = \"4\""),
            "1 -[a]-> 3 -[b]-> 4");
  EXPECT_EQ(path_text(site, "select y where d.y in x"), "5 -[d]-> 4");
}

TEST(Engine, HintsAtViaDownWhenAStarFloodsTheSite) {
  const Site site = site_of("1 a 2, 2 b 3, 3 c 1, 1 d 4");
  for (const std::optional<Technique> plan : all_plans()) {
    EXPECT_THAT(run_query(site, "*.b.*", {.plan = {plan}}).hints,
                ElementsAre(HasSubstr("via down")));
    EXPECT_THAT(run_query(site, "*.b.* via down", {.plan = {plan}}).hints, IsEmpty());
  }
}

TEST(Engine, TheWalkBackToTheRootsHasItsOwnNameAndIsPricedByTheWayBack) {
  const auto share_of_flood = [](const std::string& more) {
    std::string edges = "root a 0, 0 b 1" + more;
    for (int page = 1; page < 300; ++page) edges += fmt::format(", {} b {}", page, page + 1);
    const Site site = site_of(edges);
    const Explanation explanation = explain(site, "*.b.*", {Technique::kFlood});
    EXPECT_EQ(explanation.plan, Technique::kFlood);
    EXPECT_EQ(ask(site, "*.b.*", Technique::kFlood), ask(site, "*.b.*", Technique::kNaive));
    const std::vector<Explanation::Candidate>& candidates = explanation.paths.at(0).candidates;
    return candidates.at(1).cost.links / candidates.at(0).cost.links;
  };
  std::string menus;
  for (int page = 0; page < 300; ++page) menus += fmt::format(", {} home root", page);
  EXPECT_LT(share_of_flood(menus), 0.1);
  EXPECT_EQ(share_of_flood(""), 1);
}

TEST(Engine, LimitStopsEarly) {
  const Answer answer = run_query(site_of(chain(2000)), "select x, y where a{1,3}.y in x",
                                  {.plan = {Technique::kNaive}, .limit = 4});
  EXPECT_THAT(rows_of(answer),
              ElementsAre("00000 00001", "00000 00002", "00000 00003", "00001 00002"));
  EXPECT_EQ(answer.stats.edges, 4);
}

TEST(Engine, HugeQueriesEndCleanly) {
  const Site site = site_of(chain(2000));
  EXPECT_THAT(message_of<Unfinished>([&] {
                run_query(site, "select x, y where *.y in x", {.memory_bytes = 1'000'000});
              }),
              HasSubstr("memory limit"));
  EXPECT_THAT(message_of<Unfinished>([&] {
                run_query(site, "select x, y, z where *.y in x, *.z in y",
                          {.count_only = true, .timeout_seconds = 0.01});
              }),
              HasSubstr("timed out"));
}

}  // namespace
}  // namespace sitepath
