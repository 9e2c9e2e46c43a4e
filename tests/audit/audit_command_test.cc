// The audit of folders and archives, its settings and baselines, and what it prints for people.
#include <fmt/core.h>

#include <filesystem>

#include "pipeline/crawling.h"
#include "report/changed_words.h"
#include "tests/support/audit_test.h"

namespace sitepath {
namespace {

class AuditCommand : public AuditTest {};

TEST_F(AuditCommand, NamesTheFileOfEachPlaceInAFolder) {
  put("index.html", {links_to({"guide", "old/", "caf%C3%A9.html"}),
                     "<link rel=stylesheet href='css/a.css?v=2'>"});
  put("guide/index.html", {"<a href=../index.html#none>up</a>"});
  put("old/index.htm", {"", "<img src=gone.png>"});
  put("café.html", {"<a href=gone.html>x</a>"});
  put("404.html");
  put("google0123456789abcdef.html");
  scratch.write("site/css/a.css", "\na { b: url(gone.png) }");
  EXPECT_THAT(audit("./site/"), ElementsAre("broken-asset /css/a.css:2 /css/gone.png",
                                            "broken-asset /old/:3 /old/gone.png",
                                            "broken-fragment /guide/:2 /index.html#none",
                                            "broken-link /caf%C3%A9.html:2 /gone.html"));
  EXPECT_THAT(lines_of(shell("sitepath audit --format tsv | cut -f 7").out),
              UnorderedElementsAre("file", "site/css/a.css", "site/old/index.htm",
                                   "site/guide/index.html", "site/café.html"));
}

TEST_F(AuditCommand, WarnsOfWhatMissesTheBaseOrLoadsByHttp) {
  put("index.html",
      {"<a href=/project>1</a><a href=http://other.test/>2</a><img src=http://127.0.0.1:1/i.png>",
       "<a href=/about/>3</a>", "<img src=/logo.png>", "<script src=http://cdn.test/a.js></script>",
       "<iframe src=http://video.test/></iframe>", "<img src=http://site.test/project/i.png>"});
  scratch.write("site/i.png", "png");
  EXPECT_THAT(
      audit("site --base-url https://site.test/project/"),
      ElementsAre("mixed-content https://site.test/project/:5 http://cdn.test/a.js",
                  "mixed-content https://site.test/project/:6 http://video.test/",
                  "mixed-content https://site.test/project/:7 http://site.test/project/i.png",
                  "outside-base https://site.test/project/:3 https://site.test/about/",
                  "outside-base https://site.test/project/:4 https://site.test/logo.png"));
  EXPECT_EQ(outcome.status, 0);
}

TEST_F(AuditCommand, AnAssetBehindALinkOutOfTheFolderIsNotJudged) {
  put("index.html", {"<script src=shared.js></script>", "<script src=dangling.js></script>"});
  std::filesystem::create_symlink(scratch.write("shared.js", ""), scratch.path("site/shared.js"));
  std::filesystem::create_symlink("../none.js", scratch.path("site/dangling.js"));
  EXPECT_THAT(audit("site"), ElementsAre("broken-asset /:3 /dangling.js"));
  EXPECT_THAT(outcome.err, HasSubstr("a symbolic link leads out of the folder"));
}

TEST_F(AuditCommand, NofollowHidesNoBrokenLinkOfAFolder) {
  const std::string preview = "<meta name=robots content=noindex,nofollow>";
  put("index.html", {preview + links_to({"a.html"})});
  put("a.html", {preview + links_to({"gone.html"})});
  EXPECT_THAT(audit("site"), ElementsAre("broken-link /a.html:2 /gone.html"));
}

TEST_F(AuditCommand, ChecksTheExternalLinksOfAFolder) {
  serve("/fine");
  put("index.html", {links_to({server.url("/fine")}), links_to({server.url("/gone")})});
  EXPECT_THAT(audit("site --check-external"), ElementsAre("broken-link /:3 /gone"));
  // A folder that stands for a public site may not lead to a private address.
  server.forget_requests();
  EXPECT_THAT(audit("site --check-external --restart --base-url https://site.test/"), IsEmpty());
  EXPECT_THAT(outcome.err, HasSubstr("private address"));
  EXPECT_THAT(server.requests(), IsEmpty());
}

TEST_F(AuditCommand, JudgesWhatAnArchiveHoldsAndNothingElse) {
  const auto capture = [](const std::string& path, int status, const std::string& type,
                          const std::string& body) {
    const std::string block =
        fmt::format("HTTP/1.1 {} X\r\nContent-Type: {}\r\n\r\n{}", status, type, body);
    return fmt::format(
        "WARC/1.0\r\nWARC-Type: response\r\nWARC-Target-URI: http://h{}\r\nContent-Length: "
        "{}\r\n\r\n{}\r\n\r\n",
        path, block.size(), block);
  };
  scratch.write(
      "a.warc",
      capture("/s.css", 200, "text/css", "a{b:url(gone.png)}") +
          capture(
              "/", 200, "text/html",
              page_with("/", {"<link rel=stylesheet href=s.css><img src=i.png><img src=absent.png>",
                              "<a href=#none>x</a>"})) +
          capture("/i.png", 200, "image/png", "png") +
          capture("/gone.png", 404, "text/plain", "no"));
  EXPECT_THAT(audit("a.warc"), ElementsAre("broken-asset http://h/s.css:1 http://h/gone.png",
                                           "broken-fragment http://h/:3 http://h/#none"));
  EXPECT_THAT(outcome.err, HasSubstr("http://h/absent.png (it is not in the archive)"));
  EXPECT_THAT(sql("select url from pages"), ElementsAre("http://h/"));
  EXPECT_THAT(sql("select bytes from assets where url like '%i.png'"), ElementsAre("3"));
}

TEST_F(AuditCommand, ShowsOneEntryForAFaultOnEveryPageAndTheWorstFirst) {
  Lines names;
  for (int i = 0; i < 30; ++i) names.push_back(fmt::format("p{}/", i));
  const std::string footer =
      "<footer><a href=/terms>Terms</a><a href=www.example.org>Us</a><a "
      "href=#main>Skip</a></footer>";
  put("index.html", {links_to(names), "<a href=gone>x</a>"});
  for (const std::string& name : names) put(name + "index.html", {footer});
  put("alone.html");
  const Outcome shown = run("audit site");
  Lines headings = lines_of(shown.out);
  std::erase_if(headings, [](const std::string& line) {
    return !line.starts_with("error") && !line.starts_with("warning");
  });
  EXPECT_THAT(headings, ElementsAre("error broken-link  /terms  (30 pages)",
                                    "error broken-link  www.example.org  (30 pages)",
                                    "error broken-link  /gone",
                                    "error broken-fragment  #main  (30 pages)", "warning orphan"));
  EXPECT_THAT(shown.out, HasSubstr("  at site/p0/index.html:2\n"));
  EXPECT_THAT(shown.out, HasSubstr("  and 27 more\n"));
  EXPECT_THAT(shown.out, HasSubstr("91 errors (4 causes) and 1 warning"));
  EXPECT_THAT(run("audit --all").out, HasSubstr("  at site/p9/index.html:2\n"));
}

TEST_F(AuditCommand, AJobSetsSeveritiesIgnoresFindingsAndAddsRules) {
  put("index.html", {links_to({"api/a.html#x", "b.html#x"}), "<a href=gone>x</a>"});
  for (const char* file : {"api/a.html", "b.html", "alone.html"}) put(file);
  scratch.write("job.toml", R"toml(start = "site"
[audit]
severity = { orphan = "error", broken-link = "off", "no API" = "warning" }
ignore = [{ rule = "broken-fragment", target = "/api/**", reason = "Scripts make them" }]
[[check]]
name = "no API"
query = 'select p, q where [url like "/api/**"].q in p'
)toml");
  EXPECT_THAT(
      audit("--config job.toml"),
      ElementsAre("broken-fragment /:2 /b.html#x", "no API / /api/a.html", "orphan /alone.html"));
  EXPECT_THAT(outcome.err, HasSubstr("2 errors and 1 warning. Not shown: 1 that the job ignores"));
  audit("--config job.toml --no-crawl");
  EXPECT_THAT(sql("select count(*) from crawls"), ElementsAre("1"));

  const auto refusal = [&](const std::string& toml) {
    return fails(2, "audit --config " + scratch.write("bad.toml", toml));
  };
  EXPECT_THAT(refusal("[audit]\nseverity = { orphans = 'off' }"),
              HasSubstr("bad.toml:2: the audit has no rule 'orphans'; did you mean 'orphan'?"));
  EXPECT_THAT(refusal("[audit]\nseverity = { orphan = 'fatal' }"), HasSubstr("and not 'fatal'"));
  EXPECT_THAT(refusal("[audit]\nignore = [{}]"), HasSubstr("would ignore every finding"));
  EXPECT_THAT(refusal("[audit]\nignore = [{ url = '/a' }]"), HasSubstr("'url'"));
  EXPECT_THAT(refusal("[[check]]\nname = 'lost'\nquery = 'NoSuchLabel'"),
              HasSubstr("in the check 'lost'"));
}

TEST_F(AuditCommand, ABaselineLetsOnlyKnownFindingsBy) {
  put("index.html", {"<a href=gone>x</a><a href='http://\"\t[x'>y</a>", "<img src=gone.png>"});
  ok("audit site --write-baseline known.tsv");
  put("index.html", {"", "<img src=gone.png>", "<a href=gone>x</a><a href='http://\"\t[x'>y</a>"});
  EXPECT_THAT(audit("site --baseline known.tsv --base-url http://preview.test/pr-1/"), IsEmpty());
  EXPECT_EQ(outcome.status, 0);
  put("index.html", {"<a href=gone>x</a>", "<a href=gone>x</a>", "<a href=new>z</a>"});
  EXPECT_THAT(audit("site --baseline known.tsv"),
              ElementsAre("broken-link /:3 /gone", "broken-link /:4 /new"));
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, HasSubstr("2 findings of the baseline did not turn up"));
  EXPECT_THAT(fails(2, "audit --baseline none.tsv"), HasSubstr("none.tsv"));
  EXPECT_THAT(fails(2, "audit --baseline site/index.html"),
              HasSubstr("site/index.html:1: a baseline starts with"));
}

TEST_F(AuditCommand, RefusesWhatItCannotJudge) {
  EXPECT_THAT(fails(2, "audit"), HasSubstr("there is no database"));
  ok("import " + scratch.write("edges.tsv", "a\tx\tb\n"));
  EXPECT_THAT(fails(2, "audit"), HasSubstr("an imported graph has no pages"));
  EXPECT_THAT(fails(2, "audit --check-external"), HasSubstr("need a site to crawl"));
  shell("gzip -dc " SITEPATH_SOURCE "/tests/graph/format-1.db.gz >old.db");
  EXPECT_THAT(fails(2, "audit --db old.db"), HasSubstr("crawl again"));
}

TEST(ChangedWords, ShowEachPassageThatDiffers) {
  const auto change = [](std::string_view before, std::string_view after) {
    const ChangedWords words = changed_words(before, after).value_or(ChangedWords{"same", "same"});
    return words.removed + " | " + words.added;
  };
  EXPECT_EQ(change("a b\nc", "a  b c"), "same | same");
  EXPECT_EQ(change("10 a b c d e f g Monday", "12 a b c d e f g Friday"),
            "10 a b … f g Monday | 12 a b … f g Friday");
  EXPECT_EQ(change("a b c d e f", "a b c new d e f"), "… b c d e … | … b c new d e …");
  EXPECT_EQ(change("", "a"), " | a");
  EXPECT_EQ(change(repeated("日本", 200) + "語", repeated("日本", 200) + "人"),
            "… 日本語 | … 日本人");
}

TEST_F(AuditCommand, DiffShowsChangedWordsAndDirectives) {
  const auto write = [&](const std::string& word, const std::string& head,
                         const std::string& menu) {
    scratch.write("site/index.html",
                  "<title>A</title><p>First</p><p>One two three sow in " + word +
                      " four five six</p><a href=b.html>b</a><a href=c.html>c</a>");
    put("b.html", {head});
    put("c.html", {"<nav>" + menu + "</nav>"});
    ok("crawl site");
  };
  write("March", "", "Old");
  write("April", "<meta name=robots content=noindex><link rel=canonical href=/>", "New");
  EXPECT_THAT(
      rows("diff"),
      ElementsAre(
          "words\thttp://localhost/\t\t… sow in March four five …\t… sow in April four five …",
          "canonical\thttp://localhost/b.html\t\t\thttp://localhost/",
          "noindex\thttp://localhost/b.html\t\tfalse\ttrue"));
}

}  // namespace
}  // namespace sitepath
