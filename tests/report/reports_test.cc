#include "report/reports.h"

#include <nlohmann/json.hpp>

#include "graph/store/format.h"
#include "tests/support/crawl_test.h"

namespace sitepath {
namespace {

using testing::StartsWith;

class Reports : public CrawlTest {
 protected:
  void SetUp() override {
    server.page("/",
                "<title>Home</title><a href=/a>A</a><a href=/b>B</a><a href=/old>Old</a>"
                "<a href=/loop>Loop</a><a href=/private>Private</a><a href='http://[x'>Bad</a>");
    server.page("/a",
                "<title>Same</title><a href=/gone>Lost</a><a href=/deep>Deep</a><a href=/b>B</a>");
    server.page("/b", "<title>Same</title><a href=/>Home</a>");
    server.page("/deep", "<title>Deep</title>An end. <a href=https://example.org/>Out</a>");
    server.page("/twin", "<title>Deep</title>An end. <a href=https://example.org/>Out</a>");
    server.on("/old", Reply::redirect("/older"));
    server.on("/older", Reply::redirect("/b", 302));
    server.on("/loop", Reply::redirect("/round"));
    server.on("/round", Reply::redirect("/loop"));
    server.on("/robots.txt",
              Reply{"User-agent: *\nDisallow: /private\nSitemap: " + server.url("/map"), 200,
                    "text/plain"});
    server.on("/map", Reply{"<urlset><url><loc>" + server.url("/twin") + "</loc></url><url><loc>" +
                                server.url("/listed") + "</loc></url></urlset>",
                            200, "application/xml"});
    crawl();
  }

