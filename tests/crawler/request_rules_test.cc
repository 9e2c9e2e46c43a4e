// What a rendered page may ask for. No test here makes a connection.
#include "crawler/render/request_rules.h"

#include "base/base64.h"
#include "base/error.h"
#include "graph/url.h"
#include "tests/support/scratch.h"

namespace sitepath {
namespace {

class RequestRulesTest : public testing::Test {
 protected:
  std::string refusal(const std::string& method, const std::string& url,
                      PageRequest::Kind kind = PageRequest::Kind::kData) const {
    return RequestRules(fetch, render).refusal_of({kind, url, {.method = method}});
  }
  Request made(std::vector<std::pair<std::string, std::string>> headers,
               bool is_from_main_frame = true) const {
    return RequestRules(fetch, render)
        .request_for({PageRequest::Kind::kData,
                      "https://site.test/api",
                      {.headers = std::move(headers)},
                      is_from_main_frame},
                     "https://site.test/#/a", false);
  }

  FetchOptions fetch{.own_origins = {"https://site.test"}};
  RenderOptions render;
};

TEST_F(RequestRulesTest, AMethodIsAllowedOnlyWhereTheJobSays) {
  render.allowed_requests = {"POST /graphql", "put", "DELETE https://api.test/**"};
  EXPECT_EQ(refusal("HEAD", "https://other.test/x"), "");
  EXPECT_EQ(refusal("POST", "https://site.test/graphql"), "");
  EXPECT_THAT(refusal("POST", "https://site.test/order"), HasSubstr("--allow-request"));
  EXPECT_NE(refusal("POST", "https://other.test/graphql"), "");
  EXPECT_EQ(refusal("PUT", "https://site.test/x"), "");
  EXPECT_NE(refusal("PUT", "https://other.test/x"), "");
  EXPECT_EQ(refusal("DELETE", "https://api.test/x"), "");
  EXPECT_NE(refusal("DELETE", "https://site.test/x"), "");
  for (const char* wrong : {"", "/graphql", "POST /a /b"})
    EXPECT_THROW(AllowedRequest::parse(wrong), InputError) << wrong;
}

TEST_F(RequestRulesTest, ExcludedAndSignOutAddressesAreRefused) {
  render.exclude = {"/admin/**"};
  EXPECT_THAT(refusal("GET", "https://site.test/admin/wipe"), HasSubstr("--exclude"));
  EXPECT_EQ(refusal("GET", "https://site.test/api/logout"), "");
  render.has_secrets = true;
  render.follow = {"/**.md"};
  EXPECT_EQ(refusal("GET", "https://site.test/api/logout.md"), "");
  EXPECT_THAT(refusal("GET", "https://site.test/api/logout"), HasSubstr("sign the crawl out"));
  EXPECT_EQ(refusal("GET", "https://site.test/js/logout.js", PageRequest::Kind::kProgram), "");
}

TEST_F(RequestRulesTest, OnlyThePagesOwnRequestsGetSecrets) {
  EXPECT_FALSE(made({}).is_anonymous());
  EXPECT_FALSE(made({{"referer", "https://site.test/"}}, false).is_anonymous());
  EXPECT_TRUE(made({}, false).is_anonymous());
  EXPECT_TRUE(made({{"origin", "null"}, {"referer", "https://site.test/"}}, false).is_anonymous());
  EXPECT_TRUE(made({{"referer", "https://site.test.evil.test/"}}, false).is_anonymous());
  EXPECT_FALSE(made({}).allow_private);
}

TEST_F(RequestRulesTest, TheCrawlerKeepsItsOwnName) {
  EXPECT_THAT(
      made({{"user-agent", "Chrome"}, {"sec-ch-ua", "Chrome"}, {"x-key", "7"}}).browser->headers,
      ElementsAre(testing::Pair("x-key", "7")));
}

TEST(Routes, AreFragmentsThatStartWithASlashOrABang) {
  EXPECT_EQ(route_of("http://h/a?q#/b/c?d#e"), "#/b/c?d");
  EXPECT_EQ(without_anchor("http://h/#!b#e"), "http://h/#!b");
  EXPECT_EQ(without_anchor("http://h/a#e/f"), "http://h/a");
  for (const char* plain : {"http://h/", "#", "#!", "#top"})
    EXPECT_EQ(route_of(plain), "") << plain;
}

TEST(Base64, HasTheExamplesOfItsStandard) {
  for (const auto& [bytes, text] : std::map<std::string, std::string>{{"", ""},
                                                                      {"f", "Zg=="},
                                                                      {"fo", "Zm8="},
                                                                      {"foo", "Zm9v"},
                                                                      {"foobar", "Zm9vYmFy"},
                                                                      {"\xFF\xFE", "//4="}}) {
    EXPECT_EQ(to_base64(bytes), text);
    EXPECT_EQ(from_base64(text), bytes);
  }
}

}  // namespace
}  // namespace sitepath
