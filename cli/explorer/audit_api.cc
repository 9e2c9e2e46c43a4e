#include <algorithm>

#include "audit/places.h"
#include "base/error.h"
#include "base/numbers.h"
#include "cli/audit/phrases.h"
#include "cli/explorer/api.h"

namespace sitepath {
namespace {

Json places_json(const Audit& audit, std::span<const Finding> findings, size_t most) {
  return Json::table(audit_table(audit, findings.first(std::min(findings.size(), most))),
                     {{"total", findings.size()}});
}

Json cause_json(const Audit& audit, const Cause& cause, size_t most_places) {
  const RuleOutcome& rule = audit.rule_of(audit.findings[cause.first]);
  return Json::object({{"rule", rule.name},
                       {"severity", name_in(kSeverityNames, rule.severity)},
                       {"subject", cause_subject(audit, cause)},
                       {"detail", cause_detail(audit, cause)},
                       {"pages", cause.pages},
                       {"places", places_json(audit, audit.findings_of(cause), most_places)}});
}

}  // namespace

Json audit_route(const ApiRequest& request) {
  constexpr size_t kPlacesInOverview = 3;
  const Audit audit = run_audit(request.site, request.job.audit);
  if (const std::string chosen = request.optional("cause"); !chosen.empty()) {
    const uint64_t number = parse_count(chosen, 0);
    if (number >= audit.causes.size()) throw InputError("the audit has no cause {}", number);
    return cause_json(audit, audit.causes[number], request.row_limit());
  }
  Json::Members members = audit_members(audit);
  members.emplace_back("summary", audit_summary(audit));
  members.emplace_back(
      "causes",
      Json::array(std::span(audit.causes).first(std::min(audit.causes.size(), request.row_limit())),
                  [&](const Cause& cause) { return cause_json(audit, cause, kPlacesInOverview); }));
  members.emplace_back("total", audit.causes.size());
  return Json::object(members);
}

Json faults_json(const ApiRequest& request, PageId page) {
  const Graph& graph = request.site.graph;
  const Audit audit =
      audit_references_of(request.site, request.job.audit, graph.urls[graph.original_of(page)]);
  return places_json(audit, audit.findings, request.row_limit());
}

}  // namespace sitepath
