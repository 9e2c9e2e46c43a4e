// Gathers the faults of a crawl, and counts what could not be judged.
#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "base/interner.h"
#include "crawler/inspect/verdicts.h"
#include "graph/audit_rule.h"
#include "graph/inspection.h"

namespace sitepath {

class FaultList {
 public:
  struct Place {
    std::string_view page;
    uint32_t line;
    std::string_view target;
  };
  void add(const AuditRule& rule, const Place& place, std::string_view detail);

  bool has_target(std::string_view target) const;

  void doubt(const AuditRule& rule, std::string detail, bool is_total);
  // Counts an address whose verdict is kOutside or kUnknown. Each is to be given once for a rule.
  void doubt_address(const AuditRule& rule, std::string_view url, const Verdict& verdict);
  // Counts a page that was not read, although a link names a fragment of it.
  void doubt_fragment(std::string_view url) { unread_pages_.insert(url); }

  // Fills in the texts, the faults and the doubts.
  void finish(Inspection& inspection) &&;

 private:
  struct Tally {
    size_t count = 0;
    std::string example;  // The first in order of URL.
    std::string reason;
  };

  Interner texts_;
  std::vector<Fault> faults_;
  std::set<uint32_t> targets_;  // Of the faults.
  std::vector<Doubt> doubts_;
  std::map<std::pair<std::string_view, Verdict::Kind>, Tally> tallies_;  // By rule.
  std::set<std::string_view> unread_pages_;
};

}  // namespace sitepath
