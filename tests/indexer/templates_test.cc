#include <fmt/core.h>

#include <array>
#include <utility>

#include "base/ascii.h"
#include "indexer/index_builder.h"
#include "tests/support/program.h"
#include "tests/support/sites.h"

namespace sitepath {
namespace {

Site indexed(std::string_view edges, const std::string& index_template) {
  Site site = site_of(edges);
  site.indexes = {build_index({"t", index_template}, site.graph)};
  return site;
}

uint64_t links_followed(const Site& site, const std::string& query) {
  const Answer answer = run_query(site, query, {.plan = {Technique::kIndex}});
  EXPECT_EQ(rows_of(answer), ask(site, query, Technique::kNaive)) << query;
  EXPECT_GT(answer.count, 0) << query;
  return answer.stats.edges;
}

TEST(MiloSuciu, Example52AnswersAnyPathBelowAMenu) {
  const Site site = indexed(
      "r City c, c Restaurant x, x Info i, i Menu m, m Dinner d, d Fish f, m Lunch l, c Museum u, "
      "u Menu v, v Lunch w",
      "*.Restaurant.*.Menu x <path> y");
  EXPECT_EQ(links_followed(
                site, "select x, y where *.Restaurant.*.Menu.x in DB, (Lunch | _.Fish).y in x"),
            0);
  EXPECT_EQ(links_followed(site, "*.Restaurant.*.Menu.Dinner.*"), 0);
  EXPECT_GT(links_followed(site, "*.Menu.Lunch"), 0);
}

TEST(MiloSuciu, Example54AnswersAQueryThatIsNoInstance) {
  const Site site = indexed("1 A 2, 2 B 3, 3 A 4, 2 C 5, 4 C 6, 3 C 7", "<path> x (B.A)* y C z");
  EXPECT_EQ(links_followed(site, "select y, z where (A.B)*.A.y in DB, C.z in y"), 0);
}

TEST(MiloSuciu, Example55ReplacesAPrefix) {
  const Site site = indexed("1 A 2, 2 B 3, 3 C 4, 4 D 5, 5 E 6", "A x B y C z");
  EXPECT_EQ(
      links_followed(site, "select x, y, u, v where A.x in DB, B.y in x, C.D.u in y, E.v in u"), 2);
}

TEST(PrefixReplacement, SplitsAPathThatIsNotWrittenThatWay) {
  EXPECT_EQ(links_followed(indexed("1 a 2, 2 b 3, 2 c 4, 3 a 5", "a x <path> y"), "a.c | (a.b)+.a"),
            0);
  EXPECT_EQ(links_followed(indexed("1 a 2, 2 b 3, 3 c 4", "<link> x <link> y"), "a.b.c"), 1);
  EXPECT_EQ(links_followed(indexed("1 a 2, 2 b 3, 4 c 3", "<path> x"), "a.b.^c"), 1);
}

TEST(TwoIndex, AnswersPairsWithoutARoot) {
  const Site site = indexed("1 a 2, 2 b 3, 3 a 1, 2 a 4", "* x <path> y");
  EXPECT_EQ(links_followed(site, "select x, y where (a.b)*.y in x"), 0);
  EXPECT_EQ(links_followed(site, "select x where a.b.a.x in x"), 0);
}

// Builds a random template together with a query that instantiates it.
struct Instance {
  std::string index_template;
  oracle::Query query;

