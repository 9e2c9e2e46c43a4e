#include "audit/places.h"

#include <algorithm>

#include "base/ascii.h"
#include "base/bounds.h"

namespace sitepath {
namespace {

constexpr size_t kMostShownSteps = 8;

}  // namespace

PageId Places::page_of(const Finding& finding) const {
  const std::optional<size_t> page = graph_.urls.find(finding.page);
  return page ? PageId(*page) : PageId::none();
}

std::string Places::location_of(const Finding& finding) const {
  // One file can be the document of every rendered page, and then only the address tells them
  // apart.
  const bool is_made_by_script = graph_.inspection.was_rendered && finding.line == 0;
  const std::string file = is_made_by_script ? "" : file_of(finding);
  return (file.empty() ? std::string(audit_.short_url(finding.page)) : file) +
         (finding.line == 0 ? "" : ":" + std::to_string(finding.line));
}

std::string Places::section_of(const Finding& finding) const {
  const Tree& tree = graph_.tree;
  PageId page = page_of(finding);
  if (page.exists()) page = graph_.stand_in_for(page);
  if (!page.exists() || !tree.has(page)) return "";
  if (tree.branches[page].size == 1) page = tree.parents[page];
  std::vector<std::string> names;
  for (; page.exists() && tree.branches[page].level != 0 && names.size() < kMostShownSteps;
       page = tree.parents[page])
    names.emplace_back(tree.names[page]);
  std::ranges::reverse(names);
  return join(names, " › ");
}

std::string Places::path_to(const Finding& finding) {
  ClickPath path{page_of(finding), {}};
  if (!finding.path.empty() || !path.start.exists()) return std::string(finding.path);
  while (path.hops.size() < kMostShownSteps) {
    const auto [click, is_new] = last_clicks_.try_emplace(path.start);
    if (is_new) click->second = last_click_to(graph_, path.start);
    if (!click->second) break;
    path.start = path.hops.emplace_back(*click->second).from;
  }
  std::ranges::reverse(path.hops);
  if (path.hops.empty()) return "";
  return (graph_.facts[path.start].depth > 0 ? "… " : "") + describe(graph_, {&path, 1});
}

Table audit_table(const Audit& audit, std::span<const Finding> findings) {
  Places places(audit);
  Table table({"rule", "severity", "page", "line", "target", "detail", "file", "section", "path"});
  for (const Finding& finding : findings) {
    note_work();
    const RuleOutcome& rule = audit.rule_of(finding);
    table.add(rule.name, name_in(kSeverityNames, rule.severity), text_or_null(finding.page),
              finding.line == 0 ? Value() : to_value(finding.line), text_or_null(finding.target),
              finding.detail, text_or_null(places.file_of(finding)),
              text_or_null(places.section_of(finding)), text_or_null(places.path_to(finding)));
  }
  return table;
}

}  // namespace sitepath
