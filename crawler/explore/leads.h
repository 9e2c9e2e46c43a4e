// The addresses that a crawl knows of and has not decided on, in the order in which it takes them.
//
// Plain addresses that a page with something new links to come first, so that no trap can crowd
// them out. The rest follow, those with fewer parameters first. Within each kind, those with fewer
// clicks come first. Under --max-depth only the clicks count, since they must then be the fewest.
#pragma once

#include <map>
#include <tuple>
#include <vector>

#include "crawler/explore/findings.h"

namespace sitepath {

class Leads {
 public:
  struct Lead {
    UrlId url;
    uint32_t clicks;
    bool is_suspect;  // The Traps must decide on it.
  };

  // The findings must outlive it.
  Leads(const Findings& findings, bool by_clicks_alone)
      : findings_(findings), by_clicks_alone_(by_clicks_alone) {}

  void add(const Lead& lead, size_t parameters);

  // Removes all the leads of the best rank, and gives them in an order that does not depend on the
  // order in which they came.
  std::vector<Lead> take_next();
  // Returns some of those.
  void put_back(const std::vector<Lead>& leads);

  bool empty() const { return by_rank_.empty(); }
  size_t size() const { return size_; }

 private:
  using Rank = std::tuple<bool, size_t, uint32_t>;

  const Findings& findings_;
  bool by_clicks_alone_;
  std::map<Rank, std::vector<Lead>> by_rank_;
  Rank last_taken_;
  size_t size_ = 0;
};

}  // namespace sitepath
