#include "crawler/inspect/fault_list.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/wording.h"

namespace sitepath {

void FaultList::add(const AuditRule& rule, const Place& place, std::string_view detail) {
  faults_.push_back({texts_.intern(rule.name), texts_.intern(place.page), place.line,
                     texts_.intern(place.target), texts_.intern(detail)});
  targets_.insert(faults_.back().target);
}

bool FaultList::has_target(std::string_view target) const {
  const std::optional<uint32_t> text = texts_.find(target);
  return text && targets_.contains(*text);
}

void FaultList::doubt(const AuditRule& rule, std::string detail, bool is_total) {
  doubts_.push_back({std::string(rule.name), std::move(detail), is_total});
}

void FaultList::doubt_address(const AuditRule& rule, std::string_view url, const Verdict& verdict) {
  Tally& tally = tallies_[{rule.name, verdict.kind}];
  if (tally.count++ > 0 && tally.example < url) return;
  tally.example = url;
  tally.reason = verdict.detail;
}

void FaultList::finish(Inspection& inspection) && {
  for (const auto& [key, tally] : tallies_) {
    const std::string addresses = counted(tally.count, "address", "addresses");
    doubts_.push_back(
        {std::string(key.first),
         key.second == Verdict::Kind::kOutside
             ? fmt::format("{} outside the site, such as {}; --check-external asks for them",
                           addresses, tally.example)
             : fmt::format("{} without an answer to go by, such as {} ({})", addresses,
                           tally.example, tally.reason)});
  }
  if (!unread_pages_.empty())
    doubt(kBrokenFragment,
          fmt::format("the fragments of {} that the crawl did not read, such as {}",
                      counted(unread_pages_.size(), "page"), *unread_pages_.begin()),
          false);

  // A line is one place to mend, however often it holds the same reference.
  const auto key = [](const Fault& fault) {
    return std::tie(fault.page, fault.line, fault.rule, fault.target, fault.detail);
  };
  std::ranges::stable_sort(faults_, {}, key);
  faults_.erase(std::ranges::unique(faults_, {}, key).begin(), faults_.end());
  inspection.texts = strings_of(texts_);
  inspection.faults = Column(std::move(faults_));
  inspection.doubts = std::move(doubts_);
}

}  // namespace sitepath
