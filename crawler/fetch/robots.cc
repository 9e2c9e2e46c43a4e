#include "crawler/fetch/robots.h"

#include <algorithm>
#include <utility>

#include "base/ascii.h"
#include "base/sorted.h"
#include "base/unicode.h"
#include "graph/percent.h"

namespace sitepath {
namespace {

enum class RobotsKey { kUserAgent, kAllow, kDisallow, kCrawlDelay, kSitemap };

struct RobotsLine {
  RobotsKey key;
  std::string_view value;
};

// Owners misspell keys, and mean them all the same. Hyphens and spaces do not count.
std::optional<RobotsKey> robots_key(std::string_view written) {
  std::string key = to_lower(written);
  std::erase_if(key, [](char c) { return c == '-' || c == '_' || is_space(c); });
  if (key == "useragent" || key == "useragents") return RobotsKey::kUserAgent;
  if (key == "allow" || key == "alow" || key == "allowed") return RobotsKey::kAllow;
  if (contains(tokens("disallow dissallow dissalow disalow diasllow disallaw disallowed"), key))
    return RobotsKey::kDisallow;
  if (key == "crawldelay") return RobotsKey::kCrawlDelay;
  if (key == "sitemap" || key == "sitemaps") return RobotsKey::kSitemap;
  return std::nullopt;
}

std::vector<RobotsLine> robots_lines(std::string_view text) {
  std::vector<RobotsLine> lines;
  for (std::string_view line : tokens(text, "\r\n")) {
    line = trim(line.substr(0, line.find('#')));
    // Where the colon was forgotten, the first space parts the key from its value.
    for (const size_t end : {line.find(':'), line.find_first_of(" \t")}) {
      if (end == std::string_view::npos || line.find('/') < end) continue;
      if (const std::optional<RobotsKey> key = robots_key(line.substr(0, end))) {
        lines.push_back({*key, trim(line.substr(end + 1))});
        break;
      }
    }
  }
  return lines;
}

// The whole lines of the file that fall within the limit, in UTF-8.
std::string robots_text(std::string_view bytes) {
  const std::string_view kept = bytes.substr(0, kRobotsBytes + 2);
  const char* encoding = wide_encoding(kept.substr(0, kept.size() / 2 * 2));
  std::string text = encoding != nullptr ? convert_to_utf8(kept, encoding) : std::string(kept);
  if (bytes.size() > kRobotsBytes) text.resize(text.find_last_of("\r\n") + 1);
  // Some files start with only a part of a byte-order mark.
  for (const char mark : std::string_view("\uFEFF")) {
    if (!text.starts_with(mark)) break;
    text.erase(0, 1);
  }
  return text;
}

// "sitepath" for "SitePath/1.0".
std::string product_of(std::string_view user_agent) {
  return to_lower({user_agent.begin(), std::ranges::find_if_not(user_agent, [](char c) {
                     return is_letter(c) || c == '-' || c == '_';
                   })});
}

std::string agent_named_by(std::string_view value) {
  return value == "*" || value.starts_with("* ") ? "*" : product_of(value);
}

// The name under which the file addresses us. A robot that poses as a browser gives its own name
// later on, as in "Mozilla/5.0 (compatible; mybot/1.0)".
std::string our_agent_in(const std::vector<RobotsLine>& lines, std::string_view user_agent) {
  constexpr std::string_view kCompatible = "compatible;";
  std::vector<std::string> names;
  if (const size_t at = to_lower(user_agent).find(kCompatible); at != std::string::npos)
    names.push_back(product_of(trim(user_agent.substr(at + kCompatible.size()))));
  const std::string first = product_of(user_agent);
  if (first != "mozilla") names.push_back(first);
  names.insert(names.end(), {"sitepath", first});
  for (const std::string& name : names) {
    for (const RobotsLine& line : lines) {
      if (line.key == RobotsKey::kUserAgent && !name.empty() && agent_named_by(line.value) == name)
        return name;
    }
  }
  return "*";
}

// RFC 9309 holds "%62" to be "b", but Google's test suite, which owners check their files with,
// does not. Where the two disagree we take the reading that fetches less, so a rule that allows and
// has such an escape matches only what is spelt the same way.
bool escapes_a_letter(std::string_view pattern) {
  for (size_t at = pattern.find('%'); at != std::string_view::npos;
       at = pattern.find('%', at + 1)) {
    if (is_alphanumeric(percent_decode(pattern.substr(at, 3))[0])) return true;
  }
  return false;
}

// Each piece between stars is taken where it first fits, which leaves the most for the rest.
bool pattern_matches(std::string_view pattern, std::string_view path) {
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

Robots::Spellings Robots::spellings_of(std::string_view text, bool is_pattern) {
  // In a pattern, "*" and a final "$" have a meaning. Anywhere else they are plain characters,
  // which a pattern writes as "%2A" and "%24".
  const bool is_anchored = is_pattern && text.ends_with('$');
  if (is_anchored) text.remove_suffix(1);
  std::string escaped;
  for (const char c : text) {
    const bool needs_escape = c == '$' || (is_pattern ? !is_ascii(c) : c == '*');
    escaped += needs_escape ? percent_encode({&c, 1}, "$*") : std::string(1, c);
  }
  if (is_anchored) escaped += '$';
  const size_t query = std::min(escaped.find('?'), escaped.size());
  const std::string path = with_normal_escapes(escaped.substr(0, query));
  return {path + with_normal_escapes(escaped.substr(query)),
          path + with_normal_escapes(escaped.substr(query), ":/?[]@!'(),;")};
}

Robots::Robots(std::string_view bytes, std::string_view user_agent) {
  const std::string text = robots_text(bytes);
  const std::vector<RobotsLine> lines = robots_lines(text);
  const std::string us = our_agent_in(lines, user_agent);
  // Only a rule ends the list of a group's agents (RFC 9309, §2.2.4). A Crawl-delay does not, but
  // it is meant for just the agents that stand right before it.
  bool is_our_group = false;
  bool is_our_delay = false;
  bool has_rules = false;
  bool follows_agent = false;
  for (const auto& [key, value] : lines) {
    if (key == RobotsKey::kSitemap) {
      sitemaps_.emplace_back(value);
      continue;
    }
    if (key == RobotsKey::kUserAgent) {
      const bool is_us = agent_named_by(value) == us;
      is_our_group = is_us || (is_our_group && !has_rules);
      is_our_delay = is_us || (is_our_delay && follows_agent);
      has_rules = false;
    } else if (key == RobotsKey::kCrawlDelay) {
      const std::optional<double> seconds = parse_decimal(value);
      if (is_our_delay && seconds && *seconds >= 0) crawl_delay_ = seconds;
    } else {
      has_rules = true;
      const bool allows = key == RobotsKey::kAllow;
      if (is_our_group && !value.empty())
        rules_.push_back({spellings_of(value, true), allows,
                          allows && escapes_a_letter(value) ? percent_encode(value) : ""});
    }
    follows_agent = key == RobotsKey::kUserAgent;
  }
  // The longest pattern decides, and between equals the one that allows.
  std::ranges::sort(rules_, std::greater(), [](const Rule& rule) {
    return std::pair(rule.pattern.loose.size(), rule.allows);
  });
}

bool Robots::allows(std::string_view path_and_query) const {
  if (rules_.empty() || path_and_query == "/robots.txt") return true;
  const Spellings path = spellings_of(path_and_query, false);
  for (const Rule& rule : rules_) {
    const bool matches = rule.only_spelling.empty()
                             ? pattern_matches(rule.pattern.strict, path.strict) ||
                                   pattern_matches(rule.pattern.loose, path.loose)
                             : pattern_matches(rule.only_spelling, path_and_query);
    if (matches) return rule.allows;
  }
  return true;
}

}  // namespace sitepath
