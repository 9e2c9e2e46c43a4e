#include "crawler/html/parser_pool.h"

#include <sched.h>

#include <utility>

#include "crawler/html/parser_process.h"

namespace sitepath {
namespace {

constexpr size_t kMostWaitingPages = 256;
constexpr size_t kMostWaitingBytes = size_t{16} << 20;

size_t usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

}  // namespace

ParserPool::ParserPool(ParseOptions options, std::function<void()> on_result)
    : options_(std::move(options)), on_result_(std::move(on_result)) {}

ParserPool::~ParserPool() {
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
  }
  has_work_.notify_all();
}

void ParserPool::submit(Visit visit, PageHeaders headers, std::string body) {
  static const size_t cores = usable_cores();
  if (++unreturned_ > threads_.size() && threads_.size() < cores)
    threads_.emplace_back([this] { work(); });
  {
    const std::lock_guard lock(mutex_);
    waiting_bytes_ += body.size();
    waiting_.push_back({std::move(visit), std::move(headers), std::move(body)});
  }
  has_work_.notify_one();
}

std::vector<Visit> ParserPool::take_parsed() {
  const std::lock_guard lock(mutex_);
  if (failure_) std::rethrow_exception(failure_);
  unreturned_ -= parsed_.size();
  return std::exchange(parsed_, {});
}

bool ParserPool::is_full() const {
  const std::lock_guard lock(mutex_);
  return waiting_.size() >= kMostWaitingPages || waiting_bytes_ >= kMostWaitingBytes;
}

void ParserPool::work() {
  ParserProcess process(options_);
  std::unique_lock lock(mutex_);
  while (true) {
    has_work_.wait(lock, [this] { return closing_ || !waiting_.empty(); });
    if (closing_) return;
    Job job = std::move(waiting_.front());
    waiting_.pop_front();
    waiting_bytes_ -= job.body.size();
    lock.unlock();
    std::exception_ptr failure;
    try {
      ParseResult result = process.parse(job.headers, job.body);
      job.visit.document = std::move(result.document);
      if (!result.problem.kind.empty()) job.visit.problem = std::move(result.problem);
      if (result.status != 0) job.visit.status = result.status;
      job.visit.failed = is_passing_failure(job.visit.status);
      job.visit.was_streamed = result.was_streamed;
    } catch (...) {
      failure = std::current_exception();
    }
    lock.lock();
    if (failure) failure_ = failure;
    parsed_.push_back(std::move(job.visit));
    on_result_();
  }
}

}  // namespace sitepath
