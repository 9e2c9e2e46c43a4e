#include "audit/finding_list.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/wording.h"

namespace sitepath {

void FindingList::add(const AuditRule& rule, const Place& place, std::string_view detail,
                      bool had_no_answer) {
  findings_.push_back({texts_.intern(rule.name), texts_.intern(place.page), place.line,
                       texts_.intern(place.target), texts_.intern(detail)});
  if (had_no_answer) silent_details_.insert(findings_.back().detail);
  targets_.insert(findings_.back().target);
}

bool FindingList::has_target(std::string_view target) const {
  const std::optional<uint32_t> text = texts_.find(target);
  return text && targets_.contains(*text);
}

void FindingList::doubt(const AuditRule& rule, std::string detail, bool is_total) {
  unjudged_.push_back({std::string(rule.name), std::move(detail), is_total});
}

void FindingList::doubt_address(const AuditRule& rule, std::string_view url,
                                const TargetState& state) {
  Tally& tally = tallies_[{rule.name, state.kind}];
  if (tally.count++ > 0 && tally.example < url) return;
  tally.example = url;
  tally.reason = state.detail;
}

Inspection FindingList::finish() && {
  for (const auto& [key, tally] : tallies_) {
    const std::string addresses = counted(tally.count, "address", "addresses");
    unjudged_.push_back(
        {std::string(key.first),
         key.second == TargetState::Kind::kOutside
             ? fmt::format("{} outside the site, such as {}; --check-external asks for them",
                           addresses, tally.example)
             : fmt::format("{} without an answer to go by, such as {} ({})", addresses,
                           tally.example, tally.reason)});
  }
  if (!unread_pages_.empty())
    doubt("broken-fragment"_rule,
          fmt::format("the fragments of {} that the crawl did not read, such as {}",
                      counted(unread_pages_.size(), "page"), *unread_pages_.begin()),
          false);

  // A line is one place to mend, however often it holds the same reference.
  const auto key = [](const StoredFinding& each) {
    return std::tie(each.page, each.line, each.rule, each.target, each.detail);
  };
  std::ranges::stable_sort(findings_, {}, key);
  findings_.erase(std::ranges::unique(findings_, {}, key).begin(), findings_.end());
  return {.exists = true,
          .texts = strings_of(texts_),
          .findings = Column(std::move(findings_)),
          .silent_details = {silent_details_.begin(), silent_details_.end()},
          .unjudged = std::move(unjudged_)};
}

}  // namespace sitepath
