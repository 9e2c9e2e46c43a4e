// The requests of a crawl that have been made or are waiting to be. It asks for each URL once,
// knows which answers the present round needs, and says where private addresses may be visited.
//
// A round can have a million addresses, and a task takes some 500 bytes on its way. So only a few
// thousand of each host are out at a time, and the rest wait here as numbers.
#pragma once

#include <deque>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "base/interner.h"
#include "crawler/options.h"
#include "crawler/record/url_id.h"
#include "crawler/visit.h"

namespace sitepath {

class Requests {
 public:
  // Both must outlive it.
  Requests(const ScopeOptions& options, const Interner& urls) : options_(options), urls_(urls) {}

  // Asks for the URL unless that has been done, and lets the round end without its answer.
  void ask_ahead(UrlId url, Task::Kind kind);
  // The same, but the round waits for the answer. Returns whether that is here already.
  bool await(UrlId url, Task::Kind kind);
  // For what is no page of the site, such as a sitemap. The round waits for it.
  void await(Task task);

  bool is_asked(UrlId url) const { return states_[url].is_asked; }
  // The URL, which has been answered, may then be asked for once more.
  void forget(UrlId url) { states_[url] = {}; }

  // For a start URL as it was given, before note_answer(). It shows where the site lies.
  void note_start(const Visit& visit);
  // Returns whether the round was waiting for it.
  bool note_answer(UrlId url);
  void note_other_answer();

  std::vector<Task> take() { return std::exchange(ready_, {}); }
  bool is_round_over() const { return awaited_ == 0; }
  size_t unanswered() const { return unanswered_; }

 private:
  struct State {
    bool is_asked = false;
    bool is_answered = false;
    bool is_awaited = false;  // The present round cannot end without its answer.
  };
  struct Wanted {
    UrlId url;
    Task::Kind kind;
    bool allow_private;
  };
  struct HostQueue {
    size_t out = 0;
    std::deque<Wanted> waiting;
  };

  bool may_be_private(std::string_view url) const;
  void issue_from(HostQueue& host);

  const ScopeOptions& options_;
  const Interner& urls_;
  ByUrl<State> states_;
  std::vector<Task> ready_;
  std::map<std::string_view, HostQueue> hosts_;  // Those with tasks out. The names lie in the URLs.
  size_t awaited_ = 0;
  size_t unanswered_ = 0;
  std::set<std::string, std::less<>> private_start_hosts_;
  bool has_public_start_ = false;
};

}  // namespace sitepath
