// The addresses that a crawl knows of and has not decided on, in the order in which it takes them.
//
// Plain addresses that a page with something new links to come first, so that no trap can crowd
// them out. The rest follow, those with fewer parameters first. Within each kind, those with fewer
// clicks come first. Under --max-depth only the clicks count, since they must then be the fewest.
#pragma once

#include <map>
#include <tuple>
#include <vector>

#include "base/interner.h"
#include "crawler/record/url_id.h"

namespace sitepath {

// How far the exploration has come with a URL. Nothing of this outlasts it.
struct LeadState {
  // The best lead to it that has been queued. A settled URL needs no other.
  enum class Best : uint8_t { kNone, kUnvouched, kVouched, kSettled };

  Best best = Best::kNone;
  bool is_judged = false;
  bool is_trial = false;    // It was asked for only to see what it is.
  bool is_suspect = false;  // It was admitted by leave of the Traps.
  bool is_sign_out = false;
  bool was_vouched = false;
  bool was_on_query_page = false;
  bool was_retried = false;
  uint32_t clicks = 0;  // On the way by which it was found.
  uint32_t hops = 0;
};

class Leads {
 public:
  struct Lead {
    UrlId url;
    uint32_t clicks;
    bool is_suspect;  // The Traps must decide on it.
  };

  // The URLs must outlive it.
  Leads(const Interner& urls, bool by_clicks_alone)
      : urls_(urls), by_clicks_alone_(by_clicks_alone) {}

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

  const Interner& urls_;
  bool by_clicks_alone_;
  std::map<Rank, std::vector<Lead>> by_rank_;
  Rank last_taken_;
  size_t size_ = 0;
};

}  // namespace sitepath
