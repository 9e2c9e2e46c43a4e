#include "html/parse/encoding.h"

#include <nlohmann/json.hpp>

#include "base/ascii.h"
#include "html/page.h"
#include "html/parse/encoding_labels.h"
#include "html/parse/media_type.h"
#include "tests/support/scratch.h"

namespace sitepath {
namespace {

using namespace std::string_literals;
using EncodingConformance = Conformance;

std::string title(const std::string& body, const std::string& type) {
  return parse_page({"http://h/", type, ""}, body, {}).outline.title;
}

TEST_F(EncodingConformance, DetectsAsBrowsersDo) {
  size_t cases = 0;
  for (const char* name : {"encoding/tests1.dat", "encoding/test-yahoo-jp.dat"}) {
    const std::string text = read(name);
    for (size_t start = 0; (start = text.find("#data\n", start)) != std::string::npos; ++cases) {
      const size_t end = text.find("\n#encoding\n", start += 6);
      const std::string body = text.substr(start, end - start);
      const std::string expected = text.substr(end + 11, text.find('\n', end + 11) - end - 11);
      EXPECT_EQ(detect_encoding(body, "", false), encoding_for_label(expected))
          << body.substr(0, 300);
    }
  }
  EXPECT_GT(cases, 50);
}

TEST_F(EncodingConformance, KnowsEveryLabelAndCanDecodeIt) {
  for (const nlohmann::json& group : nlohmann::json::parse(read("encoding/encodings.json"))) {
    for (const nlohmann::json& encoding : group["encodings"]) {
      const std::string name = encoding["name"];
      for (const nlohmann::json& label : encoding["labels"])
        EXPECT_EQ(encoding_for_label(" " + label.get<std::string>()), name);
      std::string converted;
      EXPECT_NE(decode_page("ab", name, converted), "") << name;
    }
  }
}

TEST(Encoding, AByteOrderMarkBeatsTheHeaderWhichBeatsTheMeta) {
  EXPECT_EQ(title("\uFEFF<title>Привет</title>", "text/html; charset=windows-1251"), "Привет");
  EXPECT_EQ(title("<meta charset=utf-8><title>\xCF\xF0\xE8</title>",
                  "text/html; charset=\"Windows-1251\""),
            "При");
  EXPECT_EQ(title("<meta charset=sjis><title>\x93\xFA\x96\x7B</title>", "text/html"), "日本");
  EXPECT_EQ(title("<meta charset=iso-8859-16><title>\xAA</title>", "text/html"), "Ș");
  EXPECT_EQ(title("\xFF\xFE<\0t\0i\0t\0l\0e\0>\0\xE9\0"s, "text/html"), "é");
}

TEST(Encoding, UndeclaredTextIsUtf8IfItCanBe) {
  EXPECT_EQ(title("<title>café</title>", "text/html"), "café");
  EXPECT_EQ(title("<title>caf\xE9 \x80</title>", "text/html"), "café €");
}

TEST(Encoding, AQueryIsSentInThePagesEncoding) {
  EXPECT_THAT(
      parse_page({"http://h/", "text/html;charset=latin1", ""}, "<a href='\xE9?\xE9&#26085;'>", {})
          .outline.targets,
      ElementsAre("http://h/%C3%A9?%E9%26%2326085%3B"));
}

TEST(MediaType, TheContentCorrectsAMissingOrWrongType) {
  EXPECT_TRUE(is_page("http://h/a", "", "\n<p>text"));
  EXPECT_TRUE(is_page("http://h/a", "application/octet-stream", "<!DOCTYPE html>"));
  EXPECT_TRUE(is_page("http://h/a", "text/xml", "<?xml version='1.0'?>\n<html xmlns='x'>"));
  EXPECT_FALSE(is_page("http://h/a", "", "just text"));
  EXPECT_FALSE(is_page("http://h/a", "text/plain", "<a href=x>"));
  EXPECT_FALSE(is_page("http://h/a.txt", "text/plain", "<html>"));
  EXPECT_FALSE(is_page("http://h/a", "text/html", "%PDF-1.4"));
}

}  // namespace
}  // namespace sitepath
