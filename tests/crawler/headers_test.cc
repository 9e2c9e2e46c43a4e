#include "crawler/fetch/headers.h"

#include "base/ascii.h"
#include "crawler/fetch/content_coding.h"
#include "crawler/fetch/given_cookies.h"
#include "html/directives.h"
#include "tests/support/program.h"

namespace sitepath {
namespace {

HeaderFields header_of(std::string_view lines) {
  HeaderFields fields;
  for (const std::string_view line : split(lines, '\n')) fields.add_line(line);
  return fields;
}

TEST(Headers, TheLastValidContentTypeWins) {
  const auto type = [](const char* lines) {
    return response_with(200, header_of(lines)).content_type;
  };
  EXPECT_EQ(type("Content-Type: text/plain\ncontent-type: text/html"), "text/html");
  EXPECT_EQ(type("Content-Type: text/plain;charset=gbk, text/html"), "text/html");
  EXPECT_EQ(type("Content-Type: text/html;charset=gbk\nContent-Type: text/html"),
            "text/html;charset=gbk");
  EXPECT_EQ(type("Content-Type: text/html\nContent-Type: */*\nContent-Type: junk\nContent-Type:"),
            "text/html");
  EXPECT_EQ(type("Content-Type: text/html; x=\"a, text/plain\""), "text/html; x=\"a, text/plain\"");
}

TEST(Headers, FindTheCanonicalAmongOtherLinks) {
  const auto canonical = [](const char* lines) {
    return response_with(200, header_of(lines)).canonical;
  };
  EXPECT_EQ(
      canonical("Link: </a,b;c>; rel=next, </x,y>; title=\"a, b\";\n  REL=\"alternate Canonical\""),
      "/x,y");
  EXPECT_EQ(
      canonical(
          "Link: </a>; title=\"rel=canonical\"\nLink: </b>; rel=canonical; anchor=\"/other\""),
      "");
}

TEST(RobotsDirectives, SurviveDatesAndValues) {
  for (const char* line :
       {"unavailable_after: Friday, 25-Jun-32 15:00:00 GMT, nofollow",
        "unavailable_after: 2032-06-25T15:00:00Z, nofollow", "max-image-preview: none, nofollow",
        "nofollow max-snippet:5", "sitepath: max-image-preview: none, nofollow",
        "otherbot: noindex\nnofollow"}) {
    EXPECT_TRUE(robots_directives(line).nofollow) << line;
    EXPECT_FALSE(robots_directives(line).noindex) << line;
  }
  EXPECT_FALSE(
      robots_directives("otherbot: unavailable_after: Fri, 25 Jun 2032 15:00:00 GMT, nofollow")
          .nofollow);
}

TEST(GivenCookies, GiveWayWhereTheSiteHasSetItsOwn) {
  Credentials credentials{.headers = {"X-A: b", "cookie: h=1"}, .cookies = "s=old; t=2"};
  GivenCookies cookies(credentials);
  EXPECT_THAT(credentials.headers, ElementsAre("X-A: b"));
  cookies.note("http://h/shop/page", "s=new");
  cookies.note("http://other/", "t=new; Domain=h; Path=/");
  cookies.note("http://www.h/a/b", "h=; Max-Age=0; Domain=.h; Path=/");
  EXPECT_EQ(cookies.for_url("http://h/shop/x"), "t=2");
  EXPECT_EQ(cookies.for_url("http://h/shopping"), "s=old; t=2");
}

class ContentCoding : public ProgramTest {
 protected:
  std::string packed(const std::string& command) const {
    scratch.write("plain", text);
    return shell("cat plain | " + command).out;
  }
  // The decoded bytes, or what is wrong.
  static std::string decoded(const std::string& coding, std::string_view bytes, size_t piece) {
    ContentDecoder decoder(header_of("Content-Encoding: " + coding));
    std::string result;
    for (size_t at = 0; at < bytes.size(); at += piece)
      decoder.feed(bytes.substr(at, piece), [&](std::string_view more) {
        result += more;
        return true;
      });
    return decoder.is_whole() ? result : decoder.is_damaged() ? "damaged" : "cut short";
  }

  const std::string text = repeated("<p>Some words. ", 20'000);
};

TEST_F(ContentCoding, ReadsEveryCodingInPiecesOfAnySize) {
  for (const auto& [coding, command] :
       {std::pair("gzip", "gzip"),
        {"X-Gzip", "gzip"},
        {"br", "brotli -q 4"},
        {"zstd", "zstd"},
        {"gzip, br", "gzip | brotli"},
        {"deflate", "gzip -n | tail -c +11 | head -c -8"},
        {"deflate",
         "python3 -c 'import sys, zlib; "
         "sys.stdout.buffer.write(zlib.compress(sys.stdin.buffer.read()))'"}}) {
    const std::string bytes = packed(command);
    for (const size_t piece : {size_t{1}, size_t{7}, bytes.size()}) {
      EXPECT_TRUE(decoded(coding, bytes, piece) == text) << command << piece;
      EXPECT_TRUE(decoded(coding, bytes + "\r\n\n", piece) == text) << command << piece;
      EXPECT_EQ(decoded(coding, bytes.substr(0, bytes.size() - 3), piece).substr(0, 20),
                "cut short")
          << command << piece;
    }
  }
}

TEST_F(ContentCoding, JoinsMembersAndPassesWhatIsNotCompressed) {
  EXPECT_TRUE(decoded("gzip", packed("gzip") + packed("gzip"), 5) == text + text);
  for (const char* coding : {"UTF-8", "identity", "none", ""})
    EXPECT_EQ(decoded(coding, "<p>x", 1), "<p>x");
  EXPECT_EQ(decoded("gzip", "", 1), "");
  EXPECT_EQ(decoded("gzip", "<p>x", 4), "damaged");
}

}  // namespace
}  // namespace sitepath
