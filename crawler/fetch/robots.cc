#include "crawler/fetch/robots.h"

#include <algorithm>
#include <utility>

#include "base/ascii.h"
#include "graph/percent.h"

namespace sitepath {
namespace {

std::string product_of(std::string_view user_agent) {
  return to_lower({user_agent.begin(), std::ranges::find_if_not(user_agent, [](char c) {
                     return is_letter(c) || c == '-' || c == '_';
                   })});
}

std::string with_upper_case_escapes(std::string text) {
  for (size_t i = 0; i + 2 < text.size(); ++i) {
    if (text[i] != '%' || hex_value(text[i + 1]) < 0 || hex_value(text[i + 2]) < 0) continue;
    text[i + 1] = to_upper(text[i + 1]);
    text[i + 2] = to_upper(text[i + 2]);
  }
  return text;
}

// Each piece between stars is taken where it first fits, which leaves the most for the rest.
bool matches(std::string_view pattern, std::string_view path) {
  const bool to_end = pattern.ends_with('$');
  if (to_end) pattern.remove_suffix(1);
  for (bool first = true;; first = false) {
    const std::string_view piece = pattern.substr(0, pattern.find('*'));
    const bool last = piece.size() == pattern.size();
    if (last && to_end) return first ? path == piece : path.ends_with(piece);
    const size_t found =
        first ? (path.starts_with(piece) ? 0 : std::string_view::npos) : path.find(piece);
    if (found == std::string_view::npos || last) return found != std::string_view::npos;
    path.remove_prefix(found + piece.size());
    pattern.remove_prefix(piece.size() + 1);
  }
}

}  // namespace

void Robots::Group::add(std::string_view key, std::string_view value) {
  if (key != "crawl-delay") {
    if (!value.empty())
      rules.push_back({with_upper_case_escapes(percent_encode(value, "\"<>")), key == "allow"});
  } else if (const std::optional<double> seconds = parse_decimal(value); seconds && *seconds >= 0) {
    crawl_delay = seconds;
  }
}

Robots::Robots(std::string_view text, std::string_view user_agent) {
  for (const char mark : std::string_view("\uFEFF")) {
    if (!text.starts_with(mark)) break;
    text.remove_prefix(1);
  }
  if (text.size() > kRobotsBytes)
    text = text.substr(0, text.find_last_of("\r\n", kRobotsBytes) + 1);
  const std::string product = product_of(user_agent);
  Group for_everyone;
  bool is_named = false;
  bool names_us = false;
  bool names_everyone = false;
  bool has_rules = false;
  for (std::string_view line : tokens(text, "\r\n")) {
    line = trim(line.substr(0, line.find('#')));
    const size_t separator =
        line.find(':') != std::string_view::npos ? line.find(':') : line.find_first_of(" \t");
    if (separator == std::string_view::npos) continue;
    const std::string key = to_lower(trim(line.substr(0, separator)));
    const std::string_view value = trim(line.substr(separator + 1));
    if (key == "sitemap") {
      sitemaps_.emplace_back(value);
    } else if (key == "user-agent") {
      if (std::exchange(has_rules, false)) names_us = names_everyone = false;
      names_us = names_us || (!product.empty() && product_of(value) == product);
      names_everyone = names_everyone || value == "*" || value.starts_with("* ");
      is_named = is_named || names_us;
    } else if (key == "allow" || key == "disallow" || key == "crawl-delay") {
      has_rules = true;
      if (names_us) group_.add(key, value);
      if (names_everyone) for_everyone.add(key, value);
    }
  }
  if (!is_named) group_ = std::move(for_everyone);
  // The longest pattern decides, and between equals the one that allows.
  std::ranges::sort(group_.rules, std::greater(),
                    [](const Rule& rule) { return std::pair(rule.pattern.size(), rule.allows); });
}

bool Robots::allows(std::string_view path_and_query) const {
  if (group_.rules.empty() || path_and_query == "/robots.txt") return true;
  const std::string path = with_upper_case_escapes(std::string(path_and_query));
  const auto rule = std::ranges::find_if(
      group_.rules, [&](const Rule& candidate) { return matches(candidate.pattern, path); });
  return rule == group_.rules.end() || rule->allows;
}

}  // namespace sitepath
