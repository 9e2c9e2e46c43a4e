#include "crawler/fetch/stored_fetcher.h"

#include <utility>

#include "html/parse/media_type.h"

namespace sitepath {

void StoredFetcher::start(Request request) {
  Response response = request.is_safe() ? answer(request)
                                        : Response{.failure = Response::Failure::kAbsent,
                                                   .message = "only a server can answer it"};
  response.id = request.id;
  response.from_private_address = true;
  if (response.body &&
      (!request.wants_body() || (request.wanted == Request::Wanted::kPage &&
                                 !is_page(request.url, response.content_type, *response.body))))
    response.body.reset();
  if (response.body && response.body->size() > request.most_bytes)
    response.fail_as_too_large(request);
  ready_.push_back(std::move(response));
}

std::vector<Response> StoredFetcher::wait(double seconds) {
  std::unique_lock lock(mutex_);
  if (ready_.empty())
    woken_.wait_for(lock, std::chrono::duration<double>(seconds), [this] { return is_woken_; });
  is_woken_ = false;
  return std::exchange(ready_, {});
}

void StoredFetcher::wake() {
  const std::lock_guard lock(mutex_);
  is_woken_ = true;
  woken_.notify_one();
}

}  // namespace sitepath
