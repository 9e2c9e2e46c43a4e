#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "audit/audit.h"
#include "base/bounds.h"
#include "graph/url.h"

namespace sitepath {
namespace {

// Fewer may be alike by chance.
constexpr size_t kFewestTargetsOfTemplate = 3;

// The rule, the subject, and the detail where that tells causes apart.
using CauseKey = std::tuple<size_t, std::string_view, std::string_view>;

std::string_view faulty_part(const Audit& audit, const Finding& finding) {
  // An invalid address has no parts.
  const bool is_whole = audit.rule_of(finding).name == "broken-fragment"_rule.name ||
                        origin_of(finding.target).empty();
  return is_whole                              ? finding.target
         : audit.graph.inspection.was_rendered ? without_anchor(finding.target)
                                               : without_fragment(finding.target);
}

CauseKey key_by_target(const Audit& audit, const Finding& finding) {
  if (audit.rule_of(finding).is_from_job) return {finding.rule, "", ""};
  // A host that is gone takes all its addresses with it.
  if (finding.had_no_answer && origin_of(finding.target) != audit.origin())
    return {finding.rule, origin_of(finding.target), "no answer"};
  return {finding.rule, faulty_part(audit, finding), finding.detail};
}

// A template that holds href="#main" or href="www.example.org" has another target on every page.
// What those share is the target relative to the page.
CauseKey key_by_spelling(const Audit& audit, const Finding& finding) {
  std::string_view target = faulty_part(audit, finding);
  if (target.starts_with(finding.page) && target.substr(finding.page.size()).starts_with('#')) {
    target.remove_prefix(finding.page.size());
  } else if (!target.empty() && target.starts_with(directory_of(finding.page))) {
    target.remove_prefix(directory_of(finding.page).size());
  }
  return {finding.rule, target, ""};
}

std::map<CauseKey, std::vector<Finding>> groups_of(const Audit& audit) {
  std::map<CauseKey, size_t> sizes;
  std::map<CauseKey, std::pair<size_t, std::set<std::string_view>>>
      spellings;  // KnownUrls and targets.
  for (const Finding& finding : audit.findings) {
    note_work();
    ++sizes[key_by_target(audit, finding)];
    auto& [count, targets] = spellings[key_by_spelling(audit, finding)];
    ++count;
    if (targets.size() < kFewestTargetsOfTemplate) targets.insert(faulty_part(audit, finding));
  }
  std::map<CauseKey, std::vector<Finding>> groups;
  for (const Finding& finding : audit.findings) {
    note_work();
    const CauseKey by_target = key_by_target(audit, finding);
    const auto& [by_spelling, alike] = *spellings.find(key_by_spelling(audit, finding));
    const bool is_template =
        alike.second.size() >= kFewestTargetsOfTemplate && alike.first > sizes[by_target];
    groups[is_template ? by_spelling : by_target].push_back(finding);
  }
  return groups;
}

}  // namespace

void group_by_cause(Audit& audit) {
  std::ranges::sort(audit.findings, {}, [](const Finding& each) {
    return std::tie(each.page, each.line, each.target, each.detail);
  });
  struct Group {
    std::string_view subject;
    std::vector<Finding> findings;
    size_t pages = 0;
  };
  std::vector<Group> groups;
  for (auto& [key, findings] : groups_of(audit)) {
    Group& group = groups.emplace_back(Group{std::get<1>(key), std::move(findings)});
    for (size_t i = 0; i < group.findings.size(); ++i)
      group.pages += i == 0 || group.findings[i].page != group.findings[i - 1].page ? 1 : 0;
  }
  // Errors come first, then the order of the rules, and then the causes that touch the most pages.
  std::ranges::stable_sort(groups, {}, [&](const Group& group) {
    const Finding& first = group.findings[0];
    return std::tuple(audit.rule_of(first).severity != Severity::kError, first.rule, ~group.pages);
  });
  audit.findings.clear();
  for (const Group& group : groups) {
    audit.causes.push_back(
        {group.subject, audit.findings.size(), group.findings.size(), group.pages});
    audit.findings.insert(audit.findings.end(), group.findings.begin(), group.findings.end());
  }
}

}  // namespace sitepath
