#include <fmt/core.h>

#include "graph/graph_draft.h"
#include "query/comparison.h"
#include "query/parser.h"
#include "site/section_labels.h"
#include "tests/support/sites.h"

namespace sitepath {
namespace {

// A root that links to each path.
Graph site_with(const Lines& paths) {
  GraphDraft draft{.roots = {0}};
  for (const std::string& path : paths) {
    const auto page = static_cast<uint32_t>(draft.pages.size());
    draft.pages.push_back(
        {.url = draft.urls.intern("https://example.org" + path), .document = page + 1});
    if (page > 0) draft.links.push_back({0, page, draft.texts.intern(path), {}});
  }
  return build_graph(std::move(draft));
}

Lines inferred(const Lines& paths) {
  Lines names;
  for (const NamedTest& label : infer_section_labels(site_with(paths))) {
    if (label.origin == LabelOrigin::kInferred) names.push_back(label.name);
  }
  return names;
}

bool url_passes(const std::string& test, const std::string& url) {
  return TextComparison(parse_test(test)).passes(url);
}

TEST(Labels, AreNamedInCamelCase) {
  EXPECT_EQ(camel_case("c-api/"), "CApi");
  EXPECT_EQ(camel_case("java.sql"), "JavaSql");
  EXPECT_EQ(camel_case("3.11"), "3_11");
  EXPECT_EQ(camel_case("%C3%BCber_uns"), "ÜberUns");
}

TEST(Labels, ComeFromFoldersUnderTheTop) {
  EXPECT_THAT(inferred({"/v2/", "/v2/about.html", "/v2/c-api/a", "/v2/c-api/b", "/v2/faq/"}),
              ElementsAre("CApi", "Faq"));
}

TEST(Labels, ComeFromPrefixesOnAFlatSite) {
  EXPECT_THAT(inferred({"/index.html", "/sql.html", "/sql-select.html", "/sql-drop.html",
                        "/app_a.html", "/app_b.html", "/legal.html"}),
              ElementsAre("Sql", "App"));
}

TEST(Labels, ComeFromInsideAFolderThatHoldsNearlyEverything) {
  Lines paths{"/"};
  for (int i = 0; i < 10; ++i)
    paths.push_back(fmt::format("/en/{}/{}", i < 6 ? "guide" : "api", i));
  EXPECT_THAT(inferred(paths), ElementsAre("En", "Guide", "Api"));
}

TEST(Labels, MayUseEachOtherButNotThemselves) {
  Graph graph = graph_of("1 a 2, 1 b 3, 1 c 4");
  label_graph(graph, {{"X", parse_test("Y | c")}, {"Y", parse_test("a")}});
  EXPECT_EQ(graph.alphabet.links_in(*graph.alphabet.find("X")), 2);
  EXPECT_THAT(message_of<LabelError>([&] {
                label_graph(graph, {{"X", parse_test("Y")}, {"Y", parse_test("!X")}});
              }),
              HasSubstr("X -> Y -> X"));
  EXPECT_THAT(message_of<LabelError>([&] {
                label_graph(graph, {{"X", parse_test("dwon")}});
              }),
              HasSubstr("did you mean 'down'"));
}

TEST(Labels, CompareUrlsFromThePathOn) {
  EXPECT_TRUE(url_passes("url like \"/depts/*/\"", "http://h/depts/math/"));
  EXPECT_FALSE(url_passes("url like \"/depts/*/\"", "http://h/depts/math/staff/"));
  EXPECT_TRUE(url_passes("url like \"/depts/**\"", "http://h/depts/math/staff/"));
  EXPECT_FALSE(url_passes("url like \"/a.b\"", "http://h/axb"));
  EXPECT_TRUE(url_passes("url like \"http://h/**\"", "http://h/x"));
  EXPECT_FALSE(url_passes("url like \"http://other/**\"", "http://h/x"));
  EXPECT_TRUE(url_passes("url ~ \"^/x\"", "http://h/x"));
  EXPECT_TRUE(url_passes("url ~ \"^https?://h\"", "http://h/x"));
  EXPECT_TRUE(url_passes("url = \"/über uns\"", "http://h/%C3%BCber%20uns"));
}

}  // namespace
}  // namespace sitepath
