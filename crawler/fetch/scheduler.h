// Stands between the crawl and a Fetcher, and makes it polite: a queue and a pace for each host,
// retries with backoff, and pauses when a server asks for them. Hosts do not wait for each other.
#pragma once

#include <deque>
#include <map>
#include <string>
#include <unordered_map>
#include <vector>

#include "crawler/fetch/fetcher.h"
#include "crawler/fetch/host_pace.h"

namespace sitepath {

class Scheduler {
 public:
  Scheduler(Fetcher& fetcher, FetchOptions options)
      : fetcher_(fetcher), options_(std::move(options)) {}

  void add(Request request);
  void require_delay(std::string_view url, double seconds) {
    host_of_url(url).pace.require_delay(seconds);
  }

  // Takes back the requests for a host that have not started.
  std::vector<Request> withdraw(const std::string& authority);

  // Drops a request if it is in its host's queue, and returns whether it was.
  bool cancel(uint64_t id, std::string_view url);

  // Whether the server has the request. Otherwise it is waiting for its turn, or is over.
  bool is_under_way(uint64_t id) const { return in_flight_.contains(id); }

  // Starts what may start, unless `hold` is set, then waits at most `seconds` and gives the
  // responses that are final.
  std::vector<Response> poll(double seconds, bool hold);

 private:
  struct Attempt {
    Request request;
    uint64_t failures = 0;
    bool has_failed_as_head = false;
  };
  struct Host {
    HostPace pace;
    std::deque<Attempt> queue;
    bool is_public = false;
    bool refuses_head = false;  // It has answered a GET after failing the HEAD for the same URL.
    // A host that keeps failing, or asks for a longer pause than we will wait, is left alone.
    int strikes = 0;
    std::string last_failure;
    bool has_asked_for_pause = false;  // That was its last failure.
  };

  Host& host_of_url(std::string_view url);
  void enqueue(Attempt attempt, bool first);
  double start_ready(std::vector<Response>& finished);
  bool retry(Attempt& attempt, const Response& response, Host& host);

  Fetcher& fetcher_;
  FetchOptions options_;
  std::map<std::string, Host, std::less<>> hosts_;
  std::deque<Host*> waiting_hosts_;  // Those with a queue, in turn.
  std::multimap<double, Attempt> backing_off_;
  std::unordered_map<uint64_t, Attempt> in_flight_;
};

}  // namespace sitepath
