#include <fmt/core.h>

#include "tests/support/sites.h"

namespace sitepath {
namespace {

// A hub with 1,000 links a and 1,000 links b, each of which leads on by a link c.
Site hub_site() {
  std::string edges;
  for (int i = 0; i < 1000; ++i)
    edges += fmt::format("hub a a{0:03}, hub b b{0:03}, a{0:03} c b{0:03},", i);
  return derive(graph_of(edges), {}).site;
}

constexpr const char* kTwoParts = "select x, u, y, v where a.y in x, c.v in u";

TEST(Counting, MultipliesIndependentParts) {
  const Site site = hub_site();
  for (const auto& [query, rows] : std::vector<std::pair<std::string, size_t>>{
           {kTwoParts, 1'000'000},
           {"select x, y, z where a.x in DB, b.y in DB, _.z in DB", 2'000'000'000},
           {"select x, y, u, v, s, t where c.y in x, c.v in u, c.t in s", 1'000'000'000},
           {"select x, y, z, w where a.y in x, b.z in x, _.w in x", 2'000'000'000},
           {"select x.depth, y, $L where c.y in z, $L.u in v", 2 * 1000 * 3},
           {"select x, y where c.y in x, c.v in u", 1000},
           {"select x, y where c.y in x, c.c.v in u", 0}}) {
    const Answer answer = run_query(site, query, {.count_only = true, .memory_bytes = 2'000'000});
    EXPECT_EQ(answer.count, rows) << query;
    for (const Route::Work& work : answer.work) EXPECT_LE(work.searches, 2100) << query;
  }
}

TEST(Counting, StopsAtTheLimitAndNeverOverflows) {
  const Site site = hub_site();
  const std::string huge = "select p, q, r, s, t, u, v where a.p in DB";
  EXPECT_EQ(run_query(site, kTwoParts, {.limit = 1001, .count_only = true}).count, 1001);
  EXPECT_EQ(run_query(site, huge, {.limit = 5'000'000'000, .count_only = true}).count,
            5'000'000'000);
  EXPECT_THAT(message_of<Unfinished>([&] { run_query(site, huge, {.count_only = true}); }),
              HasSubstr("too many rows to count"));
  EXPECT_EQ(run_query(site, huge + ", c.c.v in u", {.count_only = true}).count, 0);
}

// As checks and the explorer ask.
TEST(Counting, GivesTheFirstRowsBesideTheWholeCount) {
  const Site site = hub_site();
  const QueryOptions options{.limit = 2, .counts_all = true, .memory_bytes = 2'000'000};
  const Answer pages = run_query(site, kTwoParts, options);
  EXPECT_EQ(pages.count, 1'000'000);
  EXPECT_THAT(rows_of(pages), ElementsAre("hub a000 a000 b000", "hub a000 a001 b000"));
  const Answer fields = run_query(site, "select x.depth, y, x where a.x in DB, b.y in DB", options);
  EXPECT_EQ(fields.count, 1'000'000);
  EXPECT_THAT(rows_of(fields), ElementsAre("1 b000 a000", "1 b000 a001"));
}

class CountingAgreement : public testing::TestWithParam<unsigned> {};

TEST_P(CountingAgreement, PartsGiveTheOraclesCountAndTheFirstRows) {
  oracle::Generator random(GetParam());
  const Lines variables{"x", "y", "z", "w"};
  for (int i = 0; i < 15 && !HasFailure(); ++i) {
    const oracle::Graph graph = random.graph(6);
    const Site site = site_in_memory(graph, oracle_definitions());
    for (int j = 0; j < 25 && !HasFailure(); ++j) {
      oracle::Query query;
      for (int count = 1 + random.below(3); count > 0; --count) {
        const oracle::Path path = random.path(1);
        const std::string source = random.pick(variables);
        query.conditions.push_back(oracle::path_condition(path, random.pick(variables), source));
        if (path.variables.contains("$L") && random.one_in(2)) query.items.emplace_back("$L");
      }
      for (int count = 2 + random.below(4); count > 0; --count) {
        const std::string field = random.one_in(3) ? ".status" : "";
        query.items.push_back(random.pick(variables) + field);
      }
      const std::string text = query.text();
      SCOPED_TRACE(text + " on " + describe(graph));
      const size_t total = query.rows(graph).size();
      const size_t limit = random.below(static_cast<int>(total) + 3);
      EXPECT_EQ(run_query(site, text, {.count_only = true}).count, total);
      EXPECT_EQ(run_query(site, text, {.limit = limit, .count_only = true}).count,
                std::min(total, limit));
      Lines first = ask(site, text, Technique::kNaive);
      first.resize(std::min(total, limit));
      const Answer answer = run_query(site, text, {.limit = limit, .counts_all = true});
      EXPECT_EQ(answer.count, total);
      EXPECT_EQ(rows_of(answer), first);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Seeds, CountingAgreement, testing::Range(1U, 5U));

}  // namespace
}  // namespace sitepath
