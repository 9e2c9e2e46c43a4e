// The frontier of a crawl, durable in its own database: an Exploration, whose tasks are answered
// from the VisitLog where they can be and handed out where they cannot.
#pragma once

#include <functional>

#include "crawler/explore/exploration.h"
#include "crawler/frontier.h"
#include "crawler/log/visit_log.h"

namespace sitepath {

struct CrawlProgress {
  uint64_t fetched = 0;  // URLs in scope that were asked for.
  uint64_t failed = 0;
  uint64_t unchanged = 0;
  uint64_t read_as_stream = 0;  // These two count the pages that this run has had parsed.
  uint64_t read_by_gumbo = 0;
  uint64_t resumed = 0;   // Taken from the log of a crawl that was stopped.
  uint64_t recalled = 0;  // Answers of other hosts that were taken from the last crawl.
  uint64_t outdated = 0;  // Resumed pages that another build of sitepath had read.
  uint64_t waiting = 0;
  uint64_t bytes = 0;
  std::string last_failure;
};

class LocalFrontier : public Frontier {
 public:
  using Listener = std::function<void(const CrawlProgress&)>;

  LocalFrontier(Exploration& exploration, VisitLog& log, double external_max_age, Listener listener)
      : exploration_(exploration),
        log_(log),
        external_max_age_(external_max_age),
        listener_(std::move(listener)) {}

  std::vector<Task> take() override;
  void complete(Visit visit) override;
  bool is_finished() const override { return exploration_.is_finished(); }

  const CrawlProgress& progress() const { return progress_; }

 private:
  // Returns whether the log had the answer.
  bool answer_from_log(const Task& task);
  void record(const LoggedVisit& logged);

  Exploration& exploration_;
  VisitLog& log_;
  double external_max_age_;
  Listener listener_;
  CrawlProgress progress_;
};

}  // namespace sitepath
