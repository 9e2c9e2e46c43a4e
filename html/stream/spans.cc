#include "html/stream/spans.h"

#include "base/ascii.h"
#include "html/stream/unsure.h"

namespace sitepath {
namespace {

// Whether the text begins with this name, and the name ends there.
bool begins_with_name(std::string_view text, std::string_view name) {
  if (text.size() <= name.size() || !starts_with_ignoring_case(text, name)) return false;
  const char next = text[name.size()];
  return is_space(next) || next == '/' || next == '>';
}

bool begins_with_end_tag(std::string_view text, std::string_view name) {
  return text.starts_with("</") && begins_with_name(text.substr(2), name);
}

// Old pages wrap a script in "<!--" and "-->". Between those, a "<script" hides the next
// "</script", so that the script can write out another.
size_t end_of_script(std::string_view html, size_t start) {
  enum class State { kPlain, kWrapped, kHiding };
  State state = State::kPlain;
  for (size_t at = start;; ++at) {
    at = state == State::kPlain ? html.find('<', at) : html.find_first_of("<-", at);
    if (at == std::string_view::npos) return at;
    const std::string_view rest = html.substr(at);
    if (begins_with_end_tag(rest, "script")) {
      if (state != State::kHiding) return at;
      state = State::kWrapped;
    } else if (state == State::kPlain) {
      if (rest.starts_with("<!--")) state = State::kWrapped;
    } else if (rest.starts_with("-->")) {
      state = State::kPlain;
    } else if (rest[0] == '<' && begins_with_name(rest.substr(1), "script")) {
      state = State::kHiding;
    }
  }
}

}  // namespace

size_t end_of_comment(std::string_view html, size_t start) {
  for (const std::string_view abrupt_end : {">", "->"}) {
    if (html.substr(start).starts_with(abrupt_end)) return start + abrupt_end.size();
  }
  for (size_t at = start; (at = html.find("--", at)) != std::string_view::npos; ++at) {
    for (const std::string_view end : {"-->", "--!>"}) {
      if (html.substr(at).starts_with(end)) return at + end.size();
    }
  }
  return html.size();
}

size_t end_of_raw_text(std::string_view html, size_t start, std::string_view name) {
  size_t at = start;
  if (name == "script") {
    at = end_of_script(html, start);
  } else {
    while ((at = html.find('<', at)) != std::string_view::npos &&
           !begins_with_end_tag(html.substr(at), name))
      ++at;
  }
  if (at == std::string_view::npos) throw Unsure("raw text that never ends");
  return at;
}

}  // namespace sitepath
