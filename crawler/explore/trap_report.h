// Puts into words which families of addresses a crawl has cut short, and why.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "crawler/explore/traps.h"
#include "graph/coverage_gap.h"

namespace sitepath {

// Why one address of the family was not fetched, for the list of problems.
std::string reason_for_holding(const Traps::Family& family, const ScopeOptions& options);

// Counts what was left out, by the family that an owner would name: one for each parameter, on
// however many pages.
class TrapReport {
 public:
  void add(const Traps::Family& family, std::string_view url, const ScopeOptions& options);
  // The largest first.
  std::vector<CoverageGap> gaps() const;

 private:
  struct Entry {
    size_t count = 0;
    std::string example;
    std::set<std::string> settings;  // Together, they fetch all of it.
  };
  std::map<std::string, Entry> by_reason_;
};

}  // namespace sitepath
