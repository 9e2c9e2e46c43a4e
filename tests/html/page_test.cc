#include "html/page.h"

#include <unistd.h>

#include "base/ascii.h"
#include "base/compression.h"
#include "base/words.h"
#include "crawler/loop/parser_pool.h"
#include "html/markup.h"
#include "tests/support/program.h"
#include "tests/support/scratch.h"

namespace sitepath {
namespace {

ParsedPage parse(const std::string& html, const std::string& type = "text/html",
                 const ParseOptions& options = {}) {
  return parse_page({"http://h/d/page", type, ""}, html, options);
}

Lines targets(const std::string& html, const std::string& type = "text/html") {
  const Outline outline = parse(html, type).outline;
  Lines found;
  for (const Outline::Link& link : outline.links) found.push_back(outline.targets[link.target]);
  return found;
}

Lines texts(const std::string& html, const std::string& type = "text/html") {
  Lines found;
  for (const Outline::Link& link : parse(html, type).outline.links) found.push_back(link.text);
  return found;
}

std::string region(const std::string& opening, const ParseOptions& options = {}) {
  return std::string(parse(opening + "<a href=x>x</a>", "text/html", options)
                         .outline.links.at(0)
                         .kind.region_name());
}

std::string words(const std::string& html) { return folded_words(parse(html).text.body); }

TEST(Page, ResolvesLinksAsABrowserWould) {
  EXPECT_THAT(targets("<a href=p/x></a><base href=/>"), ElementsAre("http://h/p/x"));
  EXPECT_THAT(targets("<!-- <base href=/> --><a href=x>"), ElementsAre("http://h/d/x"));
  EXPECT_THAT(targets("<a href=' \n x\t '>"), ElementsAre("http://h/d/x"));
  EXPECT_THAT(targets("<a href='x #a'></a><a href='x '></a>"),
              ElementsAre("http://h/d/x%20", "http://h/d/x"));
  EXPECT_THAT(targets("<map><area href=a></map><iframe src=b></iframe><img src=c><link href=d>"),
              ElementsAre("http://h/d/a", "http://h/d/b"));
  EXPECT_THAT(targets("<frameset><frame src=a></frameset>"), ElementsAre("http://h/d/a"));
  EXPECT_THAT(
      targets(
          "<template><a href=a></a></template><script>'<a href=b>'</script><a href=mailto:c></a>"),
      IsEmpty());
}

TEST(Page, ReportsInvalidLinksAndKeepsTheRest) {
  const Outline outline = parse(
                              "<a href='http://[x'></a><a href=/ok rel='external NoFollow'></a><a "
                              "href='javascript:f()'>")
                              .outline;
  EXPECT_THAT(outline.invalid_links, ElementsAre("http://[x"));
  EXPECT_THAT(outline.targets, ElementsAre("http://h/ok"));
  EXPECT_TRUE(outline.links.at(0).kind.nofollow());
}

TEST(Page, LinkTextIsWhatAReaderSees) {
  EXPECT_THAT(texts("<a href=a> Two&nbsp;\n <b>wo</b>rds<script>x</script></a>"),
              ElementsAre("Two words"));
  EXPECT_THAT(texts("<a href=a title=t aria-label=l><img alt=Logo></a><a href=a title=t "
                    "aria-label=l></a><a href=a title=t></a>"),
              ElementsAre("Logo", "l", "t"));
  EXPECT_THAT(texts("<p><a href=a>one<p>two</a>"), ElementsAre("one two"));
}

TEST(Page, SvgHasLinksButNotTheTitle) {
  const std::string html =
      "<svg><title>Icon</title><a xlink:href=a><text>go</text></a></svg><title>Real</title>";
  EXPECT_EQ(parse(html).outline.title, "Real");
  EXPECT_THAT(texts(html), ElementsAre("go"));
}

TEST(Page, FindsRegions) {
  for (const char* opening :
       {"<nav>", "<div role=navigation>", "<header>", "<div class='x navheader'>",
        "<ul id=mainMenu>", "<ol class=breadcrumbs>", "<aside><nav>"})
    EXPECT_EQ(region(opening), "nav") << opening;
  for (const char* opening : {"<aside>", "<div role=complementary>", "<div class=md-sidebar>"})
    EXPECT_EQ(region(opening), "aside") << opening;
  for (const char* opening :
       {"<footer>", "<div class=site-footer-wrapper>", "<footer><nav>", "<div role=contentinfo>"})
    EXPECT_EQ(region(opening), "footer") << opening;
  for (const char* opening :
       {"<body class=sidebar>", "<div class=has-sidebar>", "<div class=navy>", "<div class=canvas>",
        "<article><header>", "<div class=sidebar><main>", "<section id=navigation>",
        "<div id=the-file-menu>", "<div class=widget-area>", "<div id=secondary>",
        "<span class=menu>"})
    EXPECT_EQ(region(opening), "content") << opening;
}

TEST(Page, ConfiguredRegionsComeFirst) {
  const ParseOptions options{
      .regions = {{Region::kContent, "nav.toc"}, {Region::kAside, "[data-part=ads]"}}};
  EXPECT_EQ(region("<nav class='big toc'>", options), "content");
  EXPECT_EQ(region("<nav>", options), "nav");
  EXPECT_EQ(region("<p data-part=ads>", options), "aside");
}

TEST(Page, WordsGoAcrossInlineMarkupButNotBlocks) {
  EXPECT_EQ(words("<p>un<b>break</b>able</p><p>next</p><table><tr><td>a<td>b</table>c<br>d"),
            "unbreakable next a b c d");
  EXPECT_EQ(words("<nav>menu</nav><aside>note</aside><p "
                  "hidden>no</p><style>no</style><footer>legal</footer>"),
            "note");
  EXPECT_EQ(words("<meta charset=utf-8>Crème STRASSE Straße ﬁn"), "creme strasse strasse fin");
}

TEST(Page, ReadsAMetaRefreshAsARedirect) {
  EXPECT_EQ(parse("<meta http-equiv=Refresh content=\"0; URL='../new'\">").outline.refresh,
            "http://h/new");
  EXPECT_EQ(parse("<meta http-equiv=refresh content=5>").outline.refresh, "");
  EXPECT_EQ(parse("<meta http-equiv=refresh content='900;url=/logout'>").outline.refresh, "");
}

TEST(Page, ReadsXhtmlsEmptyElements) {
  EXPECT_THAT(texts("<html><head><script src='a'/><title/></head><body><a href='a'/>x<a "
                    "href='b'><![CDATA[<&]]></a></body></html>",
                    "application/xhtml+xml"),
              ElementsAre("", "<&"));
}

TEST(Page, AnEndTagClosesOnlyItsOwnCustomElement) {
  EXPECT_EQ(words("<site-menu role=navigation><svg-icon/></site-menu><p>zebra"), "zebra");
  EXPECT_EQ(words("<site-menu role=navigation>a</other-thing>b</SITE-MENU>c"), "c");
  EXPECT_EQ(words("<x-a role=navigation><picture><x-b></x-a>zebra"), "zebra");
  EXPECT_EQ(words("<search role=search><div>find</search>zebra"), "zebra");
  EXPECT_EQ(words("<p hidden>a<dialog>b</dialog>"), "b");
}

TEST(Page, RepeatedAndEmptyAttributesLoseNoLink) {
  EXPECT_THAT(targets("<a data-v data-v href=t.html>"), ElementsAre("http://h/d/t.html"));
  EXPECT_THAT(targets("<a href=a href=b href class=x class>"), ElementsAre("http://h/d/a"));
  EXPECT_EQ(region("<div id id class=menu>"), "nav");
  // The first page leaves its offsets in the memory that the second is parsed in.
  for (size_t padding = 0; padding < 40; ++padding) {
    parse(std::string(padding, ' ') + "<a href=x>x</a><a href=y>");
    EXPECT_THAT(targets("<a href>x</a><a href=b.html>y</a><a href>z</a>"),
                ElementsAre("http://h/d/page", "http://h/d/b.html", "http://h/d/page"));
  }
}

TEST(Page, ReadsADeclaredShadowRoot) {
  const std::string html =
      "<x-card><template shadowrootmode=open><title>No</title><base href=/no/><a "
      "href=a>zebra</a></template>"
      "<template shadowrootmode=closed><a href=second>no</a></template></x-card><ul><template "
      "shadowrootmode=open>no</template></ul>";
  EXPECT_THAT(targets(html), ElementsAre("http://h/d/a"));
  EXPECT_EQ(words(html), "zebra");
  EXPECT_EQ(parse(html).outline.title, "");
  EXPECT_EQ(region("<nav><template shadowrootmode=CLOSED>"), "nav");
}

constexpr const char* kFatal = "<table><svg><desc><![CDATA[y]]>x";

std::vector<std::string> problems_of(ParserProcess& parser,
                                     const std::vector<std::string>& bodies) {
  std::vector<PageToParse> pages;
  for (const std::string& body : bodies) pages.push_back({{"http://h/", "text/html"}, body});
  std::vector<std::string> problems;
  for (const ParseResult& result : parser.parse(pages)) problems.push_back(result.failure);
  return problems;
}

// No machine parses the first page within its limit, and the others have no limit to speak of.
// The streaming reader leaves each of them to gumbo.
TEST(ParserProcess, SurvivesPagesThatKillIt) {
  const auto problem = [](ParserProcess&& parser, const std::string& html) {
    return problems_of(parser, {html}).at(0);
  };
  EXPECT_THAT(problem(ParserProcess({.seconds = 0.01}), repeated("<div>", 300'000)),
              HasSubstr("limits.parse_seconds"));
  EXPECT_THAT(problem(ParserProcess({.seconds = 1e6, .memory_bytes = 100'000}),
                      "<table>x" + repeated("<p>x", 10'000)),
              HasSubstr("limits.parse_bytes"));
  EXPECT_THAT(problem(ParserProcess({.seconds = 1e6}), repeated("<span>", 6000)),
              HasSubstr("limits.nesting"));
  ParserProcess parser({.seconds = 1e6});
  EXPECT_THAT(
      problems_of(parser, {"<p>fine", kFatal, kFatal, "<p>fine", "<p>fine", kFatal}),
      ElementsAre("", HasSubstr("crashed"), HasSubstr("crashed"), "", "", HasSubstr("crashed")));
  EXPECT_THAT(problems_of(parser, {"<p>fine"}), ElementsAre(""));
}

// Some of these pages do not fit into the socket's buffer. The result of a page of words that do
// not compress is larger than the page.
TEST(ParserProcess, GivesEachPageItsOwnResultWhateverTheirSizes) {
  std::vector<PageToParse> pages;
  for (const size_t words : {1, 110'000, 2, 110'000, 3, 300'000, 4, 0}) {
    std::string html = fmt::format("<title>{}</title>", pages.size());
    for (size_t i = 0; i < words; ++i)
      html += fmt::format("{:08x} ", hash_bytes(std::to_string(i)) >> 32);
    pages.push_back({{"http://h/", "text/html"}, std::move(html)});
  }
  const std::vector<ParseResult> results = ParserProcess({.seconds = 1e6}).parse(pages);
  ASSERT_EQ(results.size(), pages.size());
  for (size_t i = 0; i < pages.size(); ++i) {
    ASSERT_TRUE(results[i].document) << i;
    EXPECT_EQ(results[i].document->title_words, std::to_string(i));
    EXPECT_TRUE(results[i].document->body_words == trim(pages[i].body.substr(16))) << i;
  }
}

TEST(ParserProcess, TakesABatchOfManySmallPages) {
  const std::vector<std::string> bodies(1500, "<p>fine");
  ParserProcess parser({.seconds = 1e6});
  EXPECT_EQ(problems_of(parser, bodies), std::vector<std::string>(bodies.size()));
}

// gumbo would take hours over this page, so a pool that waited for it would never end.
TEST(ParserPool, DropsThePagesInHandWhenItEnds) {
  const auto has_parser = [] {
    const std::string command = fmt::format("pgrep -P {} -x sitepath-parser", getpid());
    return Process(command, ".").wait().status == 0;
  };
  std::optional<ParserPool> pool(std::in_place, ParseOptions{.seconds = 1e6}, [] {});
  pool->submit({}, {"http://h/", "text/html"}, repeated("<div>", 1'000'000));
  EXPECT_THAT(pool->take_parsed(), IsEmpty());
  ASSERT_TRUE(eventually(has_parser));
  pool.reset();
  EXPECT_FALSE(has_parser());
}

TEST(Page, WhiteSpaceCollapsesAlikeInShortAndLongTexts) {
  for (const size_t count : {1, 2, 3, 40}) {
    EXPECT_EQ(parse("<p> " + repeated("é \t\f&#13;\n b ", count) + "<i> c</i>",
                    "text/html; charset=utf-8")
                  .text.body,
              repeated("é b ", count) + "c\n");
  }
}

TEST(Page, WordsLeaveOutTheFrameOfTheSite) {
  for (const char* html :
       {"<main>own</main><aside>Archives</aside>", "<div class=sidebar>Archives</div><p>own",
        "<article>own</article><aside>About me</aside>",
        "<p>own<aside>Recent posts <a href=a>First</a></aside>",
        "<main><article>own</article><aside>Recent <a href=a>The first post</a></aside></main>",
        "<div class=sidebar>Archives<main>own</main>Tags</div>",
        "<main><aside><h2>Archives</h2><a href=a>May</a></aside>own</main>",
        "<main><aside>About me</aside><article>own</article></main>",
        "<main><aside class=sidebar>About me</aside>own</main>",
        "<div class=widget-area><h2>Archives</h2><aside>May</aside></div><p>own",
        "<div id=secondary>Archives<main>own</main>Tags</div>", "<aside>Archives</aside><p>own",
        "<p>own<aside><h2>About</h2>Me and my blog</aside>",
        "<a href=#main>Aller au contenu</a><main>own</main>",
        "<main><a class=skip-link href=/page#c>Weiter</a>own</main>",
        "<p>own <a href=#nav>Skip to navigation</a>"})
    EXPECT_EQ(words(html), "own") << html;
}

TEST(Page, WordsKeepNotesAndLinksWithinThePage) {
  for (const char* html :
       {"<article>a<aside>b</aside>c</article>", "<main>a<aside>b</aside>c</main>",
        "<main><p>a<aside class=sidebar>b</aside>c</main>",
        "<article>a<footer class=footnotes>b</footer>c<footer>Posted in</footer></article>",
        "<h1><a href=#a>a</a></h1><a href=#b>b</a> c",
        "<article>a<aside><a href=x>b</a></aside>c</article>"})
    EXPECT_EQ(words(html), "a b c") << html;
}

}  // namespace
}  // namespace sitepath
