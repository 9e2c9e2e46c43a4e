// What is read from a page or a style sheet for the audit: assets, ids, fragments and lines.
#include <fmt/core.h>

#include "audit/near_matches.h"
#include "base/ascii.h"
#include "crawler/fetch/sitemap.h"
#include "html/asset_reader.h"
#include "html/css.h"
#include "html/fragments.h"
#include "html/page.h"
#include "html/style_sheet.h"
#include "tests/support/scratch.h"

namespace sitepath {
namespace {

// "LINE URL", for each reference in the order of its line.
Lines described(const std::vector<Reference>& references, const Lines& targets,
                const std::vector<AssetUse>& assets) {
  Lines lines;
  for (const Reference& each : references) {
    std::string url = !each.is_valid   ? "invalid "
                      : each.is_link() ? targets[each.target]
                                       : assets[each.target].url;
    if (url.starts_with("http://h/")) url.erase(0, 8);
    lines.push_back(fmt::format("{} {}{}", each.line, url, each.fragment));
  }
  std::ranges::stable_sort(lines, {}, [](const std::string& line) { return std::stoi(line); });
  return lines;
}

Lines references_in(const std::string& html, const std::string& type = "text/html") {
  const ParsedPage page = parse_page({"http://h/d/page", type}, html, {});
  return described(page.references.list, page.outline.targets, page.outline.assets);
}

Lines addresses_in_css(std::string_view css) {
  Lines addresses;
  for (const CssAddress& each : css_addresses(css))
    addresses.push_back((each.is_import ? "@" : "") + each.address);
  return addresses;
}

TEST(References, EveryKindOfAssetIsFound) {
  EXPECT_THAT(
      references_in(R"html(<link rel="Shortcut Icon" href=/i.ico><link rel=manifest href=/m.json>
<link rel="alternate stylesheet" href=s.css><script src=/a.js></script><script type=module src=/m.js></script>
<body background=/b.gif><img src=/1.png srcset="/2.png 2x"><picture><source srcset=/3.webp></picture>
<video src=/v.mp4 poster=/p.jpg><track src=/t.vtt></video><audio><source src=/a.ogg></audio>
<object data=/o.pdf></object><embed src=/e.swf><input type=IMAGE src=/go.png>
<svg><image xlink:href=/s.png /><use href="/sprite.svg#up"/><style>a{fill:url(/f.svg#g)}</style></svg>
<noscript><img src=/n.png></noscript><p style="background:url('/st.png')">)html"),
      ElementsAre("1 /i.ico", "1 /m.json", "2 /d/s.css", "2 /a.js", "2 /m.js", "3 /b.gif",
                  "3 /1.png", "3 /2.png", "3 /3.webp", "4 /v.mp4", "4 /p.jpg", "4 /t.vtt",
                  "4 /a.ogg", "5 /o.pdf", "5 /e.swf", "5 /go.png", "6 /s.png", "6 /sprite.svg#up",
                  "6 /f.svg#g", "7 /n.png", "7 /st.png"));
}

TEST(References, WhatNoBrowserLoadsIsNoAsset) {
  EXPECT_THAT(
      references_in(
          R"html(<link rel=preconnect href=http://a.test><link rel=dns-prefetch href=//b.test>
<link rel=prefetch href=/next><link rel=pingback href=/x.php><link rel=alternate type=application/rss+xml href=/feed>
<img src=""><img src=" "><img src="DATA:image/gif;base64,AA=="><img src=blob:x><img src=about:blank><img data-src=/late.png>
<script type=text/template src=/t.html></script><style type=text/less>a{b:url(/l.png)}</style><input src=/i.png>
<svg><use href="#icon"/></svg><template><img src=/t.png><template></template><img src=/u.png></template>
<!-- <img src=/c.png> --><textarea><img src=/a.png></textarea><script>"<img src=/s.png>"</script>
<a href=mailto:a@b.test>m</a><a href=tel:1>t</a><a href="javascript:go()">j</a>)html"),
      IsEmpty());
}

TEST(References, ALineIsThatOfTheAddressHoweverLinesEnd) {
  const std::string page =
      "<p>\n<a class=x\nhref=/a>a</a><img srcset='/1.png 1x,\n/2.png "
      "2x'>\n<style>\n\na{b:url(/3.png)}</style>";
  for (const std::string end : {"\n", "\r\n", "\r"}) {
    std::string html;
    for (const char c : page) html += c == '\n' ? end : std::string(1, c);
    EXPECT_THAT(references_in(html), ElementsAre("3 /a", "3 /1.png", "4 /2.png", "7 /3.png"));
  }
  std::string wide = "\xFF\xFE";
  for (const char c : page) wide += {c, '\0'};
  EXPECT_EQ(references_in(wide), references_in(page));
  EXPECT_THAT(references_in("<html><!-- a\nb\n --><script/><![CDATA[\n]]><a href='/a'/></html>",
                            "application/xhtml+xml"),
              ElementsAre("4 /a"));
  // The link is moved out of the table, and opened again in the second paragraph.
  EXPECT_THAT(references_in("<table>\n<a href=/a>x</a></table><p>\n<a href=/b>y<p>\nz"),
              ElementsAre("2 /a", "3 /b"));
}

TEST(References, ABaseAppliesAndAnInvalidAddressIsKeptAsWritten) {
  EXPECT_THAT(references_in("<base href=/e/><h1 id=x></h1><a href=#x></a><img src=i.png><a "
                            "href='http://[x'></a><img src='http://a b/'>"),
              ElementsAre("1 /e/#x", "1 invalid http://[x", "1 /e/i.png", "1 invalid http://a b/"));
}

TEST(References, OnlyTheFragmentsThatAPageLacksAreKeptOfItsLinksToItself) {
  const std::string ids =
      R"html(<meta charset=utf-8><h1 id=one></h1><a name=two></a><p id="caf&eacute; x"><p id=a%20b><svg><g id=art /></svg>
<script id=data></script><ruby><rt><b id=reading></b></rt></ruby><input name=field><template id=t><p id=inert></template><div><template shadowrootmode=open><p id=shadow></template></div>)html";
  for (const std::string sound :
       {"", "#", "#top", "#TOP", "#%74op", "#one", "page#two", "#caf%C3%A9%20x", "#café x",
        "#a%20b", "#art", "#data", "#reading", "#t", "#:~:text=any", "#one:~:text=any", "#/route",
        "#!/route", " #one\n"})
    EXPECT_THAT(references_in(fmt::format("{}<a href='{}'></a>", ids, sound)), IsEmpty()) << sound;
  for (const std::string broken :
       {"#One", "#field", "#inert", "#shadow", "#none:~:text=one", "#one#"})
    EXPECT_THAT(references_in(fmt::format("{}<a href='{}'></a>", ids, broken)),
                ElementsAre("2 /d/page" + broken));
}

TEST(References, ASrcsetIsSplitAsTheStandardSays) {
  EXPECT_THAT(srcset_addresses(
                  " ,a.png, b,c.png 2x,d.png 100w (x, y),e.png,, data:image/gif;base64,AA== 3x"),
              ElementsAre("a.png", "b,c.png", "d.png", "e.png", "data:image/gif;base64,AA=="));
  EXPECT_THAT(srcset_addresses(" , "), IsEmpty());
}

TEST(Css, FindsWhatABrowserLoads) {
  EXPECT_THAT(
      addresses_in_css(
          R"css(@charset "x"; @IMPORT "a.css" print; @import url(b.css) supports(background: url(no.png));
    p { background: URL( c.png ), url('d e.png'), url(f\ \67 .png); content: "url(no.png)" /* url(no.png) */ }
    @media print { p { b: -webkit-image-set("h.png" 1x, "i.avif" type("image/avif")) } }
    @font-face { src: local("No"), url("j.woff") format("woff") } :root { --a: url(/k.png); --b: url(no.png) })css"),
      ElementsAre("@a.css", "@b.css", "c.png", "d e.png", "f g.png", "h.png", "i.avif", "j.woff",
                  "/k.png"));
  EXPECT_THAT(addresses_in_css("@namespace s url(http://n.test/); @supports (mask: url(no.svg)) {} "
                               "a[b='url(no)'] { c: my-url(no); d: url(n o); e: url('no\n) }"),
              IsEmpty());
}

TEST(Css, SurvivesBeingCutAnywhere) {
  const std::string css = R"css(@import 'a\
b';/* c */p{a:url( x\41 \) );b:url("y\"")}\)css";
  EXPECT_THAT(addresses_in_css(css), ElementsAre("@ab", "xA)", "y\""));
  // Each copy has a buffer of its own size, so that the sanitizers see a read past its end.
  for (size_t size = 0; size < css.size(); ++size) {
    const std::vector<char> cut(css.begin(), css.begin() + size);
    EXPECT_LE(css_addresses({cut.data(), cut.size()}).size(), 3);
  }
}

