// A Fetcher for responses that lie on disk, and so are ready at once.
#pragma once

#include <condition_variable>
#include <mutex>
#include <string>
#include <vector>

#include "base/stopwatch.h"
#include "crawler/fetch/fetcher.h"

namespace sitepath {

class StoredFetcher : public Fetcher {
 public:
  void start(Request request) final;
  std::vector<Response> wait(double seconds) final;
  void wake() final;
  double now() const final { return clock_.seconds(); }
  bool is_live(std::string_view) const final { return false; }

  // The URLs of all the pages that it holds, and of those to start from.
  const std::vector<std::string>& pages() const { return pages_; }
  const std::vector<std::string>& roots() const { return roots_; }

  const std::vector<std::string>& warnings() const { return warnings_; }

  // The name of the page that the URL leads to. A URL that leads nowhere stays as it is.
  virtual std::string name_of(std::string url) = 0;

 protected:
  // The body need only be read up to one byte past request.most_bytes.
  virtual Response answer(const Request& request) = 0;

  std::vector<std::string> pages_;
  std::vector<std::string> roots_;
  std::vector<std::string> warnings_;

 private:
  Stopwatch clock_;
  std::vector<Response> ready_;
  std::mutex mutex_;
  std::condition_variable woken_;
  bool is_woken_ = false;
};

}  // namespace sitepath
