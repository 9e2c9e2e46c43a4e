#include <fmt/core.h>

#include "tests/support/sites.h"

namespace sitepath {
namespace {

// The labels follow each other round the ring.
Site ring_site(size_t pages, std::string_view labels) {
  std::string edges;
  for (size_t i = 0; i < pages; ++i)
    edges += fmt::format("{} {} {},", i, labels[i % labels.size()], (i + 1) % pages);
  return derive(graph_of(edges), {}).site;
}

uint64_t visits_of(const Answer& answer) {
  uint64_t visits = 0;
  for (const Route::Work& work : answer.work) visits += work.visits;
  return visits;
}

TEST(RoundTrips, TakeLinearWorkOnARing) {
  constexpr size_t kPages = 1200;
  struct Case {
    const char* labels;
    const char* conditions;
    size_t rows;
  };
  for (const auto& [labels, conditions, rows] :
       std::vector<Case>{{"a", "a+.x in x", kPages},
                         {"a", "a*.x in x", kPages},
                         {"a", "^a+.x in x", kPages},
                         {"a", "a{3,}.x in x", kPages},
                         {"a", "$L+.x in x", kPages},
                         {"a", "[text ~ \"a\"]+.x in x", kPages},
                         {"a", "not (a+.x in x)", 0},
                         {"a", "*.x in DB, a+.x in x", kPages},
                         {"a", "a.y in x, not (a.z in y, a+.z in z, a.y in x)", 0},
                         {"ab", "(a.b)+.x in x", kPages / 2},
                         {"ab", "*.b.x in x", kPages / 2},
                         {"ab", "((a.b)+ | (b.a)+).x in x", kPages},
                         {"ab", "(_+ | a.b).x in x", kPages},
                         {"aaab", "*.a.b.a.b.x in x", 0}}) {
    const Site site = ring_site(kPages, labels);
    for (const std::optional<Technique> plan :
         {std::optional<Technique>(), std::optional(Technique::kNaive),
          std::optional(Technique::kPrune)}) {
      const Answer answer =
          run_query(site, fmt::format("select x where {}", conditions), {.plan = {plan}});
      EXPECT_EQ(answer.count, rows) << conditions;
      EXPECT_LE(visits_of(answer), 12 * kPages) << conditions;
    }
  }
}

TEST(RoundTrips, AreNotMadeOfSeveralWordsOfThePath) {
  // Repeated, the path goes round each of these rings. Taken once it does not.
  EXPECT_THAT(ask(ring_site(4, "ab"), "select x where a+.b.x in x"), IsEmpty());
  EXPECT_THAT(ask(ring_site(4, "ab"), "select x where (a+ | b+).x in x"), IsEmpty());
  EXPECT_THAT(ask(ring_site(4, "a"), "select x where a.(a.a)*.x in x"), IsEmpty());
  // The pairs of this one lie on a cycle, but one that passes 0 only in the middle of a word.
  EXPECT_THAT(ask(ring_site(2, "ab"), "select x where (b.a)+.x in x"), ElementsAre("1"));
}

TEST(RoundTrips, FallBackOnSearchesWhenMemoryIsShort) {
  const Site site = ring_site(20'000, "a");
  const char* query = "select x where x.url like \"1000*\", a+.x in x";
  const Answer ample = run_query(site, query, {.plan = {Technique::kNaive}});
  const Answer tight =
      run_query(site, query, {.plan = {Technique::kNaive}, .memory_bytes = 800'000});
  EXPECT_EQ(ample.count, 11);
  EXPECT_EQ(rows_of(tight), rows_of(ample));
  EXPECT_GT(visits_of(tight), 5 * visits_of(ample));
}

class RoundTripAgreement : public testing::TestWithParam<unsigned> {};

TEST_P(RoundTripAgreement, EveryPlanGivesTheOraclesRows) {
  oracle::Generator random(GetParam());
  const auto looped = [&] { return oracle::repeat(random.path(2), 1 + random.below(2), -1); };
  for (int i = 0; i < 12 && !HasFailure(); ++i) {
    const oracle::Graph graph = random.graph(12);
    const Site site = site_in_memory(graph, oracle_definitions());
    for (int j = 0; j < 25 && !HasFailure(); ++j) {
      const oracle::Path loop = looped();
      const oracle::Path other = random.one_in(2) ? looped() : random.path(1);
      const auto path =
          random.pick<oracle::Path>({loop, oracle::choice(loop, other),
                                     oracle::sequence(loop, other), oracle::sequence(other, loop)});
      oracle::Query query{{"x"}, {oracle::path_condition(path, "x", "x", random.via())}};
      if (random.one_in(5)) query.conditions = {oracle::negation(query.conditions)};
      if (random.one_in(3))
        query.conditions.push_back(
            oracle::path_condition(random.path(1), "x", random.one_in(2) ? "DB" : "y"));
      EXPECT_TRUE(all_plans_agree(site, graph, query));
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Seeds, RoundTripAgreement, testing::Range(1U, 5U));

}  // namespace
}  // namespace sitepath
