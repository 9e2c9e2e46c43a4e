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

}  // namespace
}  // namespace sitepath