  Lines report(const std::string& kind) const { return local(rows("report " + kind)); }
};

TEST_F(Reports, BrokenHasTheLinkingPagesAndTexts) {
  EXPECT_THAT(report("broken"), ElementsAre("/gone\t404\t/a\tLost\t", "/listed\t404\t\t\t",
                                            testing::MatchesRegex("/loop\t.*\t/\tLoop\t.*loop")));
}

TEST_F(Reports, RedirectsShowChainsAndLoops) {
  EXPECT_THAT(report("redirects"),
              ElementsAre("/old\tchain\t2\t/b\t200\t/old -[301]-> /older -[302]-> /b",
                          "/loop\tloop\t2\t\t\t/loop -[301]-> /round -[301]-> /loop"));
}

TEST_F(Reports, FindOrphansDepthsDeadEndsDuplicatesAndWhatWasSkipped) {
  EXPECT_THAT(report("orphans"), ElementsAre("/twin\tDeep"));
  EXPECT_THAT(report("depth"), ElementsAre("0\t1\t/", "1\t2\t/a", "2\t1\t/deep"));
  EXPECT_THAT(report("dead-ends"), ElementsAre("/deep\tDeep", "/twin\tDeep"));
  EXPECT_THAT(
      report("duplicates"),
      ElementsAre(testing::MatchesRegex("content\t.*\t2\t/deep\t"),
                  testing::MatchesRegex("content\t.*\t2\t/twin\t"), "title\tDeep\t2\t/deep\t",
                  "title\tDeep\t2\t/twin\t", "title\tSame\t2\t/a\t", "title\tSame\t2\t/b\t"));
  EXPECT_THAT(report("skipped"), Contains("invalid-link\t/\thttp://[x"));
  EXPECT_THAT(report("skipped"), Contains(StartsWith("robots\t/private")));
  EXPECT_THAT(report("top --by inlinks --limit 1"), ElementsAre(StartsWith("/b\tSame\t3\t")));
}

TEST_F(Reports, ALoopOfRefreshesIsBrokenAndNoPage) {
  server.page("/loop", "<meta http-equiv=refresh content='0; url=/round'>");
  server.page("/round", "<meta http-equiv=refresh content='0; url=/loop'>");
  crawl();
  EXPECT_THAT(report("broken"), Contains(StartsWith("/loop\t")));
  EXPECT_THAT(report("dead-ends"), ElementsAre("/deep\tDeep", "/twin\tDeep"));
  EXPECT_THAT(report("orphans"), ElementsAre("/twin\tDeep"));
}

TEST_F(Reports, PrintTheQueryThatGivesTheirRows) {
  for (const std::string kind : {"orphans", "dead-ends"})
    EXPECT_EQ(local(rows("query \"$(sitepath report " + kind + " --query)\"")), report(kind));
}

TEST_F(Reports, NameOnlyPageColumnsThatTheyHave) {
  const Site site = load_site(open_for_reading(scratch.path("site.db")));
  for (const Report& each : reports())
    EXPECT_THAT(each.rows(site).columns(), testing::IsSupersetOf(each.page_columns)) << each.name;
}

TEST_F(Reports, TheOverviewFitsAScreen) {
  const Outcome outcome = run("report");
  EXPECT_THAT(outcome.out, HasSubstr("3 addresses that fail, with 2 links"));
  EXPECT_LE(lines_of(outcome.out + outcome.err).size(), 24);
  EXPECT_THAT(fails(2, "report orphan"), HasSubstr("did you mean 'orphans'"));
}

TEST_F(Reports, AFailedCheckShowsTheClicksAndExitsWithOne) {
  scratch.write("job.toml", R"([[check]]
name = "no 404"
query = 'select q where _.q in p, q.status = 404'
[[check]]
name = "no 500"
query = 'select q where q.status = 500')");
  const Outcome outcome = run("check --config job.toml");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(local(lines_of(outcome.out)),
              ElementsAre("fail  no 404: 1 row", "        /gone",
                          "          / -[A]-> /a -[Lost]-> /gone", "pass  no 500"));
}

TEST_F(Reports, ACheckThatCannotRunIsNeverAPass) {
  scratch.write("passes.toml", "[[check]]\nquery = 'select q where q.status = 500'");
  EXPECT_THAT(fails(0, "check --config passes.toml"), HasSubstr("1 of 1 check passed"));
  scratch.write("typo.toml", "[[check]]\nname = 'guide'\nquery = 'Guid'");
  EXPECT_THAT(fails(2, "check --config typo.toml"), HasSubstr("in the check 'guide'"));
  scratch.write("none.toml", "");
  EXPECT_THAT(fails(2, "check --config none.toml"), HasSubstr("has no [[check]]"));
}

TEST_F(Reports, TheStandardCheckFailsForAllThatIsBroken) {
  for (const std::string job : {"", "--config '" SITEPATH_SOURCE "/configs/checks.toml'"}) {
    const Lines lines = local(lines_of(run("check " + job).out));
    EXPECT_THAT(lines, testing::IsSupersetOf(
                           {"fail  no broken links: 3 rows", "        /a  Lost  /gone  404",
                            "        /  Loop  /loop  301", "        /listed  404"}));
  }
  EXPECT_THAT(query("select p, p.broken where p.url ~ \"^/(b|loop|private)\""),
              ElementsAre("/b\tfalse", "/loop\ttrue", "/private\tfalse"));
}

using BrokenLinks = CrawlTest;

TEST_F(BrokenLinks, ALoopAloneFailsTheCheck) {
  server.page("/", "<title>Home</title><a href=/loop>Loop</a>");
  server.on("/loop", Reply::redirect("/loop"));
  crawl();
  EXPECT_THAT(run("check").out, StartsWith("fail  no broken links: 1 row"));
}

TEST_F(BrokenLinks, AHostThatGivesNoAnswerFailsTheCheckOnceItIsAsked) {
  server.page("/", "<title>Home</title><a href=http://127.0.0.1:" + std::to_string(free_port()) +
                       "/>Dead</a>");
  crawl();
  EXPECT_THAT(ok("check"), StartsWith("pass  no broken links"));
  crawl("--check-external --allow-private --retries 0 --max-error-share 1");
  EXPECT_EQ(rows("report broken").size(), 1);
  EXPECT_THAT(run("check").out, StartsWith("fail  no broken links: 1 row"));
}

TEST_F(ProgramTest, TheStandardCheckReadsTheProblemsOfFormatOne) {
  ASSERT_EQ(shell("gunzip <'" SITEPATH_SOURCE "/tests/graph/format-1.db.gz' >site.db").status, 0);
  sql("insert into problem_rows(crawl, kind, url, detail) values (3, 'error', "
      "'http://localhost/about.html', 'timed out')");
  const size_t broken = rows("report broken").size();
  EXPECT_THAT(
      run("check --limit 100").out,
      testing::AllOf(StartsWith("fail  no broken links: " + std::to_string(broken) + " rows"),
                     HasSubstr("http://localhost/about.html  200")));
  EXPECT_THAT(sql("pragma user_version"), ElementsAre("1"));
}

TEST_F(ProgramTest, AStandardRuleThatAnImportedGraphCannotAnswerIsSkipped) {
  ok("import " + scratch.write("edges.tsv", "r\ta\tx\nq\ta\tx\n"));
  EXPECT_THAT(lines_of(ok("check --junit out.xml")),
              ElementsAre(StartsWith("skip  no broken links"), StartsWith("skip  no orphans"),
                          StartsWith("skip  every page"), "pass  every link has a text",
                          StartsWith("skip  no page")));
  EXPECT_THAT(scratch.read("out.xml"),
              HasSubstr("<skipped message=\"an imported graph has no statuses or titles\"/>"));
}

TEST_F(Reports, DiffShowsPagesLinksStatusesAndDepths) {
  EXPECT_THAT(fails(2, "diff"), HasSubstr("crawl again"));
  server.page("/a", "<title>Same</title><a href=/new>New</a><a href=/b>B</a>");
  server.page("/new", "<a href=/deep>Deep</a>");
  server.page("/listed", "");
  crawl();
  EXPECT_THAT(local(rows("diff")),
              ElementsAre("words\t/a\t\tLostDeepB\tNewB", "depth\t/deep\t\t2\t3",
                          "page-removed\t/gone\t\t404\t", "status\t/listed\t\t404\t200",
                          "page-added\t/new\t\t\t200", "depth\thttps://example.org/\t\t3\t4",
                          "moved\t/deep\t\t/a\t/new", "link-removed\t/a\t/deep\tDeep\t",
                          "link-removed\t/a\t/gone\tLost\t", "link-added\t/a\t/new\t\tNew",
                          "link-added\t/new\t/deep\t\tDeep"));
  EXPECT_THAT(local(rows("diff '\"A\"._'")),
              ElementsAre("removed\t/deep", "removed\t/gone", "added\t/new"));
  EXPECT_THAT(rows("diff --from 2 --to 2"), IsEmpty());
  EXPECT_THAT(rows("crawls"), ElementsAre(StartsWith("2\t"), StartsWith("1\t")));
  EXPECT_THAT(local(rows("query '_.\"Lost\"' --crawl 1")), ElementsAre("/gone"));
}

TEST_F(ProgramTest, ReportsAndExportsTakeAnImportedGraph) {
  ok("import " + scratch.write("edges.tsv", "r\ta\tx\nq\ta\tx\n"));
  EXPECT_THAT(rows("report orphans"), ElementsAre("q\t"));
  EXPECT_THAT(rows("query \"$(sitepath report orphans --query)\""), ElementsAre("q\t"));
  ok("export --output links.json");
  EXPECT_EQ(nlohmann::json::parse(scratch.read("links.json"))["rows"].size(), 2);
  EXPECT_THAT(fails(2, "export --output links.png"), HasSubstr("--format"));
  EXPECT_THAT(fails(2, "export --output site.db --format csv"), HasSubstr("the database itself"));
}

TEST_F(ProgramTest, ACheckDoesNotTakeATextForThePageOfThatName) {
  ok("import " + scratch.write("edges.tsv", "r\ta\tx\nr\tb\ty\ny\tx\tz\n"));
  // The text "x" is also the name of a page. With its paths inside a `not`, the rule has no clicks.
  scratch.write("job.toml", R"([[check]]
name = "rule"
query = 'select $L, p where p.url = "y", not (not ($L.q in p))')");
  EXPECT_THAT(lines_of(run("check --config job.toml").out),
              ElementsAre("fail  rule: 1 row", "        x  y", "          r -[b]-> y"));
}

TEST_F(ProgramTest, ACheckCountsTheRowsThatItDoesNotShow) {
  ok("import " + scratch.write("edges.tsv", "r\ta\tx\nr\ta\ty\nr\ta\tz\n"));
  scratch.write("job.toml", "[[check]]\nname = 'rule'\nquery = 'a'");
  EXPECT_THAT(
      lines_of(run("check --config job.toml --limit 1").out),
      ElementsAre("fail  rule: 3 rows", "        x", "          r -[a]-> x", "        and 2 more"));
  EXPECT_EQ(run("check --config job.toml --limit 0").status, 1);
}

TEST_F(ProgramTest, DiffTakesALabelThatOnlyOneCrawlHas) {
  ok("import " + scratch.write("old.tsv", "r\ta\tx\n"));
  ok("import " + scratch.write("new.tsv", "r\tb\ty\n"));
  EXPECT_THAT(rows("diff 'a|b'"), ElementsAre("removed\tx", "added\ty"));
  EXPECT_THAT(rows("diff 'b*' --plan index"), ElementsAre("added\ty"));
  EXPECT_THAT(fails(2, "diff c"), HasSubstr("in crawl 1"));
}

TEST_F(ProgramTest, ThePromptReadsAQueryFromEachLineOfAPipe) {
  ok("import " + scratch.write("edges.tsv", "r\ta\tx\nx\tb\ty\n"));
  const Outcome outcome = shell("printf 'a\\nnope\\na.b\\n' | sitepath query --format csv");
  EXPECT_THAT(lines_of(outcome.out), ElementsAre("p", "x", "p", "y"));
  EXPECT_THAT(outcome.err, HasSubstr("nope"));
  EXPECT_EQ(outcome.status, 2);
}

}  // namespace
}  // namespace sitepath
