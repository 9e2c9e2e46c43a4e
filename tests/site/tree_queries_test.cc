// The tree in queries and commands.
#include <fmt/core.h>

#include "tests/support/tree_test.h"

namespace sitepath {
namespace {

class TreeQueries : public TreeTest {
 protected:
  void SetUp() override { write_site("/guides/planting/"); }

  // No page links to its children, but the menu does. Bulbs is filed under `bulbs_parent`.
  void write_site(const std::string& bulbs_parent) const {
    const auto item = [&](const std::string& href, const std::string& name,
                          const std::string& below = "") {
      const std::string all =
          below + (href == bulbs_parent ? "<li>" + link("/bulbs.html", "Bulbs") : "");
      return "<li>" + link(href, name) + (all.empty() ? "" : "<ul>" + all + "</ul>");
    };
    const std::string menu =
        "<nav><ul>" +
        item("/guides/", "Guides",
             item("/guides/planting/", "Planting") +
                 item("/g-basics.html", "Basics", item("/soil.html", "Soil"))) +
        item("/recipes/", "Recipes",
             item("/r-basics.html", "Basics", item("/stock.html", "<b>Stock</b> &#x202E;"))) +
        "</ul></nav>";
    for (const char* file :
         {"index.html", "guides/index.html", "guides/planting/index.html", "g-basics.html",
          "recipes/index.html", "r-basics.html", "stock.html", "bulbs.html"})
      page(file, file, "", menu);
    page("soil.html", "Soil",
         "<p>Zucchini makes good " + link("/stock.html", "stock") + link("/gone.html", "gone"),
         menu);
    crawl();
  }
};

TEST_F(TreeQueries, FollowTheTreeByLabelsNamesAndPages) {
  const Lines planting{"/bulbs.html", "/guides/planting/"};
  EXPECT_EQ(query("*.Planting via tree"), planting);
  EXPECT_EQ(query("select p where *.p in page(\"/guides/planting/\") via tree"), planting);
  EXPECT_EQ(query("*.[under \"/guides/planting/\"] via tree"), planting);
  EXPECT_THAT(query("\"Guides\".\"Planting\"._ via tree"), ElementsAre("/bulbs.html"));
  EXPECT_THAT(query("select p where ^_+.p in page(\"/soil.html\") via tree"),
              ElementsAre("/", "/g-basics.html", "/guides/"));
  EXPECT_THAT(query("_+ via tree & under \"/recipes/\""),
              ElementsAre("/r-basics.html", "/recipes/", "/stock.html"));
  EXPECT_THAT(query("select p, q where *.GuidesSection.p in DB via tree, p matches \"zucchini\", "
                    "[content & under \"/recipes/\"].q in p"),
              ElementsAre("/soil.html\t/stock.html"));
  EXPECT_THAT(query("select $name where _._.$name.p in DB via tree, p.url like \"/s*\""),
              ElementsAre("Soil", testing::StartsWith("Stock")));
  EXPECT_THAT(query("select p.parent, p.level, p.name where p.url = \"/soil.html\""),
              ElementsAre("/g-basics.html\t3\tSoil"));
}

TEST_F(TreeQueries, LabelsKeepTheirMeaningsAndParentsTellThemApart) {
  EXPECT_THAT(query("*.Guides via tree"), ElementsAre("/guides/", "/guides/planting/"));
  EXPECT_THAT(query("*.GuidesBasics via tree"), ElementsAre("/g-basics.html", "/soil.html"));
  EXPECT_THAT(query("*.RecipesBasics via tree"), ElementsAre("/r-basics.html", "/stock.html"));
  ok("labels remove Planting");
  crawl();
  EXPECT_THAT(ok("labels"), Not(HasSubstr("Planting")));
}

TEST_F(TreeQueries, NoOtherPathSeesTheTree) {
  EXPECT_THAT(query("select q where !nav.q in page(\"/guides/\")"), IsEmpty());
  EXPECT_THAT(query("select p.outlinks where p.url = \"/guides/\""), ElementsAre("7"));
  EXPECT_EQ(rows("schema list").size(), 4);
  EXPECT_THAT(ok("index list"), HasSubstr("tree"));
}

TEST_F(TreeQueries, ALabelCalledTreeOrUnderHidesTheNewMeaning) {
  ok("labels set tree content");
  ok("labels set under nav");
  EXPECT_THAT(query("select q where _.q in page(\"/soil.html\") via tree"),
              ElementsAre("/gone.html", "/stock.html"));
  EXPECT_EQ(query("under"), query("nav"));
  ok("labels remove tree");
  EXPECT_THAT(query("_ via tree"), ElementsAre("/guides/", "/recipes/"));
}

TEST_F(TreeQueries, ErrorsHelp) {
  EXPECT_THAT(
      fails(2, "query '*.Planting.p via tree'"),
      HasSubstr("'*.Planting via tree' is short for 'select p where *.Planting.p in DB via tree'"));
  EXPECT_THAT(fails(2, "query '*.Planting.p in DB via tree'"), HasSubstr("select p where"));
  EXPECT_THAT(fails(2, "query '*.Plantnig via tree'"), HasSubstr("did you mean 'Planting'"));
  EXPECT_THAT(fails(2, "query '*.Painting2x via tree'"), Not(HasSubstr("did you mean")));
  EXPECT_THAT(fails(2, "query '_ via tree | nav'"), HasSubstr("'via tree & TEST'"));
  EXPECT_THAT(fails(2, "query '[under \"/nope\"]'"), HasSubstr("there is no page \"/nope\""));
  EXPECT_THAT(fails(0, "query 'content via tree'"), HasSubstr("no edge of the tree has it"));
  EXPECT_THAT(fails(0, "labels set X 'under \"/nope\"'"), HasSubstr("no page /nope"));
  EXPECT_THAT(fails(2, "tree /gone.html"), HasSubstr("only the site's real pages"));
  scratch.write("edges.tsv", "a\tb\tc\n");
  ok("import edges.tsv");
  for (const char* command :
       {"tree", "query '_ via tree'", "query 'select p.name where p in DB'", "export --tree"})
    EXPECT_THAT(fails(2, command), HasSubstr("an imported graph has no tree")) << command;
}

TEST_F(TreeQueries, TheCommandDrawsItInTheMenusOrder) {
  EXPECT_THAT(
      lines_of(ok("tree /guides/ --why")),
      ElementsAre("Guides (5 pages)  /guides/  [menus and tables of contents]",
                  "├── Planting (2 pages)  /guides/planting/  [menus and tables of contents]",
                  "│   └── Bulbs  /bulbs.html  [menus and tables of contents]",
                  "└── Basics (2 pages)  /g-basics.html  [menus and tables of contents]",
                  "    └── Soil  /soil.html  [menus and tables of contents]"));
  EXPECT_EQ(lines_of(ok("tree --depth 1")).size(), 3);
  EXPECT_THAT(ok("tree"), HasSubstr("Stock \\u202e"));
  EXPECT_THAT(
      rows("tree /g-basics.html --depth 0"),
      ElementsAre("http://localhost/g-basics.html\thttp://localhost/guides/\t2\tBasics\tmenu\t2"));
}

TEST_F(TreeQueries, ExportAndSearchKeepToIt) {
  EXPECT_EQ(ok("export --tree --format tsv"), ok("tree --format tsv"));
  EXPECT_THAT(ok("export --tree '*.Planting via tree' --format ntriples"),
              HasSubstr("<http://localhost/guides/planting/> <urn:sitepath:child> "
                        "<http://localhost/bulbs.html> ."));
  EXPECT_EQ(rows("search zucchini --under /guides/").size(), 1);
  EXPECT_THAT(rows("search zucchini --under /recipes/"), IsEmpty());
}

TEST_F(TreeQueries, DiffReportsAMove) {
  write_site("/recipes/");
  EXPECT_THAT(rows("diff"), ElementsAre("moved\thttp://localhost/bulbs.html\t\thttp://localhost/"
                                        "guides/planting/\thttp://localhost/recipes/"));
  page("guides/old.html", "Wanderer");
  crawl();
  ASSERT_EQ(shell("mv site/guides/old.html site/recipes/new.html").status, 0);
  crawl();
  EXPECT_THAT(
      rows("diff"),
      Contains("moved\thttp://localhost/guides/old.html\thttp://localhost/recipes/new.html\t"
               "http://localhost/guides/\thttp://localhost/recipes/"));
}

TEST_F(TreeQueries, AnUnchangedCrawlGivesTheSameTree) {
  const std::string before = ok("tree --why");
  EXPECT_THAT(crawl(), HasSubstr("9 unchanged"));
  EXPECT_EQ(ok("tree --why"), before);
}

TEST_F(TreeTest, ARootThatIsACopyStandsForItsOriginal) {
  const std::string text =
      "<title>T</title><link rel=canonical href=home.html><p>Many words that both pages have in "
      "common, and <a href=a.html>a link</a>.";
  scratch.write("site/index.html", text);
  scratch.write("site/home.html", text);
  page("a.html", "A", "", "<link rel=up href=home.html>");
  crawl();
  EXPECT_THAT(query("_ via tree"), ElementsAre("/a.html"));
  EXPECT_THAT(query("select p where _.p in page(\"/home.html\") via tree"), ElementsAre("/a.html"));
}

}  // namespace
}  // namespace sitepath
