// Says where a finding is: in which file, in which section of the site, and how a reader gets
// there.
#pragma once

#include <optional>
#include <string>
#include <unordered_map>

#include "audit/audit.h"
#include "base/table.h"
#include "query/click_path.h"

namespace sitepath {

class Places {
 public:
  // The audit must outlive it.
  explicit Places(const Audit& audit) : audit_(audit), graph_(audit.graph) {}

  // None for a style sheet or a sitemap.
  PageId page_of(const Finding& finding) const;
  // "" unless the crawl read a folder.
  std::string file_of(const Finding& finding) const {
    return graph_.inspection.folder.file_of(finding.page);
  }
  // "public/guide/index.html:12", or the same with a URL.
  std::string location_of(const Finding& finding) const;
  // "Guides › Planting": the names from below the root down to the nearest page that has others
  // under it.
  std::string section_of(const Finding& finding) const;
  // Of a long way, only the last clicks.
  std::string path_to(const Finding& finding);

 private:
  const Audit& audit_;
  const Graph& graph_;
  // KnownUrl one reads all the links into a page, and most ways share the clicks near the root.
  std::unordered_map<uint32_t, std::optional<Traversal::Hop>> last_clicks_;
};

// Columns: rule, severity, page, line, target, detail, file, section, path.
Table audit_table(const Audit& audit, std::span<const Finding> findings);

}  // namespace sitepath
