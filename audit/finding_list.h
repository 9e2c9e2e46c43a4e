// Gathers what the rules find, and what they could not judge.
#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "audit/rules.h"
#include "audit/target_state.h"
#include "base/interner.h"
#include "graph/inspection.h"

namespace sitepath {

class FindingList {
 public:
  struct Place {
    std::string_view page;
    uint32_t line = 0;
    std::string_view target;
  };
  void add(const AuditRule& rule, const Place& place, std::string_view detail,
           bool had_no_answer = false);

  bool has_target(std::string_view target) const;

  void doubt(const AuditRule& rule, std::string detail, bool is_total);
  // Counts an address whose state is kOutside or kUnknown. Each is to be given once for a rule.
  void doubt_address(const AuditRule& rule, std::string_view url, const TargetState& state);
  // Counts a page that was not read, although a link names a fragment of it.
  void doubt_fragment(std::string_view url) { unread_pages_.insert(url); }

  // An Inspection that has only the findings and what was not judged.
  Inspection finish() &&;

 private:
  struct Tally {
    size_t count = 0;
    std::string example;  // The first in order of URL.
    std::string reason;
  };

  Interner texts_;
  std::vector<StoredFinding> findings_;
  std::set<uint32_t> targets_;  // Of the findings.
  std::set<uint32_t> silent_details_;
  std::vector<Unjudged> unjudged_;
  std::map<std::pair<std::string_view, TargetState::Kind>, Tally> tallies_;  // By rule.
  std::set<std::string_view> unread_pages_;
};

}  // namespace sitepath
