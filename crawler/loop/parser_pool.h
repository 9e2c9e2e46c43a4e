// Parses pages on every core. Each thread here only feeds one parser process and waits for it.
#pragma once

#include <condition_variable>
#include <deque>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "crawler/visit.h"
#include "html/parser_process.h"

namespace sitepath {

class ParserPool {
 public:
  // `on_result` is called from another thread when take_parsed() has something.
  ParserPool(ParseOptions options, std::function<void()> on_result);
  // It does not wait for the pages that are being parsed.
  ~ParserPool();
  ParserPool(const ParserPool&) = delete;
  ParserPool& operator=(const ParserPool&) = delete;

  // An idle parser is not woken until the next call of take_parsed(), so that all the pages that
  // have come by then can go to it together.
  void submit(Visit visit, PageHeaders headers, std::string body);

  // The visits, each now with a document or a problem.
  std::vector<Visit> take_parsed();

  // Whether so much is waiting that fetching should pause.
  bool is_full() const;

 private:
  // The visit and the page of one position belong together.
  struct Batch {
    std::vector<Visit> visits;
    std::vector<PageToParse> pages;
  };
  struct Job {
    Visit visit;
    PageToParse page;
  };

  // The caller holds the lock.
  Batch take_batch();
  void work(ParserProcess& process);

  ParseOptions options_;
  std::function<void()> on_result_;
  size_t cores_;
  size_t unreturned_ = 0;

  mutable std::mutex mutex_;
  std::condition_variable has_work_;
  std::deque<Job> waiting_;
  size_t waiting_bytes_ = 0;
  std::vector<Visit> parsed_;
  std::exception_ptr failure_;
  bool is_closing_ = false;
  std::deque<ParserProcess> processes_;  // One for each thread.
  std::vector<std::jthread> threads_;
};

}  // namespace sitepath
