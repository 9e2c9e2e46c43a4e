#include "html/directives.h"

#include <algorithm>
#include <string>

#include "base/ascii.h"

namespace sitepath {
namespace {

constexpr int64_t kLongestRefreshDelay = 30;

// A colon also stands in a directive with a value, and in the time of day of "unavailable_after:
// Friday, 25-Jun-32 15:00:00 GMT". What comes before those is not a robot's name.
bool takes_value(std::string_view word) {
  return word.starts_with("max-") || word == "unavailable_after";
}

bool is_robot_name(std::string_view text) {
  return text == "*" || (!text.empty() && is_letter(text[0]) && !takes_value(text) &&
                         std::ranges::none_of(text, is_space));
}

}  // namespace

std::string_view refresh_address(std::string_view content) {
  content = trim(content);
  const std::string_view time = content.substr(0, content.find_first_not_of("0123456789."));
  const std::string_view whole = time.substr(0, time.find('.'));
  if (time.empty() || (!whole.empty() && parse_integer(whole).value_or(kLongestRefreshDelay + 1) >
                                             kLongestRefreshDelay))
    return "";
  content.remove_prefix(time.size());
  if (!content.empty() && !is_space(content[0]) && content[0] != ';' && content[0] != ',')
    return "";
  content = trim(content);
  if (content.starts_with(';') || content.starts_with(',')) content = trim(content.substr(1));
  if (starts_with_ignoring_case(content, "url") && trim(content.substr(3)).starts_with('='))
    content = trim(trim(content.substr(3)).substr(1));
  if (content.starts_with('"') || content.starts_with('\''))
    return content.substr(1, content.find(content[0], 1) - 1);
  return content;
}

RobotsDirectives robots_directives(std::string_view lines) {
  RobotsDirectives directives;
  const std::string lower = to_lower(lines);
  for (const std::string_view line : split(lower, '\n')) {
    bool is_for_us = true;
    for (std::string_view item : split(line, ',')) {
      const size_t colon = item.find(':');
      if (const std::string_view name = trim(item.substr(0, colon));
          colon != std::string_view::npos && is_robot_name(name)) {
        is_for_us = name == "sitepath" || name == "*";
        item.remove_prefix(colon + 1);
      }
      if (!is_for_us) continue;
      bool is_value = false;
      for (const std::string_view word : tokens(item, " \t\f\r:;")) {
        // In "max-image-preview: none", "none" is a value and no directive.
        const bool is_none = word == "none" && !is_value;
        directives.noindex = directives.noindex || word == "noindex" || is_none;
        directives.nofollow = directives.nofollow || word == "nofollow" || is_none;
        is_value = takes_value(word);
      }
    }
  }
  return directives;
}

}  // namespace sitepath
