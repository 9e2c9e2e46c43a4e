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

#include "crawler/explore/findings.h"

namespace sitepath {

class Requests {
 public:
  // Both must outlive it.
  Requests(const ScopeOptions& options, Findings& findings)
      : options_(options), findings_(findings) {}

  // Asks for the URL unless that has been done, and lets the round end without its answer.
  void ask_ahead(UrlId url, Task::Kind kind);
  // The same, but the round waits for the answer. Returns whether that is here already.
  bool await(UrlId url, Task::Kind kind);
  // For what is no page of the site, such as a sitemap. The round waits for it.
  void await(Task task);

  // Returns whether the round was waiting for it.
  bool note_answer(UrlId url, const Visit& visit);
  void note_other_answer();

  std::vector<Task> take() { return std::exchange(ready_, {}); }
  bool is_round_over() const { return awaited_ == 0; }
  size_t unanswered() const { return unanswered_; }

 private:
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
  Findings& findings_;
  std::vector<Task> ready_;
  std::map<std::string_view, HostQueue>
      hosts_;  // Those with tasks out. The names lie in the findings.
  size_t awaited_ = 0;
  size_t unanswered_ = 0;
  std::set<std::string, std::less<>> private_start_hosts_;
  bool has_public_start_ = false;
};

}  // namespace sitepath
