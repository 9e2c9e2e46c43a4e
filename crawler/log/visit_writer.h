// Writes visits and their documents on a thread of its own, in transactions of about half a second.
// The word index and the waits for the disk take as long as all the rest of the crawl loop, which
// can so go on fetching meanwhile.
//
// The thread uses the crawl's one connection, so until finish() no other may without hold().
#pragma once

#include <condition_variable>
#include <deque>
#include <exception>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

#include "base/stopwatch.h"
#include "graph/store/documents.h"
#include "graph/store/visits.h"

namespace sitepath {

// add(), hold(), check() and finish() throw what writing has thrown, such as Unfinished for a full
// disk.
class VisitWriter {
 public:
  struct Entry {
    std::string key;
    std::string record;
    uint32_t document;                     // 0 if it has none.
    std::optional<PackedDocument> packed;  // Set if that is a new one.
  };

  VisitWriter(const Database& database, int64_t crawl);
  // What has not been committed is lost.
  ~VisitWriter();
  VisitWriter(const VisitWriter&) = delete;
  VisitWriter& operator=(const VisitWriter&) = delete;

  // The id for a new document. They must be added in the order of their ids.
  uint32_t next_document() { return ++last_document_; }
  // Waits if the thread is far behind.
  void add(Entry entry);
  void check();

  // The caller has the connection for as long as it keeps the lock. Any `document` is written
  // first.
  [[nodiscard]] std::unique_lock<std::mutex> hold(uint32_t document = 0);

  // Writes all that waits, ends the thread, and commits.
  void finish();

 private:
  void work();
  void commit();
  void write(const Entry& entry);
  // Has the thread write at once, until `is_done` holds.
  template <class Condition>
  void hurry_until(std::unique_lock<std::mutex>& lock, const Condition& is_done);
  void stop();

  const Database& database_;
  uint32_t last_document_;

  std::mutex connection_;  // It guards the next four too.
  DocumentStore documents_;
  VisitAppender visits_;
  std::optional<Transaction> batch_;
  Stopwatch batch_age_;

  std::mutex mutex_;  // It guards the rest.
  std::condition_variable has_changed_;
  std::deque<Entry> waiting_;  // The first may be being written.
  size_t waiting_bytes_ = 0;
  uint32_t written_document_;
  bool is_ending_ = false;
  std::exception_ptr failure_;
  std::thread thread_;
};

}  // namespace sitepath
