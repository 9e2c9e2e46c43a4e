#include "crawler/loop/parser_pool.h"

#include <sched.h>

#include <algorithm>
#include <iterator>
#include <utility>

namespace sitepath {
namespace {

// This keeps the parsers busy while the crawl judges a round.
constexpr size_t kMostWaitingPages = 1024;
constexpr size_t kMostWaitingBytes = size_t{6} << 20;

// A parser takes its share of the waiting pages, within these bounds. The smaller takes it a few
// milliseconds, against some tens of microseconds to wake it.
constexpr size_t kSmallBatchBytes = size_t{256} << 10;
constexpr size_t kLargeBatchBytes = size_t{1} << 20;

void add_result(ParseResult result, Visit& visit) {
  visit.document = std::move(result.document);
  if (!visit.document)
    visit.problem = {result.content_status != 0 ? FetchProblem::kNoContent : FetchProblem::kLimit,
                     std::move(result.failure)};
  if (result.content_status != 0) visit.status = result.content_status;
  visit.failed = is_passing_failure(visit.status);
  visit.was_streamed = result.was_streamed;
}

size_t usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

}  // namespace

ParserPool::ParserPool(ParseOptions options, std::function<void()> on_result)
    : options_(std::move(options)), on_result_(std::move(on_result)), cores_(usable_cores()) {}

ParserPool::~ParserPool() {
  {
    const std::lock_guard lock(mutex_);
    is_closing_ = true;
  }
  for (ParserProcess& process : processes_) process.cancel();
  has_work_.notify_all();
}

void ParserPool::submit(Visit visit, PageHeaders headers, std::string body) {
  if (++unreturned_ > threads_.size() && threads_.size() < cores_)
    threads_.emplace_back([this, &process = processes_.emplace_back(options_)] { work(process); });
  const std::lock_guard lock(mutex_);
  waiting_bytes_ += body.size();
  waiting_.push_back({std::move(visit), {std::move(headers), std::move(body)}});
}

std::vector<Visit> ParserPool::take_parsed() {
  std::unique_lock lock(mutex_);
  if (failure_) std::rethrow_exception(failure_);
  std::vector<Visit> parsed = std::exchange(parsed_, {});
  const bool has_waiting = !waiting_.empty();
  lock.unlock();
  if (has_waiting) has_work_.notify_one();
  unreturned_ -= parsed.size();
  return parsed;
}

bool ParserPool::is_full() const {
  const std::lock_guard lock(mutex_);
  return waiting_.size() >= kMostWaitingPages || waiting_bytes_ >= kMostWaitingBytes;
}

ParserPool::Batch ParserPool::take_batch() {
  const size_t most_bytes = std::clamp(waiting_bytes_ / cores_, kSmallBatchBytes, kLargeBatchBytes);
  Batch batch;
  for (size_t bytes = 0; !waiting_.empty(); waiting_.pop_front()) {
    Job& job = waiting_.front();
    bytes += job.page.body.size();
    if (bytes > most_bytes && !batch.pages.empty()) break;
    waiting_bytes_ -= job.page.body.size();
    batch.visits.push_back(std::move(job.visit));
    batch.pages.push_back(std::move(job.page));
  }
  return batch;
}

void ParserPool::work(ParserProcess& process) {
  std::unique_lock lock(mutex_);
  while (true) {
    has_work_.wait(lock, [this] { return is_closing_ || !waiting_.empty(); });
    if (is_closing_) break;
    Batch batch = take_batch();
    if (!waiting_.empty()) has_work_.notify_one();
    lock.unlock();
    std::exception_ptr failure;
    try {
      std::vector<ParseResult> results = process.parse(std::exchange(batch.pages, {}));
      for (size_t i = 0; i < results.size(); ++i)
        add_result(std::move(results[i]), batch.visits[i]);
    } catch (...) {
      failure = std::current_exception();
    }
    lock.lock();
    if (failure) failure_ = failure;
    std::ranges::move(batch.visits, std::back_inserter(parsed_));
    on_result_();
  }
}

}  // namespace sitepath
