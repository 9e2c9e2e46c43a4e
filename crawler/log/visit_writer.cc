#include "crawler/log/visit_writer.h"

#include <chrono>
#include <utility>

namespace sitepath {
namespace {

constexpr double kBatchSeconds = 0.5;
constexpr size_t kMostUnwrittenBytes = size_t{8} << 20;
// The thread writes many visits in one go, so that FTS5's table of words stays in the processor's
// cache from one to the next.
constexpr std::chrono::milliseconds kTimeBetweenLooks{50};

size_t size_of(const VisitWriter::Entry& entry) {
  const auto& packed = entry.packed;
  return sizeof entry + entry.record.size() +
         (packed ? packed->outline.size() + packed->text.size() + packed->body_words.size() +
                       packed->references.size()
                 : 0);
}

}  // namespace

VisitWriter::VisitWriter(const Database& database, int64_t crawl)
    : database_(database),
      last_document_(last_document_id(database)),
      documents_(database),
      visits_(database, crawl),
      written_document_(last_document_),
      thread_([this] { work(); }) {}

VisitWriter::~VisitWriter() { stop(); }

void VisitWriter::stop() {
  {
    const std::lock_guard lock(mutex_);
    is_ending_ = true;
  }
  has_changed_.notify_all();
  if (thread_.joinable()) thread_.join();
}

template <class Condition>
void VisitWriter::hurry_until(std::unique_lock<std::mutex>& lock, const Condition& is_done) {
  if (!is_done()) has_changed_.notify_all();
  has_changed_.wait(lock, [&] { return failure_ || is_done(); });
  if (failure_) std::rethrow_exception(failure_);
}

void VisitWriter::add(Entry entry) {
  std::unique_lock lock(mutex_);
  hurry_until(lock, [this] { return waiting_bytes_ < kMostUnwrittenBytes; });
  waiting_bytes_ += size_of(entry);
  waiting_.push_back(std::move(entry));
}

void VisitWriter::check() {
  const std::lock_guard lock(mutex_);
  if (failure_) std::rethrow_exception(failure_);
}

std::unique_lock<std::mutex> VisitWriter::hold(uint32_t document) {
  {
    std::unique_lock lock(mutex_);
    hurry_until(lock, [&] { return written_document_ >= document || waiting_.empty(); });
  }
  std::unique_lock connection(connection_);
  // A failure may have rolled the document back.
  check();
  return connection;
}

void VisitWriter::finish() {
  {
    std::unique_lock lock(mutex_);
    hurry_until(lock, [this] { return waiting_.empty(); });
  }
  stop();
  check();
  commit();
}

void VisitWriter::commit() {
  if (batch_) batch_->commit();
  batch_.reset();
}

void VisitWriter::write(const Entry& entry) {
  if (!batch_) {
    batch_.emplace(database_);
    batch_age_ = Stopwatch();
  }
  if (entry.packed) documents_.add(*entry.packed, entry.document);
  visits_.add(entry.key, entry.record, entry.document);
}

void VisitWriter::work() {
  std::unique_lock lock(mutex_);
  while (!is_ending_) {
    if (waiting_.empty()) has_changed_.wait_for(lock, kTimeBetweenLooks);
    // A deque keeps its first entry in place while others are added.
    const Entry* entry = waiting_.empty() ? nullptr : &waiting_.front();
    lock.unlock();
    const std::lock_guard connection(connection_);
    try {
      if (entry != nullptr) write(*entry);
      if (batch_ && batch_age_.seconds() >= kBatchSeconds) commit();
      lock.lock();
    } catch (...) {
      lock.lock();
      failure_ = std::current_exception();
      is_ending_ = true;
    }
    if (entry != nullptr) {
      if (entry->packed) written_document_ = entry->document;
      waiting_bytes_ -= size_of(*entry);
      waiting_.pop_front();
    }
    has_changed_.notify_all();
  }
}

}  // namespace sitepath
