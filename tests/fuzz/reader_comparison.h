// Compares the two HTML readers event for event. All that a crawl takes from a page is made from
// the events, so where these agree, so do its links, regions, words, ids, lines and tree evidence.
#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "base/ascii.h"
#include "base/pattern.h"
#include "html/parse/gumbo_reader.h"
#include "html/parse/lines.h"
#include "html/stream/stream_reader.h"

namespace sitepath {

// Writes each event as a line. Of the positions, it keeps the lines of those that the rules use.
class EventLog final : public HtmlEvents {
 public:
  explicit EventLog(std::string_view html) : lines_(html) {}

  void open(const Element& element) override {
    std::string event = fmt::format("<{} {} {}", element.name, size_t{element.tag},
                                    static_cast<int>(element.space));
    if (element.tag == "a"_tag || element.tag == "link"_tag)
      event += fmt::format(" @{}", lines_.line_at(element.position));
    for (const auto& [name, value, position] : element.attributes)
      event += fmt::format(" {}=\"{}\"@{}", name, value, lines_.line_at(position));
    events.push_back(event + ">");
    open_.push_back(element.tag);
  }
  void text(std::string_view text, size_t position) override {
    const Tag parent = open_.back();
    if ((parent == "html"_tag || parent == "head"_tag) && trim(text).empty()) return;
    events.push_back(
        fmt::format("\"{}\"@{}", text, parent == "style"_tag ? lines_.line_at(position) : 0));
  }
  void close() override {
    events.emplace_back("</>");
    open_.pop_back();
  }

  std::vector<std::string> events;

 private:
  LineFinder lines_;
  std::vector<Tag> open_;
};

struct ReaderComparison {
  std::optional<std::string_view> given_up;  // Why the streaming reader did.
  std::string difference;                    // The first, or "".
};

// gumbo puts the text that comes just before a </form> after the form, unless a comment follows
// that text. Nearly every form has such text, so both readers are given the page with that comment.
inline std::string with_comments_ending_forms(std::string_view page) {
  std::string html;
  for (size_t at = 0; at < page.size(); ++at) {
    if (page[at] == '<' && starts_with_ignoring_case(page.substr(at), "</form")) html += "<!---->";
    html += page[at];
  }
  return html;
}

inline ReaderComparison compare_readers(std::string_view page) {
  const std::string html = with_comments_ending_forms(page);
  EventLog stream(html);
  if (const std::optional<std::string_view> reason = read_as_stream(html, stream)) return {reason};
  EventLog gumbo(html);
  read_with_gumbo(html, size_t{1} << 32, gumbo);
  if (stream.events == gumbo.events) return {};
  for (EventLog* log : {&stream, &gumbo}) log->events.emplace_back("the end");
  const auto [ours, theirs] = std::ranges::mismatch(stream.events, gumbo.events);
  return {.difference = fmt::format("event {} is {}, but from gumbo {}",
                                    ours - stream.events.begin(), *ours, *theirs)};
}

// Whether the page may hold something on which gumbo departs from the standard, which the streaming
// reader follows. StreamReader.FollowsTheStandardWhereGumboDoesNot has a case of each.
inline bool may_mislead_gumbo(std::string_view html) {
  static const Pattern faults = Pattern::regex(
      // It does not know these as blocks of their own.
      R"((?is)<main|</?dialog|</?search)"
      // It takes a second <html> for the start of the head.
      R"(|<html.*<html)"
      // It drops the prefix of this attribute, which the standard now keeps.
      R"(|xml:base)"
      // It misses the end tag of a foreign element if more than the name is in it.
      R"(|<(svg|math).*</[^\s/>]+[\s/])"
      // It lets end tags reach out of the title of a drawing, and out of an object.
      R"(|<svg.*<title[^<]*<([^/]|/[^t]|/t[^i]|/ti[^t]|/tit[^l]|/titl[^e]|/title[^>]))"
      R"(|<(applet|marquee|object).*<(applet|marquee|object|svg|math).*</(applet|marquee|object))");
  return faults.matches(html);
}

}  // namespace sitepath