TEST(Css, ASheetIsDecodedAndItsAddressesStartFromIt) {
  const auto read = [](const std::string& type, const std::string& body) {
    const StyleSheet sheet = parse_style_sheet("http://h/css/a.css", type, body);
    return described(sheet.references, {}, sheet.assets);
  };
  const Lines expected{"2 /caf%C3%A9.png"};
  EXPECT_EQ(read("text/css", "\uFEFF\r\na{b:url(../café.png)}"), expected);
  EXPECT_EQ(read("text/css; charset=latin1", "\na{b:url(../caf\xE9.png)}"), expected);
  EXPECT_EQ(read("text/css", "@charset \"windows-1252\";\na{b:url(../caf\xE9.png)}"), expected);
}

TEST(References, ASitemapKnowsTheLineOfEachPage) {
  EXPECT_THAT(parse_sitemap("\n<urlset>\n<url><loc>\nhttp://h/a</loc></url>\n<url><loc>x:</loc></"
                            "url><url>\n<loc>/b</loc></url></urlset>",
                            "http://h/s.xml")
                  .lines,
              ElementsAre(3, 6));
  EXPECT_THAT(parse_sitemap("\r\nhttp://h/a\r\nnone\r\nhttp://h/b", "http://h/s.txt").lines,
              ElementsAre(2, 4));
}

TEST(NearMatches, SuggestOnlyWhatIsPlainlyMeant) {
  NearMatches near({"http://h/guide/watering.html", "http://h/guide/", "http://h/post-12/",
                    "http://h/a/setup/", "http://h/b/setup/", "http://h/cart", "http://h/card",
                    "http://h/a.html"});
  for (const std::string slip : {"guide/wateirng.html", "guide/Watering.html", "guide/watering/",
                                 "guide/watering.md", "old/place/watering.html"})
    EXPECT_EQ(near.url_near("http://h/" + slip), "http://h/guide/watering.html") << slip;
  for (const std::string other : {"guide/weeding.html", "post-13/", "c/setup/", "carp", "b.html"})
    EXPECT_EQ(near.url_near("http://h/" + other), "") << other;
  using namespace std::string_view_literals;
  constexpr std::string_view kIds = "getting-started\0note-1\0usage\0"sv;
  EXPECT_EQ(near.id_near("Getting_Started", kIds), "getting-started");
  EXPECT_EQ(near.id_near("usgae", kIds), "usage");
  EXPECT_EQ(near.id_near("note-2", kIds), "");
}

}  // namespace
}  // namespace sitepath
