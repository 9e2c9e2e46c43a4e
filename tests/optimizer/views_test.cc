#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "base/ascii.h"
#include "optimizer/views/rewrite_report.h"
#include "query/compile.h"
#include "query/inclusion.h"
#include "query/parser.h"
#include "tests/support/paper_sites.h"
#include "tests/support/program.h"

namespace sitepath {
namespace {

TEST(Calvanese, Example1) {
  const RewriteReport report = rewrite_path({"a*", {{"e", "a*"}}});
  EXPECT_EQ(report.rewriting, "e*");
  EXPECT_TRUE(report.is_exact);
}

TEST(Calvanese, Example2) {
  RewriteRequest request{"a.(b.a|c)*", {{"e1", "a"}, {"e2", "a.c*.b"}, {"e3", "c"}}};
  EXPECT_EQ(rewrite_path(request).rewriting, "e2*.e1.e3*");
  EXPECT_TRUE(rewrite_path(request).is_exact);
  request.views.pop_back();
  const RewriteReport report = rewrite_path(request);
  EXPECT_EQ(report.rewriting, "e2*.e1");
  EXPECT_FALSE(report.is_exact);
  EXPECT_EQ(report.missed, "a.c");
}

TEST(Calvanese, Example3) {
  const RewriteReport report = rewrite_path({"a.(b|c)", {{"q1", "a"}, {"q2", "b"}}});
  EXPECT_EQ(report.rewriting, "q1.q2");
  EXPECT_FALSE(report.is_exact);
  ASSERT_EQ(report.added.size(), 1);
  EXPECT_EQ(report.added[0].path, "c");
  EXPECT_EQ(report.partial, "q1.(q2 | c)");
}

TEST(Rewriting, UsesWhatIsKnownOfTheLabels) {
  const Site site = figure_3();
  EXPECT_EQ(rewrite_path({"Org", {{"v", "Dept"}}}).rewriting, std::nullopt);
  const RewriteReport report = rewrite_path({"Org", {{"v", "Dept"}}, &site.graph});
  EXPECT_EQ(report.rewriting, "v");
  EXPECT_EQ(report.missed, "Club");
  // One wider label is preferred to two constants.
  EXPECT_EQ(rewrite_path({"(Dept | Club).Project", {{"v", "Project"}}, &site.graph}).partial,
            "Org.v");
}

// A chain that spells a word, so that the oracle can say whether a path accepts it.
bool accepts(const oracle::Path& path, const std::string& word) {
  oracle::Graph chain{.pages = std::vector<oracle::Page>(word.size() + 1)};
  for (int i = 0; i + 1 < chain.size(); ++i) chain.links.push_back({i, i + 1, word.substr(i, 1)});
  return (path.pairs(chain, oracle::any_link(), {})[0] >> word.size() & 1) != 0;
}

Lines words_over(const std::string& letters, size_t longest) {
  Lines words{""};
  for (size_t i = 0; words[i].size() < longest; ++i) {
    for (const char letter : letters) words.push_back(words[i] + letter);
  }
  return words;
}

oracle::Path path_over_ab(oracle::Generator& random, int depth, bool may_loop) {
  using namespace oracle;
  if (depth == 0 || random.one_in(4)) return step(label(random.one_in(2) ? "a" : "b"));
  const oracle::Path first = path_over_ab(random, depth - 1, may_loop);
  if (random.one_in(3)) return repeat(first, 0, may_loop ? -1 : 1);
  return (random.one_in(2) ? choice : sequence)(first, path_over_ab(random, depth - 1, may_loop));
}

// The views are finite here, so the oracle can list all that a word over them stands for.
TEST(Rewriting, HoldsExactlyTheShortWordsThatStayWithinTheQuery) {
  oracle::Generator random(6);
  int members = 0;
  for (int round = 0; round < 150 && !HasFailure(); ++round) {
    const oracle::Path query = path_over_ab(random, 3, true);
    std::map<char, Lines> expansions;
    RewriteRequest request{query.text, {}};
    for (const char name : {'u', 'v'}) {
      const oracle::Path view = path_over_ab(random, 1, false);
      request.views.push_back({{name}, view.text});
      std::ranges::copy_if(words_over("ab", 2), std::back_inserter(expansions[name]),
                           [&](const std::string& word) { return accepts(view, word); });
    }
    const std::string rewriting = rewrite_path(request).rewriting.value_or("!_");
    for (const std::string& word : words_over("uv", 3)) {
      Lines paths{""};
      std::string edges;
      for (size_t i = 0; i < word.size(); ++i) {
        edges += fmt::format("{} {} {},", i, word[i], i + 1);
        for (const std::string& start : std::exchange(paths, {})) {
          for (const std::string& more : expansions[word[i]]) paths.push_back(start + more);
        }
      }
      const bool is_within =
          std::ranges::all_of(paths, [&](const std::string& path) { return accepts(query, path); });
      const Lines ends = ask(site_of(edges + "0 w x, x u x, x v x"), rewriting, Technique::kNaive);
      EXPECT_EQ(std::ranges::count(ends, std::to_string(word.size())) == 1, is_within)
          << query.text << " as " << rewriting << " on " << word;
      members += is_within ? 1 : 0;
    }
  }
  EXPECT_GT(members, 150);
}

TEST(ViewPlans, AgreeWithTheOracle) {
  oracle::Generator random(8, {.variables = false});
  int used = 0;
  for (int round = 0; round < 300 && !HasFailure(); ++round) {
    const oracle::Graph graph = random.graph();
    const oracle::Path first = random.path(2);
    const oracle::Path second = random.path(1);
    const Site site = site_in_memory(graph, oracle_definitions({ViewDefinition{"u", first.text},
                                                                ViewDefinition{"v", second.text}}));
    const oracle::Path path =
        oracle::sequence(random.one_in(2) ? first : oracle::repeat(first, 0, -1),
                         random.one_in(2) ? second : random.path(1));
    const oracle::Query query{{"x", "y"},
                              {oracle::path_condition(path, "y", random.one_in(2) ? "x" : "DB")}};
    EXPECT_TRUE(all_plans_agree(site, graph, query)) << first.text << " and " << second.text;
    used +=
        run_query(site, query.text(), {.plan = {Technique::kViews}}).stats.plan == Technique::kViews
            ? 1
            : 0;
  }
  EXPECT_GT(used, 100);
}

using ViewCommand = ProgramTest;

TEST_F(ViewCommand, AnswersFromExactAndPartialRewritingsAndIsRefreshed) {
  scratch.write("edges.tsv", "1\ta\t2\n2\tb\t3\n3\ta\t4\n4\tb\t5\n5\tc\t6\n");
  ok("import edges.tsv");
  ok("view add ab a.b");
  EXPECT_THAT(ok("query '(a.b)+' --plan views --format json"),
              HasSubstr(R"([["3"],["5"]],"stats":{"plan":"views","edges":0,"summary_edges":2)"));
  EXPECT_THAT(ok("query '(a.b)+.c' --plan views --format json"),
              HasSubstr(R"([["6"]],"stats":{"plan":"views","edges":1,)"));
  EXPECT_THAT(rows("query 'a.b | a' --plan views"), ElementsAre("2", "3"));
  EXPECT_THAT(ok("rewrite '(a.b)*' --db site.db --format json"),
              HasSubstr(R"({"rewriting":"ab*","exact":true})"));
  scratch.write("edges.tsv", "1\ta\t2\n2\tb\t9\n");
  ok("import edges.tsv");
  EXPECT_THAT(rows("view list"), ElementsAre("ab\ta.b\t1\tok"));
  EXPECT_THAT(fails(3, "view add all '*' --budget 3"), HasSubstr("the budget is 3 pairs"));
  EXPECT_THAT(fails(2, "view add bad '$L'"), HasSubstr("a label variable cannot be used here"));
  ok("view drop ab");
  EXPECT_THAT(rows("view list"), IsEmpty());
}

}  // namespace
}  // namespace sitepath
