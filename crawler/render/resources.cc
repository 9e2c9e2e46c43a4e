#include "crawler/render/resources.h"

#include <algorithm>
#include <array>
#include <utility>

#include "base/sorted.h"
#include "crawler/visit.h"

namespace sitepath {
namespace {

constexpr size_t kMostKeptBytes = size_t{128} << 20;

// Requests with the same key get the same answer. That of a plain GET is its URL. The referrer and
// the cookies that scripts have set are left out, since they differ on every page and seldom
// matter.
std::string sharing_key(const Request& request) {
  std::string key = request.url;
  if (request.wanted == Request::Wanted::kPage) key += " as a page";
  if (request.is_anonymous()) key += " without secrets";
  if (request.browser->method != "GET") key += " by " + request.browser->method;
  for (const auto& [name, value] : request.browser->headers) {
    if (name != "referer" && !(name == "accept" && value == "*/*"))
      key.append("\n").append(name).append(": ").append(value);
  }
  return key;
}

// A passing redirect or a refusal often comes with a cookie, and the next answer is another.
bool will_hold(const Response& response) {
  return response.failure == Response::Failure::kNone && !is_passing_failure(response.status) &&
         !contains(std::array{302, 303, 307, 401, 403, 408}, response.status);
}

size_t bytes_held_by(const std::string& key, const Response& response) {
  constexpr size_t kBytesBesideBody = 2000;
  return key.size() + (response.body ? response.body->size() : 0) + kBytesBesideBody;
}

}  // namespace

uint64_t Resources::fetch(Request request, bool is_shared, Receiver receiver) {
  std::string key = is_shared && request.is_safe() ? sharing_key(request) : "";
  // A private address may be open to one page and closed to another.
  if (const auto kept = kept_by_key_.find(key);
      kept != kept_by_key_.end() &&
      (request.allow_private || !kept->second->response.from_private_address)) {
    kept_.splice(kept_.begin(), kept_, kept->second);
    receiver.take(kept->second->response);
    return 0;
  }
  const auto same = awaited_ids_.find({key, request.allow_private});
  const bool allows_private = request.allow_private;
  std::string url = request.url;
  const uint64_t id = same != awaited_ids_.end() ? same->second : gate_.add(std::move(request));
  if (!key.empty()) awaited_ids_[{key, allows_private}] = id;
  Awaited& awaited = awaited_[id];
  awaited.key = {std::move(key), allows_private};
  awaited.url = std::move(url);
  awaited.receivers.push_back(std::move(receiver));
  return id;
}

void Resources::receive(Response response) {
  auto entry = awaited_.extract(response.id);
  if (!entry) return;
  Awaited& awaited = entry.mapped();
  awaited_ids_.erase(awaited.key);
  for (const Receiver& receiver : awaited.receivers) receiver.take(response);
  if (will_hold(response) && !awaited.key.first.empty())
    keep(std::move(awaited.key.first), std::move(response));
}

void Resources::cancel_unwanted() {
  const auto is_gone = [](const Receiver& receiver) {
    return receiver.owner && receiver.owner->expired();
  };
  std::erase_if(awaited_, [&](const auto& entry) {
    const auto& [id, awaited] = entry;
    if (!std::ranges::all_of(awaited.receivers, is_gone) || !gate_.cancel(id, awaited.url))
      return false;
    awaited_ids_.erase(awaited.key);
    return true;
  });
}

void Resources::keep(std::string key, Response response) {
  if (kept_by_key_.contains(key)) return;
  kept_bytes_ += bytes_held_by(key, response);
  kept_.push_front({std::move(key), std::move(response)});
  kept_by_key_[kept_.front().key] = kept_.begin();
  for (; kept_bytes_ > kMostKeptBytes; kept_.pop_back()) {
    kept_bytes_ -= bytes_held_by(kept_.back().key, kept_.back().response);
    kept_by_key_.erase(kept_.back().key);
  }
}

const Response* Resources::kept_answer(const std::string& url) const {
  const auto kept = kept_by_key_.find(url);
  return kept == kept_by_key_.end() ? nullptr : &kept->second->response;
}

}  // namespace sitepath
