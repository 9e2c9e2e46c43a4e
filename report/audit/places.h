// Says where a finding is: in which file, in which section of the site, and how a reader gets
// there.
#pragma once

#include <optional>
#include <string>
#include <unordered_map>

#include "base/table.h"
#include "query/click_path.h"
#include "report/audit/audit.h"

namespace sitepath {

class Places {
 public:
  // The audit must outlive it.
  explicit Places(const Audit& audit) : audit_(audit), graph_(audit.graph) {}

  // None for a style sheet or a sitemap.
  PageId page_of(const AuditFinding& finding) const;
  // "" unless the crawl read a folder.
  std::string file_of(const AuditFinding& finding) const {
    return graph_.inspection.folder.file_of(finding.page);
  }
  // "public/guide/index.html:12", or the same with a URL.
  std::string location_of(const AuditFinding& finding) const;
  // "Guides › Planting": the names from below the root down to the nearest page that has others
  // under it.
  std::string section_of(const AuditFinding& finding) const;
  // Of a long way, only the last clicks.
  std::string path_to(const AuditFinding& finding);

 private:
  const Audit& audit_;
  const Graph& graph_;
  // Finding one reads all the links into a page, and most ways share the clicks near the root.
  std::unordered_map<uint32_t, std::optional<Traversal::Hop>> last_clicks_;
};

// Columns: rule, severity, page, line, target, detail, file, section, path.
Table audit_table(const Audit& audit, std::span<const AuditFinding> findings);

}  // namespace sitepath
