#include "html/stream/stream_reader.h"

#include "html/stream/rules.h"
#include "html/stream/unsure.h"

namespace sitepath {
namespace {

void read_start_tag(HtmlToken& token, StreamState& page) {
  if (page.open.top().space != Namespace::kHtml && start_in_foreign(token, page.open)) return;
  const InsertionMode mode = page.open.top().mode;
  if (mode == InsertionMode::kBody) return start_in_body(token, page);
  mode == InsertionMode::kSelect ? start_in_select(token, page.open) : start_in_table(token, page);
}

void read_end_tag(const HtmlToken& token, StreamState& page) {
  if (page.open.top().space != Namespace::kHtml && end_in_foreign(token, page.open)) return;
  const InsertionMode mode = page.open.top().mode;
  if (mode == InsertionMode::kBody) return end_in_body(token, page);
  mode == InsertionMode::kSelect ? end_in_select(token, page.open) : end_in_table(token, page);
}

void read_text_token(const HtmlToken& token, OpenElements& open) {
  const InsertionMode mode = open.top().mode;
  const bool takes_text = mode == InsertionMode::kBody || mode == InsertionMode::kSelect;
  takes_text ? open.add_text(token) : text_in_table(token, open);
}

void read_tokens(StreamState& page) {
  OpenElements& open = page.open;
  while (true) {
    HtmlToken& token = page.tokens.next();
    if ((open.size() == 0 || open.top().mode == InsertionMode::kBeforeBody) &&
        read_before_body(token, page))
      continue;
    switch (token.kind) {
      case HtmlToken::Kind::kText:
        read_text_token(token, open);
        break;
      case HtmlToken::Kind::kStartTag:
        read_start_tag(token, page);
        break;
      case HtmlToken::Kind::kEndTag:
        read_end_tag(token, page);
        break;
      case HtmlToken::Kind::kCdata:
        if (open.top().space != Namespace::kHtml) throw Unsure("CDATA in SVG or MathML");
        break;
      case HtmlToken::Kind::kComment:
      case HtmlToken::Kind::kDoctype:
        break;
      case HtmlToken::Kind::kEndOfPage:
        if (open.has("head"_tag)) throw Unsure("a template in the head that never ends");
        return open.abandon_from(0);
    }
  }
}

}  // namespace

std::optional<std::string_view> read_as_stream(std::string_view html, HtmlEvents& events) {
  try {
    StreamState page{Tokenizer(html), OpenElements(events)};
    read_tokens(page);
    return std::nullopt;
  } catch (const Unsure& unsure) {
    return unsure.what();
  }
}

}  // namespace sitepath
