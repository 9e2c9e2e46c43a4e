#include "crawler/fetch/robots.h"

#include <filesystem>
#include <map>

#include "base/ascii.h"
#include "graph/url.h"
#include "tests/support/scratch.h"

namespace sitepath {
namespace {

using RobotsConformance = Conformance;

// The `key: value` pairs of a textproto in order, with a "}" where a message ends.
std::vector<std::pair<std::string, std::string>> fields_of(std::string_view text) {
  std::vector<std::pair<std::string, std::string>> fields;
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '#') {
      i = text.find('\n', i);
    } else if (text[i] == '}') {
      fields.emplace_back("}", "");
    } else if (text[i] == '"') {
      for (std::string& value = fields.back().second; text[++i] != '"';) {
        const char escape = text[i] == '\\' ? text[++i] : '\0';
        value += escape == 'n'   ? '\n'
                 : escape == 'r' ? '\r'
                 : escape == 't' ? '\t'
                 : escape == 'x' ? static_cast<char>(*parse_integer(text.substr(i + 1, 2), 16))
                                 : text[i];
        i += escape == 'x' ? 2 : 0;
      }
    } else if (is_letter(text[i])) {
      const std::string_view word = text.substr(i, text.find_first_of(": \n", i) - i);
      (is_upper(word[0]) ? fields.back().second : fields.emplace_back().first) = word;
      i += word.size();
    }
  }
  return fields;
}

TEST_F(RobotsConformance, PassesEveryCaseThatIsNotGoogleSpecific) {
  size_t cases = 0;
  for (const auto& file : std::filesystem::directory_iterator(path("robots"))) {
    if (file.path().extension() != ".textproto") continue;
    std::string robots;
    std::map<std::string, std::string> test;
    for (const auto& [key, value] : fields_of(read("robots/" + file.path().filename().string()))) {
      (key == "robotstxt" ? robots : test[key]) = value;
      if (key != "}") continue;
      if (test.contains("testurl") && test["test_type"] != "GOOGLE_SPECIFIC") {
        const std::string_view target = path_and_query_of(test["testurl"]);
        EXPECT_EQ(Robots(robots, test["useragent"]).allows(target.empty() ? "/" : target),
                  test["expected_outcome"] == "ALLOWED")
            << file.path() << robots << test["testurl"];
        ++cases;
      }
      test.clear();
    }
  }
  EXPECT_EQ(cases, 124);
}

TEST(Robots, ReadsCrawlDelayAndSitemaps) {
  const Robots robots(
      "Sitemap: http://h/a.xml\nUser-agent: *\nCrawl-delay: 9\nUser-agent: SitePath\nCrawl-delay: "
      "1.5\nDisallow: /*?*",
      "sitepath/1.0 (x)");
  EXPECT_EQ(robots.crawl_delay(), 1.5);
  EXPECT_THAT(robots.sitemaps(), ElementsAre("http://h/a.xml"));
  EXPECT_FALSE(robots.allows("/a?x=1"));
  EXPECT_TRUE(robots.allows("/a"));
  EXPECT_EQ(Robots("User-agent: *\nCrawl-delay: -1\nCrawl-delay: nan", "sitepath").crawl_delay(),
            std::nullopt);
}

bool bars(const std::string& pattern, std::string_view path) {
  return !Robots("User-agent: *\nDisallow: " + pattern, "sitepath").allows(path);
}

TEST(Robots, ComparesEscapesInOneSpelling) {
  for (const auto& [pattern, path] : {std::pair("/~joe/", "/%7Ejoe/x"),
                                      {"/%7ejoe/", "/~joe/x"},
                                      {"/a{b}", "/a%7Bb%7D"},
                                      {"/a%7Cb", "/a|b"},
                                      {"/file-%2A.html", "/file-*.html"},
                                      {"/price-%24", "/price-$"},
                                      {"/a$b", "/a$b"},
                                      {"/é", "/%c3%a9"},
                                      {"/a b", "/a%20b"},
                                      {"/100%", "/100%25"},
                                      {"/go?to=https://x", "/go?to=https%3A%2F%2Fx"},
                                      {"/*it's", "/a?q=it%27s"},
                                      {"/*%2F", "/a?b=%2f"}})
    EXPECT_TRUE(bars(pattern, path)) << pattern;
  for (const auto& [pattern, path] : {std::pair("/file-%2A.html", "/file-a.html"),
                                      {"/a/b", "/a%2Fb"},
                                      {"/a%24", "/a"},
                                      {"/?a=1&b", "/?a=1%26b"}})
    EXPECT_FALSE(bars(pattern, path)) << pattern;
}

TEST(Robots, OnlyARuleEndsTheAgentsOfAGroup) {
  for (const char* between : {"Crawl-delay: 1", "Sitemap: /map.xml", "Host: h", ""})
    EXPECT_FALSE(
        Robots("User-agent: sitepath\n" + std::string(between) + "\nUser-agent: b\nDisallow: /x",
               "sitepath")
            .allows("/x"))
        << between;
  EXPECT_TRUE(Robots("User-agent: sitepath\nDisallow:\nUser-agent: b\nDisallow: /x", "sitepath")
                  .allows("/x"));
  EXPECT_EQ(
      Robots("User-agent: sitepath\nCrawl-delay: 1\nUser-agent: b\nCrawl-delay: 99", "sitepath")
          .crawl_delay(),
      1);
}

TEST(Robots, KnowsUsUnderAnyUserAgent) {
  const std::string file =
      "User-agent: Mozilla\nDisallow: /m\nUser-agent: sitepath\nDisallow: /s\nUser-agent: "
      "mybot\nDisallow: /b";
  for (const char* agent : {"Mozilla/5.0 (compatible; sitepath/1.0)",
                            "Mozilla/5.0 (X11) Gecko sitepath/1.0", "other/2", ""})
    EXPECT_FALSE(Robots(file, agent).allows("/s")) << agent;
  for (const char* agent : {"MyBot/2", "Mozilla/5.0 (compatible; MyBot/2; +http://h/)"})
    EXPECT_FALSE(Robots(file, agent).allows("/b")) << agent;
}

TEST(Robots, UnderstandsWideFilesAndMisspeltKeys) {
  std::string little = "\xFF\xFE";
  std::string big;
  for (const char c : std::string_view("User-agent: *\r\nDisallow: /x\r\n")) {
    little += {c, '\0'};
    big += {'\0', c};
  }
  for (const std::string& file :
       Lines{little, big, "useragent: *\nDissalow: /x", "User agent : *\nDisalow: /x",
             "User-agent *\nDisallow /x:y\nDisallow /x"})
    EXPECT_FALSE(Robots(file, "sitepath").allows("/x")) << file;
}

}  // namespace
}  // namespace sitepath
