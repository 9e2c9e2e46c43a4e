#include "html/stream/tokenizer.h"

#include <algorithm>
#include <array>
#include <utility>

#include "base/ascii.h"
#include "base/unicode.h"
#include "html/stream/spans.h"
#include "html/stream/unsure.h"

namespace sitepath {
namespace {

// Each new attribute is compared with those before it, so this keeps the time linear.
constexpr size_t kMostAttributes = 128;

enum CharacterRole : uint8_t { kEndsTagName = 1, kEndsAttributeName = 2, kIsCapital = 4 };

constexpr auto kCharacterRoles = [] {
  std::array<uint8_t, 256> roles{};
  for (const char c : std::string_view(" \t\n\f\r/>")) roles[c] = kEndsTagName | kEndsAttributeName;
  roles['='] = kEndsAttributeName;
  for (char c = 'A'; c <= 'Z'; ++c) roles[c] = kIsCapital;
  return roles;
}();

struct Name {
  const char* start;
  const char* end;
  bool has_capitals;

  std::string_view written() const { return {start, end}; }
  std::string_view in_lower_case(std::string& buffer) const {
    if (!has_capitals) return written();
    buffer = written();
    for (char& c : buffer) c = to_lower(c);
    return buffer;
  }
};

// The first character is part of the name, whatever it is.
Name name_at(const char* start, CharacterRole end_role) {
  const char* end = start;
  uint8_t seen = 0;
  for (uint8_t role = kCharacterRoles[static_cast<uint8_t>(*end)] & kIsCapital;
       (role & end_role) == 0; role = kCharacterRoles[static_cast<uint8_t>(*++end)])
    seen |= role;
  return {start, end, (seen & kIsCapital) != 0};
}

// Control codes and non-characters, which gumbo replaces.
bool is_forbidden(char32_t c) {
  return c < 0xA0 || (c >= 0xFDD0 && c <= 0xFDEF) || (c & 0xFFFE) == 0xFFFE;
}

}  // namespace

Tokenizer::Tokenizer(std::string_view html)
    : html_(html), marks_(html), end_of_tags_(html.rfind('>') + 1) {
  check_characters();
}

void Tokenizer::check_characters() const {
  for (size_t at = 0; (at = marks_.next(&MarkedBlock::unusual, at)) < html_.size();) {
    const std::string_view rest = html_.substr(at);
    const char32_t character = next_character(html_, at);
    if (is_forbidden(character)) throw Unsure("a control code or a non-character");
    if (character == kReplacementCharacter && !rest.starts_with("\uFFFD"))
      throw Unsure("bytes that are not UTF-8");
  }
}

HtmlToken& Tokenizer::next() {
  token_.position = at_;
  if (at_ == html_.size()) {
    token_.kind = HtmlToken::Kind::kEndOfPage;
  } else if (begins_markup(at_)) {
    drops_line_break_ = false;
    read_markup();
  } else {
    read_text();
  }
  return token_;
}

inline bool Tokenizer::begins_markup(size_t at) const {
  if (html_[at] != '<' || at + 1 == html_.size()) return false;
  const char next = html_[at + 1];
  return is_letter(next) || next == '/' || next == '!' || next == '?';
}

void Tokenizer::read_text() {
  bool needs_decoding = false;
  size_t end = at_;
  while ((end = marks_.next(&MarkedBlock::in_text, end)) < html_.size() && !begins_markup(end))
    needs_decoding |= html_[end++] != '<';
  set_text(end, needs_decoding, TextPlace::kText);
}

const HtmlToken& Tokenizer::raw_text(std::string_view element, TextPlace place) {
  const size_t end = end_of_raw_text(html_, at_, element);
  const std::string_view text = html_.substr(at_, end - at_);
  token_.position = at_;
  set_text(end, place != TextPlace::kRaw || text.find('\r') != std::string_view::npos, place);
  return token_;
}

void Tokenizer::set_text(size_t end, bool needs_decoding, TextPlace place) {
  token_.kind = HtmlToken::Kind::kText;
  token_.text = {html_.data() + at_, end - at_};
  token_.is_in_page = !needs_decoding;
  at_ = end;
  if (needs_decoding) {
    decode_text(token_.text, place, text_);
    token_.text = text_;
  }
  if (std::exchange(drops_line_break_, false) && token_.text.starts_with('\n'))
    token_.text.remove_prefix(1);
}

void Tokenizer::read_markup() {
  if (at_ >= end_of_tags_) throw Unsure("a tag that never ends");
  const std::string_view rest = html_.substr(at_ + 1);
  if (is_letter(rest[0])) {
    at_ += 1;
    return read_tag(HtmlToken::Kind::kStartTag);
  }
  if (rest[0] == '/' && is_letter(rest[1])) {
    at_ += 2;
    return read_tag(HtmlToken::Kind::kEndTag);
  }
  if (rest.starts_with("/>")) throw Unsure("an end tag without a name");
  token_.kind = HtmlToken::Kind::kComment;
  if (rest.starts_with("!--")) {
    at_ = end_of_comment(html_, at_ + 4);
    return;
  }
  // All else runs to the next '>', and is a comment unless it is one of these two.
  constexpr std::string_view kDoctype = "!doctype";
  const std::string_view inside = rest.substr(0, rest.find('>'));
  at_ += inside.size() + 2;
  if (inside.starts_with("![CDATA[")) token_.kind = HtmlToken::Kind::kCdata;
  if (starts_with_ignoring_case(inside, kDoctype)) {
    token_.kind = HtmlToken::Kind::kDoctype;
    token_.text = inside.substr(kDoctype.size());
  }
}

void Tokenizer::read_tag(HtmlToken::Kind kind) {
  const Name name = name_at(html_.data() + at_, kEndsTagName);
  at_ += name.written().size();
  token_.kind = kind;
  const std::string_view lower_name = name.in_lower_case(text_);
  token_.tag = tag_named(lower_name);
  token_.text = lower_name;
  token_.written_name = name.written();
  token_.attributes.clear();
  token_.closes_itself = false;
  for (skip_spaces(); html_[at_] != '>'; skip_spaces()) {
    if (html_[at_] == '/') {
      token_.closes_itself = html_[++at_] == '>';
    } else {
      read_attribute();
    }
  }
  ++at_;
}

void Tokenizer::read_attribute() {
  std::vector<Attribute>& attributes = token_.attributes;
  if (attributes.size() == kMostAttributes) throw Unsure("a tag with very many attributes");
  if (attributes.size() == buffers_.size()) buffers_.emplace_back();
  auto& [name_buffer, value_buffer] = buffers_[attributes.size()];

  const Name name = name_at(html_.data() + at_, kEndsAttributeName);
  Attribute attribute{name.in_lower_case(name_buffer), "", at_};
  at_ += name.written().size();
  skip_spaces();
  if (html_[at_] == '=') {
    ++at_;
    skip_spaces();
    attribute.value = read_value(value_buffer);
  }
  const auto is_same = [&](const Attribute& other) { return other.name == attribute.name; };
  if (std::none_of(attributes.begin(), attributes.end(), is_same)) attributes.push_back(attribute);
}

std::string_view Tokenizer::read_value(std::string& buffer) {
  const char quote = html_[at_];
  const bool is_quoted = quote == '"' || quote == '\'';
  const size_t start = is_quoted ? at_ + 1 : at_;
  size_t end = start;
  bool needs_decoding = false;
  if (is_quoted) {
    for (; (end = marks_.next(&MarkedBlock::in_value, end)) < end_of_tags_ && html_[end] != quote;
         ++end)
      needs_decoding |= html_[end] == '&' || html_[end] == '\r';
    if (end >= end_of_tags_) throw Unsure("a tag that never ends");
  } else {
    for (; !is_space(html_[end]) && html_[end] != '>'; ++end) needs_decoding |= html_[end] == '&';
  }
  at_ = is_quoted ? end + 1 : end;
  const std::string_view written(html_.data() + start, end - start);
  if (!needs_decoding) return written;
  decode_text(written, TextPlace::kValue, buffer);
  return buffer;
}

inline void Tokenizer::skip_spaces() {
  while (is_space(html_[at_])) ++at_;
}

}  // namespace sitepath