  Instance(oracle::Generator& random, const oracle::Test& via) {
    std::string source = "DB";
    for (const std::string& variable : Lines{"x", "y", "z"}) {
      const int kind = random.below(3);
      const oracle::Path path = kind == 2 ? oracle::step(random.test()) : random.path(2);
      index_template += Lines{path.text, "<path>", "<link>"}[kind] + " " + variable + " ";
      query.conditions.push_back(
          oracle::path_condition(path, variable, std::exchange(source, variable), via));
      query.items.push_back(variable);
      if (random.one_in(3)) break;
    }
  }
};

TEST(TemplateIndex, AnswersItsInstancesWithoutALinkAndOtherQueriesRightly) {
  oracle::Generator plain(1, {.inverse = false, .variables = false, .comparisons = false});
  oracle::Generator random(2);
  for (int round = 0; round < 300 && !HasFailure(); ++round) {
    const Scratch scratch;
    const oracle::Graph graph = random.graph();
    const oracle::Test via = plain.via();
    const Instance instance(plain, via);
    SCOPED_TRACE(instance.index_template + "via " + via.text);
    Site site = stored_site(graph,
                            oracle_definitions({IndexDefinition{"t", instance.index_template,
                                                                via.text, 0, round % 3 == 0}}),
                            scratch.path("db"));
    std::erase_if(site.indexes, [](const Index& index) { return index.name != "t"; });
    EXPECT_TRUE(all_plans_agree(site, graph, instance.query));
    EXPECT_EQ(run_query(site, instance.query.text(), {.plan = {Technique::kIndex}}).stats.edges, 0)
        << instance.query.text() << describe(graph);
    for (int i = 0; i < 3; ++i) EXPECT_TRUE(all_plans_agree(site, graph, random.query(graph)));
  }
}

TEST(TemplateIndex, StaysRightWhenCutDownToABudget) {
  oracle::Generator random(4, {.variables = false});
  std::array<int, 2> cuts{};
  for (int round = 0; round < 400 && !HasFailure(); ++round) {
    const oracle::Graph graph = random.graph(10);
    Site site = site_in_memory(graph, oracle_definitions());
    IndexRequest request{"t", random.pick<std::string>({"<path> x", "* x <path> y",
                                                        "<path> x <link> y", "a* x <path> y"})};
    const auto entries = [](const Index& index) {
      return index.size().nodes + index.size().edges + index.size().extent_entries;
    };
    request.budget = entries(build_index(request, site.graph)) * (5 + random.below(5)) / 10;
    if (message_of<BudgetSpent>([&] { site.indexes = {build_index(request, site.graph)}; }) !=
        "nothing thrown")
      continue;
    EXPECT_LE(entries(site.indexes[0]), request.budget);
    for (const NodeCuts cut : site.indexes[0].levels.back().cuts.all()) {
      cuts[0] += cut.points_to_data ? 1 : 0;
      cuts[1] += cut.extent_dropped ? 1 : 0;
    }
    const oracle::Path first = random.path();
    EXPECT_TRUE(all_plans_agree(site, graph,
                                {{"x", "y"},
                                 {oracle::path_condition(first, "x", "DB"),
                                  oracle::path_condition(random.path(), "y", "x")}}));
  }
  EXPECT_THAT(cuts, testing::Each(testing::Gt(50)));
}

class IndexCommand : public ProgramTest {
 protected:
  // One cycle with irregular chords, so that no two pages are alike.
  void import_ring(int pages) {
    std::string edges;
    for (int i = 0; i < pages; ++i)
      edges += fmt::format("{0}\ta\t{1}\n{0}\tb\t{2}\n", i, (i + 1) % pages, (7 * i + 3) % pages);
    scratch.write("edges.tsv", edges);
    summary = fails(0, "import edges.tsv");
  }
  std::string summary;
};

TEST_F(IndexCommand, AddsListsRebuildsAndDrops) {
  import_ring(5);
  ok("index add 'a x <link> y' --name next");
  EXPECT_THAT(rows("index list"), Contains("next\ta x <link> y\t\t4\t2\t4\t0\tok"));
  EXPECT_THAT(ok("explain a.b --plan index --analyze"),
              testing::ContainsRegex("index 'next'.*Actual: +1 row; plan index followed 0 links"));
  scratch.write("edges.tsv", "0\ta\t1\n1\ta\t2\n");
  ok("import edges.tsv");
  EXPECT_THAT(rows("index list"), Contains("next\ta x <link> y\t\t3\t1\t3\t0\tok"));
  ok("index drop next");
  EXPECT_THAT(fails(2, "index drop next"), HasSubstr("no index 'next'"));
  EXPECT_THAT(fails(2, "index add '<path>'"), HasSubstr("expected a variable"));
  EXPECT_THAT(fails(2, "index add 'c x'"), HasSubstr("no label 'c'"));
}

TEST_F(IndexCommand, RefusesWhatCannotFitAndSkipsWhatWouldNotPay) {
  import_ring(20'000);
  EXPECT_THAT(summary, HasSubstr("skipped  the index 'all': with 20,000 nodes for 20,000 pages"));
  EXPECT_THAT(fails(3, "index add '* x <path> y'"),
              testing::ContainsRegex("about 1,[0-9,]+ entries.*--via down"));
}

TEST_F(IndexCommand, KeepsADefaultIndexOfASmallPartOfTheGraph) {
  // The root reaches a chain of 300 nodes, no two of which are alike, and none of the 400 others.
  std::string edges;
  for (int node = 0; node < 700; ++node) {
    if (node != 299) edges += fmt::format("{}\ta\t{}\n", node, node + 1);
  }
  scratch.write("edges.tsv", edges);
  ok("import edges.tsv --root 0");
  EXPECT_THAT(rows("index list"), Contains(testing::StartsWith("all\t<path> x\t\t300\t")));
}

}  // namespace
}  // namespace sitepath
