#include <fmt/core.h>

#include <set>

#include "base/sorted.h"
#include "schema/inference.h"
#include "tests/support/crawl_test.h"
#include "tests/support/paper_sites.h"

namespace sitepath {
namespace {

bool is_deterministic(const Schema& schema) {
  std::set<std::pair<NodeId, ClassId>> leaving;
  for (const NodeId state : Ids<NodeId>(schema.size()))
    schema.edges.for_each_out(
        state, [&](LinkId, NodeId, ClassId label) { leaving.emplace(state, label); });
  return leaving.size() == schema.edges.link_count();
}

// Inference ends in fit_schema(), which throws unless the graph conforms.
TEST(Inference, IsDeterministicConformingAndWithinItsBudget) {
  oracle::Generator random(5);
  for (int round = 0; round < 300; ++round) {
    const Site site = site_in_memory(random.graph(30), oracle_definitions());
    const size_t budget = 1 + random.below(25);
    const Schema schema = infer_schema("s", round % 2 == 0 ? "" : "down", site.graph, budget);
    EXPECT_LE(schema.size(), budget);
    EXPECT_TRUE(is_deterministic(schema));
  }
}

TEST(Inference, EndsOnAGraphWhoseDataGuideIsExponential) {
  std::string edges = "0 a 0, 0 b 0, 0 a 1";
  for (int i = 1; i < 60; ++i) edges += fmt::format(", {0} a {1}, {0} b {1}", i, i + 1);
  const Site site = site_of(edges);
  EXPECT_LE(site.schema("all").size(), kDefaultStateBudget);
  EXPECT_EQ(ask(site, "*.a.b{59}", Technique::kExtents), ask(site, "*.a.b{59}", Technique::kNaive));
}

TEST(Inference, NamesStatesAfterTheirLabels) {
  const Site site = site_of("1 Guide 2, 1 Guide 3, 1 Blog 4, 4 Guide 2");
  Lines names;
  for (size_t state = 0; state < site.schema("all").size(); ++state)
    names.emplace_back(site.schema("all").state_names[state]);
  EXPECT_THAT(names, UnorderedElementsAre("root", "Guide", "Blog", "Guide from Blog"));
  EXPECT_EQ(site.schema("all").state("Blog/Guide"), site.schema("all").state("Guide from Blog"));
}

class SchemaCommand : public ProgramTest {
 protected:
  void SetUp() override {
    scratch.write("edges.tsv", "r\ta\tm\nm\ta\tn\nr\tb\tn\nn\tc\tx\n");
    ok("import edges.tsv");
  }
  std::string add(int status, const std::string& edges) {
    scratch.write("mine.toml", "root = 's1'\nedges = [\n" + edges + "]");
    return fails(status, "schema add mine.toml");
  }
};

TEST_F(SchemaCommand, NamesTheEdgesThatClash) {
  EXPECT_THAT(
      add(2, "['s1', 'a', 's2'],\n['s1', 'a | b', 's3']"),
      HasSubstr("s1 -a-> s2 (line 3) and s1 -a | b-> s3 (line 4) both take the link \"a\" to n"));
  EXPECT_THAT(add(2, "['s1', 'aa', 's2']"), HasSubstr("did you mean 'a'"));
  EXPECT_THAT(add(2, "['s1', 's2']"), HasSubstr("mine.toml:3: an edge is written"));
}

TEST_F(SchemaCommand, ShowsAShortestPathThatBreaksASchema) {
  EXPECT_THAT(add(1, "['s1', 'a', 's1'], ['s1', 'b', 's2']"),
              HasSubstr("no edge of state s2 takes the last link of\n  r -[b]-> n -[c]-> x"));
  EXPECT_EQ(rows("schema list").size(), 2);
}

TEST_F(SchemaCommand, ChecksAWrittenSchemaAgainAfterEachCrawl) {
  add(0, "['s1', 'other', 's1'], ['s1', 'url = \"x\"', 's2']");
  EXPECT_THAT(rows("schema extents mine"), ElementsAre("s1\tm", "s1\tn", "s1\tr", "s2\tx"));
  EXPECT_THAT(ok("query '*.[url = \"x\"]' --plan extents --schema mine --format json"),
              HasSubstr(R"([["x"]],"stats":{"plan":"extents","edges":0)"));
  scratch.write("more.tsv", "r\ta\tx\nx\ta\ty\n");
  EXPECT_THAT(fails(0, "import more.tsv --quiet"), HasSubstr("the schema 'mine' is not in use"));
  EXPECT_THAT(fails(2, "query a --schema mine"), HasSubstr("does not conform"));
  EXPECT_THAT(rows("query a.a --plan prune"), ElementsAre("y"));
  ok("import edges.tsv");
  EXPECT_THAT(rows("schema list"), Contains(testing::MatchesRegex("mine\twritten\t\t2\t.*\tok")));
  ok("schema drop mine");
  EXPECT_THAT(fails(2, "schema show mine"), HasSubstr("no schema 'mine'"));
}

TEST_F(SchemaCommand, ShowsASchemaInEveryForm) {
  add(0, "['s1', 'a | b', 's1'], ['s1', 'c', 'the \"end\"']");
  EXPECT_THAT(
      ok("schema show mine"),
      HasSubstr("s1  3 pages  r m n\n  -[a | b]-> s1  (3 links)\n  -[c]-> the \"end\"  (1 link)"));
  EXPECT_THAT(ok("schema show mine --format json"),
              HasSubstr(R"({"name":"s1","pages":3,"examples":["r","m","n"]})"));
  EXPECT_THAT(ok("schema show mine --format svg"), HasSubstr("the &quot;end&quot;</text>"));
  EXPECT_THAT(shell("PATH=$(dirname $(which sitepath)) sitepath schema show --format svg").err,
              HasSubstr("Graphviz"));
  ok("schema infer tiny --states 2");
  EXPECT_THAT(ok("schema show tiny --format dot"),
              testing::AllOf(HasSubstr("s1 ["), Not(HasSubstr("s2 ["))));
}

}  // namespace
}  // namespace sitepath
