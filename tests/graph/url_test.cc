#include "graph/url.h"

#include <nlohmann/json.hpp>

#include "base/sorted.h"
#include "tests/support/scratch.h"

namespace sitepath {
namespace {

using UrlConformance = Conformance;

std::string serialised(const Url& url) {
  std::string text = url.page() + url.fragment;
  const std::string user = url.username + (url.password.empty() ? "" : ":" + url.password);
  return user.empty() ? text : text.insert(url.scheme.size() + 3, user + "@");
}

// The files escape lone surrogates, which reach a parser as U+FFFD.
nlohmann::json parse_cases(std::string text) {
  for (size_t at = 0; (at = text.find("\\uD", at)) != std::string::npos; at += 6) {
    if (text[at + 3] >= '8' && text[at + 3] <= 'B' && text.substr(at + 6, 3) == "\\uD" &&
        text[at + 9] >= 'C') {
      at += 6;
    } else if (text[at + 3] >= '8') {
      text.replace(at, 6, "\\uFFFD");
    }
  }
  return nlohmann::json::parse(text);
}

TEST_F(UrlConformance, ParsesAndResolvesAsTheStandardSays) {
  size_t web_cases = 0;
  for (const nlohmann::json& test : parse_cases(read("url/urltestdata.json"))) {
    if (test.is_string()) continue;
    const std::string input = test["input"];
    const std::optional<Url> base =
        test["base"].is_string() ? parse_url(test["base"].get<std::string>()) : std::nullopt;
    const std::optional<Url> url = parse_url(input, base ? &*base : nullptr);
    const std::string expected = test.value("href", "");
    if (expected.starts_with("http:") || expected.starts_with("https:")) {
      EXPECT_EQ(url ? serialised(*url) : "failure", expected) << test.dump();
      ++web_cases;
      continue;
    }
    EXPECT_FALSE(url) << test.dump();
    if (!expected.empty() && (base || test["base"].is_null())) {
      EXPECT_TRUE(has_other_scheme(input)) << test.dump();
    }
  }
  EXPECT_GT(web_cases, 200);
}

TEST_F(UrlConformance, ConvertsDomainsToAscii) {
  // These need a newer Unicode than the 15.0 of Debian 12's ICU 72.
  const Lines beyond_icu{R"("look\u180eout.net")", R"("look\u206bout.net")", R"("\u04c0.com")",
                         R"("\ud87e\udc68.com")",  R"("\u2183.com")",        R"("\u1e9e.com")",
                         R"("\u1e9e.foo.com")"};
  Lines failed;
  for (const nlohmann::json& test : parse_cases(read("url/toascii.json"))) {
    if (test.is_string()) continue;
    const std::optional<Url> url = parse_url("https://" + test["input"].get<std::string>() + "/x");
    if ((url ? nlohmann::json(url->host) : nlohmann::json()) != test["output"])
      failed.push_back(test["input"].dump(-1, ' ', true));
  }
  EXPECT_EQ(failed, beyond_icu);
}

TEST(Url, APageHasNoFragmentAndNoCredentials) {
  const std::optional<Url> base = parse_url("HTTP://me:secret@Example.org:80/d/page?x=1");
  EXPECT_EQ(parse_url("#top", &*base)->page(), "http://example.org/d/page?x=1");
  EXPECT_EQ(directory_of("http://h/d/page?x=a/b"), "http://h/d/");
  EXPECT_EQ(host_of("http://[::1]:80/x"), "[::1]");
}

}  // namespace
}  // namespace sitepath
