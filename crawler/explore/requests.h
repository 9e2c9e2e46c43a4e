// The requests of a crawl that have been made or are waiting to be. It asks for each URL once,
// knows which answers the present round needs, and says where private addresses may be visited.
#pragma once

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
  void issue(Task task);

  const ScopeOptions& options_;
  Findings& findings_;
  std::vector<Task> ready_;
  size_t awaited_ = 0;
  size_t unanswered_ = 0;
  std::set<std::string, std::less<>> private_start_hosts_;
  bool has_public_start_ = false;
};

}  // namespace sitepath
