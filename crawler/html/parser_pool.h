// Parses pages on every core. Each thread here only feeds one parser process and waits for it.
#pragma once

#include <condition_variable>
#include <deque>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "crawler/html/page.h"
#include "crawler/visit.h"

namespace sitepath {

class ParserPool {
 public:
  // `on_result` is called from another thread when take_parsed() has something.
  ParserPool(ParseOptions options, std::function<void()> on_result);
  ~ParserPool();
  ParserPool(const ParserPool&) = delete;
  ParserPool& operator=(const ParserPool&) = delete;

  void submit(Visit visit, PageHeaders headers, std::string body);

  // The visits, each now with a document or a problem.
  std::vector<Visit> take_parsed();

  // Whether so much is waiting that fetching should pause.
  bool is_full() const;

 private:
  struct Job {
    Visit visit;
    PageHeaders headers;
    std::string body;
  };

  void work();

  ParseOptions options_;
  std::function<void()> on_result_;
  size_t unreturned_ = 0;

  mutable std::mutex mutex_;
  std::condition_variable has_work_;
  std::deque<Job> waiting_;
  size_t waiting_bytes_ = 0;
  std::vector<Visit> parsed_;
  std::exception_ptr failure_;
  bool closing_ = false;
  std::vector<std::jthread> threads_;
};

}  // namespace sitepath
