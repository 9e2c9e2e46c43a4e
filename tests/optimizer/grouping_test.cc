// Counts, orders and limits: what they mean, what they refuse, and the work that they take.
#include <fmt/core.h>

#include "optimizer/explanation.h"
#include "tests/support/crawl_test.h"
#include "tests/support/sites.h"

namespace sitepath {
namespace {

TEST(Grouping, CountsByGroupAndForEachRow) {
  const Site site = site_of("r a x, r b x, r a y, x a y, x a z");
  EXPECT_THAT(ask(site, "select q, count(p) where _.q in p order by count(p) desc limit 2"),
              ElementsAre("y 2", "x 1"));
  EXPECT_THAT(ask(site, "select p, count(q where _.q in p) where *.p in DB"),
              ElementsAre("r 2", "x 2", "y 0", "z 0"));
  EXPECT_THAT(ask(site, "select p where count(q where _.p in q) < 2"), ElementsAre("r", "x", "z"));
  EXPECT_THAT(ask(site, "select count(p), count(q), count($L) where $L.q in p"),
              ElementsAre("2 3 2"));
  EXPECT_THAT(ask(site, "select p.depth, count(p) where *.p in DB order by p.depth desc"),
              ElementsAre("2 1", "1 2", "0 1"));
  EXPECT_THAT(ask(site, "select count(p) where b.b.p in DB"), ElementsAre("0"));
  EXPECT_THAT(ask(site, "select p, count(p) where b.b.p in DB"), IsEmpty());
  EXPECT_THAT(ask(site, "_+ order by p.inlinks desc limit 2"), ElementsAre("x", "y"));
}

TEST(Grouping, ItsWordsAreNotReserved) {
  const Site site = site_of("r count x, x order y, y limit z, z by desc, r asc z");
  EXPECT_THAT(ask(site, "count.order.limit.by"), ElementsAre("desc"));
  EXPECT_THAT(
      ask(site, "select count, limit where count.count in DB, order.limit in count limit 1"),
      ElementsAre("x y"));
  EXPECT_THAT(ask(site, "select desc where _.desc in order order by order desc, desc desc limit 2"),
              ElementsAre("desc", "z"));
  EXPECT_THAT(
      ask(site, "select count(count) where _.count in by via limit order by count(count) asc"),
      ElementsAre("1"));
}

TEST(Grouping, AMistakeIsNamed) {
  const Site site = site_of("r a x");
  const auto refusal = [&](std::string_view query) {
    return message_of<InputError>([&] { run_query(site, query); });
  };
  EXPECT_THAT(refusal("select p where a.p in DB order by q"),
              HasSubstr("no variable 'q' to order by"));
  EXPECT_THAT(refusal("select p where a.p in DB limit 1 order by p"),
              HasSubstr("goes before 'limit'"));
  EXPECT_THAT(refusal("select p where a.p in DB limit -1"), HasSubstr("a whole number"));
  EXPECT_THAT(refusal("select count(*) where a.p in DB"), HasSubstr("as in count(p)"));
  EXPECT_THAT(refusal("select count(p.title) where a.p in DB"),
              HasSubstr("only a variable can be counted"));
  EXPECT_THAT(refusal("select p where count(p) > 1"), HasSubstr("conditions of its own"));
  EXPECT_THAT(refusal("select p where count(q where a.q in p) like 1"),
              HasSubstr("a comparison of the count"));
  EXPECT_THAT(refusal("select (select q where a.q in p limit 1) where a.p in DB"),
              HasSubstr("a subquery has no order or limit"));
}

// The pairs would be 9 million, and more than the memory allows.
TEST(Grouping, MakesNoRowsThatItOnlyCounts) {
  constexpr size_t kPages = 3000;
  std::string edges;
  for (size_t i = 0; i < kPages; ++i) edges += fmt::format("{} a {},", i, (i + 1) % kPages);
  const Site site = site_of(edges);
  const auto visits_for = [&](std::string_view query, const std::string& first_row) {
    const Answer answer = run_query(site, query, {.memory_bytes = 4'000'000});
    EXPECT_EQ(rows_of(answer).at(0), first_row);
    return answer.work[0].visits;
  };
  EXPECT_LE(visits_for("select count(p), count(q) where a*.q in p", "3000 3000"), 4 * kPages);
  EXPECT_LE(visits_for("select p.inlinks, count(q) where a*.q in p", "1 3000"), 4 * kPages);
  EXPECT_LE(visits_for("select q, count(p) where a.q in p order by count(p) desc limit 10", "0 1"),
            6 * kPages);
  EXPECT_LE(visits_for("select p where count(q where a.q in p, q.outlinks > 0) = 1", "0"),
            6 * kPages);
}

TEST(Grouping, TakesTheSizeOfEverySectionFromTheTree) {
  oracle::Graph chain{.pages = std::vector<oracle::Page>(30), .roots = {0}};
  for (int page = 1; page < chain.size(); ++page) {
    chain.links.push_back({page - 1, page, "a"});
    chain.tree.push_back({page - 1, page, "a", false, true});
    chain.pages[page].status = page % 2 == 0 ? 200 : 404;
  }
  const Scratch scratch;
  const Site site = stored_site_with_tree(chain, oracle_definitions(), scratch.path("site.db"));
  for (const char* query : {"select s, count(p where _+.p in s via tree) where s.status > 0",
                            "select s, count(p) where *.p in s via tree, p.status = 404"}) {
    const Answer naive = run_query(site, query, {.plan = {Technique::kNaive}});
    const Answer sized = run_query(site, query);
    EXPECT_EQ(rows_of(sized), rows_of(naive));
    EXPECT_GT(naive.work[0].visits, 400);
    EXPECT_LT(sized.work[0].visits, 130);
    EXPECT_THAT(explain(site, query, {}).notes, Contains(HasSubstr("the size of its branch")));
  }
}

using PageFieldsTest = CrawlTest;

TEST_F(PageFieldsTest, SayWhatAPageSaysOfItself) {
  const std::string home =
      "<html lang=en-GB><title>T</title><meta name=Description content=' A  garden '><link "
      "rel=canonical href=/>"
      "<nav>Not these</nav><h1>Two words</h1><p>and <a href=a>three</a> <a href=f.pdf>more</a>";
  server.page("/", home);
  server.page("/a", "<meta name=robots content=noindex>Hidden words");
  server.on("/f.pdf", Reply{"%PDF-", 200, "application/pdf"});
  server.on("/sitemap.xml", Reply{server.url("/"), 200, "text/plain"});
  crawl();
  EXPECT_THAT(
      query("select p, p.canonical, p.noindex, p.in_sitemap, p.description, p.heading, p.lang, "
            "p.words, p.bytes where *.p in DB"),
      ElementsAre(fmt::format("/\t/\tfalse\ttrue\tA garden\tTwo words\ten-GB\t5\t{}", home.size()),
                  "/a\t\ttrue\tfalse\t\t\t\t2\t46", "/f.pdf\t\tfalse\tfalse\t\t\t\t\t5"));
  EXPECT_THAT(query("select p where p.canonical = \"/\", p.in_sitemap = true, p.lang like \"en*\""),
              ElementsAre("/"));
  EXPECT_THAT(query("select p where p.words >= 0 order by p.bytes limit 1"), ElementsAre("/a"));
  shell("gzip -dc " SITEPATH_SOURCE "/tests/graph/format-1.db.gz >old.db");
  EXPECT_THAT(fails(2, "query '_ order by p.words' --db old.db"),
              HasSubstr("did not record the field 'words'; crawl again"));
  EXPECT_EQ(rows("query 'select count(p) where *.p in DB' --db old.db"),
            lines_of(ok("query '*' --count --db old.db")));
}

TEST_F(ProgramTest, CountsWorkInRulesAndDiffAndAreRefusedWhereNothingCanBeProved) {
  ok("import " + scratch.write("edges.tsv", "r\ta\tx\n"));
  ok("import " + scratch.write("edges.tsv", "r\ta\tx\nr\ta\ty\n"));
  EXPECT_THAT(rows("diff 'select count(p) where a.p in DB'"),
              ElementsAre("removed\t1", "added\t2"));
  scratch.write(
      "job.toml",
      "[[check]]\nquery = 'select p, count(q where _.q in p) where count(q where _.q in p) > 1'");
  EXPECT_THAT(run("check --config job.toml").out, HasSubstr("r  2"));
  for (const std::string query :
       {"select count(p) where a.p in DB", "select p where count(q where a.q in p) > 1",
        "a limit 1", "a order by p"}) {
    EXPECT_THAT(fails(2, "compare a '" + query + "'"),
                HasSubstr("not about count, order by or limit"));
    EXPECT_THAT(fails(2, "rewrite --view v=a '" + query + "'"),
                HasSubstr("only a path can stand here"));
  }
}

}  // namespace
}  // namespace sitepath
