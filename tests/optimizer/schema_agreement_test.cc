#include <fmt/core.h>

#include "tests/support/paper_sites.h"

namespace sitepath {
namespace {

// A random deterministic schema that is complete, so that any graph conforms, and then loses some
// of the edges that this graph does not use.
Schema random_written_schema(oracle::Generator& random, const Graph& graph) {
  const int states = 1 + random.below(4);
  const Lines tests = random.pick<Lines>(
      {{"a", "b", "other"}, {"ab & even", "ab & !even", "other"}, {"nav", "!nav & a", "other"}});
  WrittenSchema written{"s0", random.one_in(3) ? "down" : "", {}};
  for (int state = 0; state < states; ++state) {
    for (const std::string& test : tests)
      written.edges.push_back(
          {fmt::format("s{}", state), test, fmt::format("s{}", random.below(states))});
  }
  for (int tries = 0; tries < 6; ++tries) {
    WrittenSchema smaller = written;
    smaller.edges.erase(smaller.edges.begin() +
                        random.below(static_cast<int>(smaller.edges.size())));
    if (!smaller.edges.empty() &&
        message_of<Error>([&] { check_schema("written", smaller, graph); }) == "nothing thrown")
      written = smaller;
  }
  return check_schema("written", written, graph);
}

int disagreements(unsigned seed, bool with_published_and_rule) {
  oracle::Generator random(seed);
  int count = 0;
  for (int round = 0; round < 80; ++round) {
    oracle::Graph graph = random.graph();
    for (oracle::Page& page : graph.pages) page.words.clear();
    Site site = site_in_memory(graph, oracle_definitions());
    site.schemas.push_back(random_written_schema(random, site.graph));
    for (Schema& schema : site.schemas)
      schema.overlaps = with_published_and_rule ? disjoint_extents(schema) : schema.overlaps;
    for (int i = 0; i < 12; ++i) {
      const testing::AssertionResult agreed =
          all_plans_agree(site, graph, random.query(graph), i % 3 == 0 ? "" : "written");
      count += agreed ? 0 : 1;
      EXPECT_TRUE(with_published_and_rule || agreed) << agreed.message();
    }
  }
  return count;
}

TEST(SchemaAgreement, HoldsUnderWrittenSchemas) {
  for (const unsigned seed : {1, 2}) EXPECT_EQ(disagreements(seed, false), 0);
}

TEST(SchemaAgreement, FailsUnderThePublishedAndRule) { EXPECT_GT(disagreements(1, true), 0); }

// Every query of one path of up to two operators, and of two paths of one step or loop each.
std::vector<oracle::Query> small_queries() {
  using namespace oracle;
  const std::vector<oracle::Path> atoms{step(label("a")), step(label("b")), any_run(),
                                        inverse(step(label("a")))};
  std::vector<oracle::Query> queries;
  for (const oracle::Path& first : atoms) {
    for (const oracle::Path& second : atoms) {
      for (const oracle::Path& path : {sequence(first, second), choice(first, second)}) {
        for (const oracle::Path& whole : {path, repeat(path, 0, -1)})
          queries.push_back({{"x"}, {path_condition(whole, "x", "DB")}});
      }
      for (const auto& [target, source] :
           {std::pair("x", "DB"), {"y", "x"}, {"x", "y"}, {"x", "x"}}) {
        queries.push_back(
            {{"x"}, {path_condition(first, "x", "DB"), path_condition(second, target, source)}});
      }
    }
  }
  return queries;
}

class EverySmallGraph : public testing::TestWithParam<unsigned> {};

// The 256 graphs on two pages and two labels, in four shares.
TEST_P(EverySmallGraph, AgreesOnEverySmallQuery) {
  const std::vector<oracle::Query> queries = small_queries();
  for (unsigned links = GetParam(); links < 256; links += 4) {
    oracle::Graph graph{.pages = std::vector<oracle::Page>(2), .roots = {0}};
    for (int bit = 0; bit < 8; ++bit) {
      if ((links >> bit & 1) != 0)
        graph.links.push_back({bit & 1, bit >> 1 & 1, bit < 4 ? "a" : "b"});
    }
    const Site site = site_in_memory(graph, oracle_definitions());
    for (const oracle::Query& query : queries) ASSERT_TRUE(all_plans_agree(site, graph, query));
  }
}

INSTANTIATE_TEST_SUITE_P(Shares, EverySmallGraph, testing::Range(0U, 4U));

}  // namespace
}  // namespace sitepath
