// The streaming reader by itself, and beside gumbo.
#include <gmock/gmock.h>

#include <random>

#include "base/unicode.h"
#include "base/words.h"
#include "graph/url.h"
#include "html/page.h"
#include "html/stream/byte_marks.h"
#include "tests/fuzz/markup_pieces.h"
#include "tests/fuzz/reader_comparison.h"
#include "tests/support/scratch.h"

namespace sitepath {
namespace {

// Writes the events of the body as markup, with every end tag and no attributes.
class BodyWriter final : public HtmlEvents {
 public:
  void open(const Element& element) override {
    if (element.tag == "body"_tag) markup.clear();
    if (names_.size() > 1) markup += fmt::format("<{}>", element.name);
    names_.emplace_back(element.name);
  }
  void text(std::string_view text, size_t) override { markup += text; }
  void close() override {
    if (names_.size() > 2) markup += fmt::format("</{}>", names_.back());
    names_.pop_back();
  }

  std::string markup;

 private:
  std::vector<std::string> names_;
};

std::string streamed_body(std::string_view html) {
  BodyWriter writer;
  const std::optional<std::string_view> reason = read_as_stream(html, writer);
  return reason ? fmt::format("gave up at {}", *reason) : writer.markup;
}

using StreamCases = std::vector<std::pair<std::string, std::string>>;

TEST(StreamReader, ReadsWhatRealPagesDo) {
  for (const auto& [html, body] : StreamCases{
           {"<ul><li>a<li><p>b<p>c</ul>", "<ul><li>a</li><li><p>b</p><p>c</p></li></ul>"},
           {"<dl><dt>a<dd>b<dt>c</dl></p>", "<dl><dt>a</dt><dd>b</dd><dt>c</dt></dl><p></p>"},
           {"<table><td><b>a<td>b</table>",
            "<table><tbody><tr><td><b>a</b></td><td>b</td></tr></tbody></table>"},
           {"<p><table></table>", "<p><table></table></p>"},
           {"<!doctype html><p><table></table>", "<p></p><table></table>"},
           {"<a href=x>a<a href=y>b", "<a>a</a><a>b</a>"},
           {"x<script><!--<script></script>--></script>y",
            "x<script><!--<script></script>--></script>y"},
           {"<pre>\r\n\r\na</pre><textarea>\n&lt;b></textarea>",
            "<pre>\na</pre><textarea><b></textarea>"},
           {"<svg><title>t</title><path/><g><p>x",
            "<svg><title>t</title><path></path><g></g></svg><p>x</p>"},
           {"&copy &notit; &#x80;&#0;&nosuch; a<!-- c -->b", "© ¬it; €\uFFFD&nosuch; ab"},
           {"<select><option>a<option>b</select>",
            "<select><option>a</option><option>b</option></select>"}})
    EXPECT_EQ(streamed_body(html), body) << html;
}

TEST(StreamReader, GivesUpWhereTheStandardChangesWhatCameEarlier) {
  for (const char* html :
       {"<b><p>a</b>b", "<p><i>a</p>b", "<table>a</table>", "<table><a href=x>", "a<body class=x>",
        "<form><div></form>", "<frameset>", "<select><b>", "a\x01", "\xC3(", "<a href='x>"})
    EXPECT_THAT(streamed_body(html), testing::StartsWith("gave up")) << html;
}

TEST(StreamReader, GivesUpBeforeItsTimeCouldGrowFasterThanThePage) {
  EXPECT_EQ(streamed_body(repeated("<span>", 300)), "gave up at very deep nesting");
  std::string tag = "<p";
  for (int i = 0; i < 200; ++i) tag += fmt::format(" a{}", i);
  EXPECT_EQ(streamed_body(tag + ">"), "gave up at a tag with very many attributes");
}

TEST(StreamReader, FollowsTheStandardWhereGumboDoesNot) {
  EXPECT_EQ(streamed_body("<form>a</form>b"), "<form>a</form>b");
  for (const auto& [html, body] :
       StreamCases{{"<span><main></span>a", "<span><main>a</main></span>"},
                   {"<hgroup></dialog>a", "<hgroup>a</hgroup>"},
                   {"<svg xml:base=b>", "<svg></svg>"},
                   {"<html><html><head id=h>a", "a"},
                   {"<svg></svg >a", "<svg></svg>a"},
                   {"<q><svg><title></q>a", "<q><svg><title>a</title></svg></q>"},
                   {"<applet><object></applet>a", "<applet><object>a</object></applet>"}}) {
    EXPECT_EQ(streamed_body(html), body);
    EXPECT_NE(compare_readers(html).difference, "") << html;
    EXPECT_TRUE(may_mislead_gumbo(html)) << html;
  }
}

TEST(StreamReader, AgreesWithGumboOnEveryPrefixThatTheStandardDrops) {
  const ReaderComparison comparison = compare_readers(
      "<svg xlink:actuate xlink:arcrole xlink:href xlink:role xlink:show xlink:title xlink:type "
      "xml:lang xml:space xmlns xmlns:xlink xlink:other>");
  EXPECT_FALSE(comparison.given_up);
  EXPECT_EQ(comparison.difference, "");
}

TEST(StreamReader, AgreesWithGumboOnRandomMarkup) {
  std::mt19937_64 random(1);
  size_t compared = 0;
  for (int i = 0; i < 20'000; ++i) {
    const std::string html =
        random_page(2 + random() % 30, [&](size_t bound) { return random() % bound; });
    const ReaderComparison comparison = compare_readers(html);
    if (comparison.given_up || may_mislead_gumbo(html)) continue;
    ASSERT_EQ(comparison.difference, "") << html;
    ++compared;
  }
  EXPECT_GT(compared, 10'000);
}

TEST(StreamReader, LeavesNothingBehindWhenGumboTakesOver) {
  const auto parse = [](std::string_view html) {
    return parse_page({"http://h/", "text/html"}, html, {});
  };
  EXPECT_TRUE(parse("<a href=a>one</a>").was_streamed);
  const ParsedPage page = parse("<a href=a>one</a><table>two</table>");
  EXPECT_FALSE(page.was_streamed);
  EXPECT_EQ(page.outline.links.size(), 1);
  EXPECT_EQ(folded_words(page.text.body), "onetwo");
}

TEST(ByteMarks, MarksEveryByteAtEveryPlace) {
  for (int byte = 0; byte < 256; ++byte) {
    const auto c = static_cast<char>(byte);
    const auto is_in = [c](std::string_view set) { return set.find(c) != std::string_view::npos; };
    // The first block is whole, and the second is not.
    for (size_t place = 0; place < 2 * kBlockBytes - 1; ++place) {
      std::string bytes(2 * kBlockBytes - 1, 'x');
      bytes[place] = c;
      const ByteMarks marks(bytes);
      const auto first_if = [&](bool is_marked) { return is_marked ? place : bytes.size(); };
      ASSERT_EQ(marks.next(&MarkedBlock::in_text, 0), first_if(is_in("<&\r")));
      ASSERT_EQ(marks.next(&MarkedBlock::in_value, 0), first_if(is_in("\"'&\r")));
      ASSERT_EQ(marks.next(&MarkedBlock::unusual, 0),
                first_if(byte >= 0x7F || (byte < ' ' && !is_space(c))));
    }
  }
}

// Each of these has a short way for plain ASCII, which must give what the general way does.
TEST(ShortWays, AgreeWithTheGeneralOnes) {
  std::mt19937_64 random(2);
  const auto text_of = [&](const std::vector<std::string>& pieces) {
    std::string text;
    for (size_t left = random() % 12; left > 0; --left) text += pieces[random() % pieces.size()];
    return text;
  };
  const std::optional<Url> base = parse_url("http://u@h:1/a/b/c?q");
  for (int i = 0; i < 20'000; ++i) {
    const std::string text = text_of(
        {"a", "B", "7", " ", ".", "\n", "é", "\u0301", "漢", "\u00A0", "\u200B", "\u00AD", "\xFF"});
    std::vector<std::string> words;
    size_t count = 0;
    for_each_word(text, [&](const Word& word) {
      words.emplace_back(word.folded);
      count += word.end > word.begin ? 1 : 0;
    });
    ASSERT_EQ(folded_words(text), join(words, " ")) << text;
    ASSERT_EQ(count_words(text), count) << text;

    const std::string address =
        text_of({"a", "/", "/", ".", "../", "../", "#", "?", ":", " ", "%2e"});
    const std::optional<Url> url = parse_url(address, &*base);
    ASSERT_EQ(page_at(address, *base), url ? url->page() : "") << address;
  }
}

}  // namespace
}  // namespace sitepath
