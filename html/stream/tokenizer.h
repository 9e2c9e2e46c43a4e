// The HTML standard's tokenizer. A token points into the page wherever it can, and otherwise into
// buffers that are used again, so it lasts only until the next.
#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "html/parse/events.h"
#include "html/stream/byte_marks.h"
#include "html/stream/decoding.h"

namespace sitepath {

struct HtmlToken {
  enum class Kind { kText, kStartTag, kEndTag, kComment, kCdata, kDoctype, kEndOfPage };

  Kind kind = Kind::kEndOfPage;
  size_t position = 0;
  // The decoded text, the name of a tag in lower case, or what follows the word DOCTYPE.
  std::string_view text;
  bool is_in_page = true;  // `text` points into the page, and so lasts as long as that.

  // The rest are for tags.
  Tag tag = kUnknownTag;
  std::string_view written_name;  // It points into the page.
  std::vector<Attribute> attributes;
  bool closes_itself = false;
};

// All of its functions may throw Unsure.
class Tokenizer {
 public:
  // `html` is UTF-8.
  explicit Tokenizer(std::string_view html);

  HtmlToken& next();

  // To be called in place of next() after the start tag of an element that holds only text. The
  // next token after this one is its end tag.
  const HtmlToken& raw_text(std::string_view element, TextPlace place);

  // If the next token begins with a line break, that is left out.
  void drop_next_line_break() { drops_line_break_ = true; }

 private:
  void check_characters() const;
  bool begins_markup(size_t at) const;
  void read_text();
  void set_text(size_t end, bool needs_decoding, TextPlace place);
  void read_markup();
  void read_tag(HtmlToken::Kind kind);
  void read_attribute();
  std::string_view read_value(std::string& buffer);
  void skip_spaces();

  std::string_view html_;
  ByteMarks marks_;
  // Past the page's last '>'. A loop that begins before it and stops at a '>' needs no other bound.
  size_t end_of_tags_;
  size_t at_ = 0;
  bool drops_line_break_ = false;
  HtmlToken token_;
  std::string text_;
  // For the name and the value of each attribute. They never move, and are kept for the next tag.
  std::deque<std::pair<std::string, std::string>> buffers_;
};

}  // namespace sitepath
