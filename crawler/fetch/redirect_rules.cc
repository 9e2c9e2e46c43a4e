#include "crawler/fetch/redirect_rules.h"

#include <algorithm>
#include <map>

#include "base/ascii.h"
#include "graph/percent.h"
#include "graph/url.h"

namespace sitepath {
namespace {

using Placeholders = std::map<std::string, std::string, std::less<>>;

std::string filled(std::string_view target, const Placeholders& values) {
  std::string result;
  for (size_t i = 0; i < target.size(); ++i) {
    size_t end = i + 1;
    while (target[i] == ':' && end < target.size() &&
           (is_alphanumeric(target[end]) || target[end] == '_'))
      ++end;
    const auto value = values.find(target.substr(i, end - i));
    result += value == values.end() ? target.substr(i, end - i) : std::string_view(value->second);
    i = end - 1;
  }
  return result;
}

}  // namespace

RedirectRules::RedirectRules(std::string_view text) {
  for (const std::string_view line : tokens(text, "\n")) {
    std::vector<std::string_view> words = tokens(line);
    words.erase(std::find_if(words.begin(), words.end(),
                             [](std::string_view word) { return word.starts_with('#'); }),
                words.end());
    if (words.size() < 2) continue;
    Rule rule{.origin = std::string(origin_of(words[0]))};
    for (const std::string_view segment : tokens(path_of(words[0]), "/"))
      rule.segments.push_back(percent_decode(segment));
    size_t next = 1;
    for (;
         next + 1 < words.size() && !words[next].starts_with('/') && origin_of(words[next]).empty();
         ++next) {
      const size_t equals = words[next].find('=');
      if (equals == std::string_view::npos) break;
      rule.parameters.emplace_back(words[next].substr(0, equals), words[next].substr(equals + 1));
    }
    rule.target = words[next++];
    if (next < words.size() && is_digit(words[next][0])) {
      rule.is_forced = words[next].ends_with('!');
      rule.status = static_cast<int>(parse_integer(trim(words[next++], "!")).value_or(0));
    }
    if (next == words.size() && rule.status >= 200 && rule.status < 600)
      rules_.push_back(std::move(rule));
  }
}

// A "/" at the end of either path makes no difference.
std::optional<std::string> RedirectRules::apply(const Rule& rule, std::string_view path,
                                                std::string_view query) {
  const std::vector<std::string_view> segments = tokens(path, "/");
  Placeholders values;
  for (size_t i = 0; i < rule.segments.size(); ++i) {
    const std::string& wanted = rule.segments[i];
    const std::string_view rest =
        i < segments.size() ? path.substr(segments[i].data() - path.data()) : "";
    if (wanted.ends_with('*') && rest.starts_with(wanted.substr(0, wanted.size() - 1))) {
      values[":splat"] = rest.substr(wanted.size() - 1);
      break;
    }
    if (i == segments.size() || (!wanted.starts_with(':') && wanted != percent_decode(segments[i])))
      return std::nullopt;
    if (wanted.starts_with(':')) values[wanted] = segments[i];
  }
  if (!values.contains(":splat") && segments.size() != rule.segments.size()) return std::nullopt;
  const std::vector<std::string_view> given = tokens(query, "?&");
  for (const auto& [name, wanted] : rule.parameters) {
    const std::string start = name + "=";
    const auto found = std::find_if(given.begin(), given.end(),
                                    [&](std::string_view each) { return each.starts_with(start); });
    if (found == given.end() || (!wanted.starts_with(':') && found->substr(start.size()) != wanted))
      return std::nullopt;
    if (wanted.starts_with(':')) values[wanted] = found->substr(start.size());
  }
  return filled(rule.target, values);
}

std::optional<RedirectRules::Outcome> RedirectRules::match(std::string_view url,
                                                           std::string_view prefix,
                                                           bool has_file) const {
  const std::string_view path = path_of(url);
  const std::string_view query = path_and_query_of(url).substr(path.size());
  for (const Rule& rule : rules_) {
    if ((has_file && !rule.is_forced) || (!rule.origin.empty() && rule.origin != origin_of(url)))
      continue;
    if (std::optional<std::string> target = apply(rule, path, query))
      return Outcome{rule.status, std::move(*target)};
    if (prefix.empty() || !path.starts_with(prefix)) continue;
    if (std::optional<std::string> target = apply(rule, path.substr(prefix.size()), query))
      return Outcome{rule.status,
                     target->starts_with('/') ? std::string(prefix) + *target : *target};
  }
  return std::nullopt;
}

}  // namespace sitepath
