#include "crawler/explore/trap_report.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/ascii.h"
#include "base/wording.h"
#include "graph/url.h"

namespace sitepath {
namespace {

// A parameter's name as the URL has it, with the signs on either side, so that "?p=" does not match
// "?group=".
std::string delimited_name(std::string_view url, const Parameter& parameter) {
  const size_t start = parameter.name.data() - url.data();
  const bool has_value = url.substr(start + parameter.name.size()).starts_with('=');
  return std::string(url.substr(start - 1, parameter.name.size() + (has_value ? 2 : 1)));
}

// The flag that fetches this address of the family all the same, and those like it. An apostrophe
// would end the shell's quotes.
std::string overriding_setting(const Traps::Family& family, std::string_view url) {
  using enum Traps::Kind;
  if (family.kind == kQueries) return "--limit variants=N";
  std::string name;
  for (const Parameter& parameter : parameters_of(url)) {
    const std::string written = delimited_name(url, parameter);
    // Of a stem's parameters, the longest name is the least likely to match anything else.
    if (family.kind == kStem ? written.size() > name.size()
                             : parameter.name == family.part.substr(0, family.part.find('=')))
      name = written;
  }
  std::string glob = "**" + name + "**";
  if (family.kind == kValue)
    glob = "**" + name + family.part.substr(family.part.find('=') + 1) + "**";
  if (family.kind == kTail) glob = "**/" + family.part + "**";
  if (family.kind == kStem) {
    // Names that differ in their numbers belong to one stem.
    name.resize(std::min(name.size(), name.find_first_of("0123456789")));
    glob = std::string(path_of(family.site)) + "**" + (name.empty() ? "" : name + "**");
  }
  std::replace(glob.begin(), glob.end(), '\'', '*');
  return "--follow '" + glob + "'";
}

}  // namespace

std::string reason_for_holding(const Traps::Family& family, const ScopeOptions& options) {
  using enum Traps::Kind;
  if (family.kind == kQueries)
    return fmt::format("the path has more than {} (limits.variants)",
                       counted(options.variants, "query", "queries"));
  if (family.kind == kTail)
    return fmt::format("the addresses that end in /{} kept repeating other pages", family.part);
  if (family.kind == kValue)
    return fmt::format("the pages with {} ask not to be indexed", family.part);
  if (family.kind != kStem)
    return fmt::format("the parameter '{}' did not change the page", family.part);
  const std::string addresses =
      fmt::format("{}…{}", path_of(family.site), family.part.empty() ? "" : "?" + family.part);
  if (family.fruitful == 0 && family.unindexed >= options.patience)
    return fmt::format("the pages at {} ask not to be indexed", addresses);
  return fmt::format("the pages at {} kept saying nothing new", addresses);
}

void TrapReport::add(const Traps::Family& family, std::string_view url,
                     const ScopeOptions& options) {
  const std::string reason = reason_for_holding(family, options);
  Entry& entry = by_reason_[reason];
  entry.settings.insert(overriding_setting(family, url));
  if (entry.count++ == 0 || url < entry.example) entry.example = url;
}

std::vector<CoverageGap> TrapReport::gaps() const {
  std::vector<std::pair<size_t, CoverageGap>> counted_gaps;
  for (const auto& [reason, entry] : by_reason_) {
    counted_gaps.push_back(
        {entry.count,
         {CoverageGap::kTrap,
          fmt::format("left out {}, such as {}, because {}; {} fetches them",
                      counted(entry.count, "address", "addresses"),
                      path_and_query_of(entry.example), reason,
                      join({entry.settings.begin(), entry.settings.end()}, " "))}});
  }
  std::stable_sort(counted_gaps.begin(), counted_gaps.end(),
                   [](const auto& a, const auto& b) { return a.first > b.first; });
  std::vector<CoverageGap> gaps;
  for (auto& [count, gap] : counted_gaps) gaps.push_back(std::move(gap));
  return gaps;
}

}  // namespace sitepath
