// Lets a request through to the Scheduler only if its origin's robots.txt allows it, and fetches
// that file first. Every request of a crawl passes here, those of rendered pages too.
#pragma once

#include <deque>
#include <map>
#include <string>
#include <vector>

#include "crawler/fetch/robots.h"
#include "crawler/fetch/scheduler.h"

namespace sitepath {

class RobotsGate {
 public:
  // The fetcher and the options must outlive it.
  RobotsGate(Fetcher& fetcher, const FetchOptions& options, bool obeys)
      : fetcher_(fetcher), options_(options), obeys_(obeys), scheduler_(fetcher, options) {}

  // Gives the request an id, which its response will have, and returns that.
  uint64_t add(Request request);

  // As Scheduler::poll(). A request that is not let through gets a response with a failure.
  std::vector<Response> poll(double seconds, bool hold);

  // Forgets the host's rules and its requests that have not started, and gives their ids. Those for
  // the browser stay, since a page on another host may be waiting for them.
  std::vector<uint64_t> withdraw(const std::string& host);

  bool cancel(uint64_t id, std::string_view url) { return scheduler_.cancel(id, url); }
  bool is_under_way(uint64_t id) const { return scheduler_.is_under_way(id); }

 private:
  // What is known of the robots.txt of one origin.
  struct Origin {
    bool is_known = false;
    int redirects = 0;
    std::vector<Request> waiting;
    Robots rules;
    std::vector<std::string> sitemaps;
    bool has_file = false;  // The rules come from a file, perhaps an earlier one.
    Response refusal;       // With a failure if the file could not be had, which bars the origin.
  };
  struct RulesRequest {
    std::string origin;
    std::string url;
  };

  void admit(Request request);
  void fetch_rules(const std::string& origin, const std::string& url, bool allow_private);
  void receive_rules(const RulesRequest& asked, const Response& response);
  void read_rules(const std::string& url, const Response& response, Origin& origin) const;
  void expire_rules();
  std::vector<Request> recall(const std::string& host);

  const Fetcher& fetcher_;
  const FetchOptions& options_;
  bool obeys_;
  Scheduler scheduler_;
  uint64_t last_id_ = 0;
  std::map<std::string, Origin> origins_;
  std::deque<std::pair<double, std::string>>
      expiries_;  // When each origin's rules lapse, in order.
  std::map<uint64_t, RulesRequest> rules_requests_;
  std::vector<Response> answered_;  // Without a request to anyone.
};

}  // namespace sitepath
