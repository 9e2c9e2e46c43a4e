// Makes the browser's requests, and keeps the answers, so that what many pages need is fetched once
// in a crawl. Pages that ask while an answer is on its way share that one request.
#pragma once

#include <functional>
#include <list>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "crawler/fetch/robots_gate.h"

namespace sitepath {

class Resources {
 public:
  struct Receiver {
    std::function<void(const Response&)> take;
    std::optional<std::weak_ptr<void>>
        owner;  // If it has one, it wants the answer only while that lives.
  };

  explicit Resources(RobotsGate& gate) : gate_(gate) {}

  // Calls the receiver, at once if the answer is kept. Otherwise it returns the id of the request.
  // One that is not `is_shared` is neither answered from what is kept, nor kept.
  uint64_t fetch(Request request, bool is_shared, Receiver receiver);
  void receive(Response response);
  // Drops the requests that have not started, and that nobody wants any more.
  void cancel_unwanted();

  // The answer to a plain GET of a script, a style sheet or data, if it is kept; or null.
  const Response* kept_answer(const std::string& url) const;

  bool is_under_way(uint64_t id) const { return gate_.is_under_way(id); }

 private:
  // What a request is shared by, which is empty if it is not; and whether it may go to a private
  // address.
  using RequestKey = std::pair<std::string, bool>;
  struct Awaited {
    RequestKey key;
    std::string url;
    std::vector<Receiver> receivers;
  };
  struct Kept {
    std::string key;
    Response response;
  };

  void keep(std::string key, Response response);

  RobotsGate& gate_;
  std::map<uint64_t, Awaited> awaited_;
  std::map<RequestKey, uint64_t> awaited_ids_;
  std::list<Kept> kept_;  // The one that was last used comes first.
  std::map<std::string_view, std::list<Kept>::iterator> kept_by_key_;
  size_t kept_bytes_ = 0;
};

}  // namespace sitepath
