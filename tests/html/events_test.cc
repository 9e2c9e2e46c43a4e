#include "html/parse/events.h"

#include <fmt/core.h>

#include "html/markup.h"
#include "html/parse/gumbo_reader.h"
#include "tests/support/scratch.h"

namespace sitepath {
namespace {

// Writes the events inside <body> as "name@position(children)".
class Transcript : public HtmlEvents {
 public:
  void open(const Element& element) override {
    text_ += fmt::format("{}@{}", element.name, element.position);
    for (const Attribute& each : element.attributes)
      text_ += fmt::format("[{}={}@{}]", each.name, each.value, each.position);
    text_ += '(';
    if (element.tag == "body"_tag) text_.clear();
  }
  void text(std::string_view text, size_t position) override {
    text_ += fmt::format("'{}'@{}", text, position);
  }
  void close() override { text_ += ')'; }

  static std::string of(std::string_view html) {
    Transcript transcript;
    read_with_gumbo(html, 1'000'000, transcript);
    return transcript.text_.substr(0, transcript.text_.size() - 2);
  }

 private:
  std::string text_;
};

TEST(HtmlEvents, GiveTheTreeInOrderWithItsPositions) {
  EXPECT_EQ(Transcript::of("<p ID=x>a&amp;b<!--c--><br><My-Tag>d"),
            "p@0[id=x@3]('a&b'@8br@23()my-tag@27('d'@35))");
}

TEST(HtmlEvents, AMisnestedElementKeepsItsPosition) {
  EXPECT_EQ(Transcript::of("<p><a>x<p>y"), "p@0(a@3('x'@6))p@7(a@3('y'@10))");
}

// A streaming reader reuses its buffers, and may give a text in pieces.
TEST(HtmlEvents, TheRulesNeedNoTreeAndKeepNoView) {
  const ParseOptions options;
  MarkupRules rules(options);
  std::string buffer;
  const auto element = [&](Tag tag, std::string_view attribute, std::string_view value,
                           const Lines& texts) {
    buffer = value;
    const std::array attributes{Attribute{attribute, buffer, 0}};
    rules.open({tag, kTagNames[tag], Namespace::kHtml, attributes, value.size()});
    for (const std::string& text : texts) rules.text(buffer = text, 0);
    rules.close();
    buffer.assign(buffer.size(), '?');
  };
  element("title"_tag, "id", "", {"Gar", "den"});
  element("base"_tag, "href", "/beds/", {});
  element("a"_tag, "href", "beans.html", {"Be", "ans"});
  const Markup markup = rules.finish();
  EXPECT_EQ(markup.text.title, "Garden");
  EXPECT_EQ(markup.text.body, "Beans");
  EXPECT_EQ(markup.base, "/beds/");
  EXPECT_EQ(markup.anchors.at(0).href, "beans.html");
}

}  // namespace
}  // namespace sitepath
