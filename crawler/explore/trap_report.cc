#include "crawler/explore/trap_report.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/ascii.h"
#include "base/wording.h"
#include "graph/url.h"

namespace sitepath {
namespace {

// The flag that fetches the family all the same. An apostrophe would end the shell's quotes.
std::string overriding_setting(const Traps::Family& family) {
  using enum Traps::Kind;
  std::string glob = "**" + family.part + "**";
  if (family.kind == kQueries) return "--limit variants=N";
  if (family.kind == kTail) glob = "**/" + family.part + "**";
  if (family.kind == kStem) {
    // Of its parameters, the one with the longest name is the least likely to match anything else.
    std::string_view name;
    for (const std::string_view each : tokens(family.part, "&#"))
      name = each.size() > name.size() ? each : name;
    glob =
        std::string(path_of(family.site)) + "**" + (name.empty() ? "" : std::string(name) + "**");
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
  Entry& entry = by_cause_[{reason, overriding_setting(family)}];
  if (entry.count++ == 0 || url < entry.example) entry.example = url;
}

std::vector<Gap> TrapReport::gaps() const {
  std::vector<std::pair<size_t, Gap>> counted_gaps;
  for (const auto& [cause, entry] : by_cause_) {
    counted_gaps.push_back(
        {entry.count,
         {Gap::kTrap, fmt::format("left out {}, such as {}, because {}; {} fetches them",
                                  counted(entry.count, "address", "addresses"),
                                  path_and_query_of(entry.example), cause.first, cause.second)}});
  }
  std::stable_sort(counted_gaps.begin(), counted_gaps.end(),
                   [](const auto& a, const auto& b) { return a.first > b.first; });
  std::vector<Gap> gaps;
  for (auto& [count, gap] : counted_gaps) gaps.push_back(std::move(gap));
  return gaps;
}

}  // namespace sitepath
