// A tab that shows one page after another. It has cookies and storage of its own, which are emptied
// between pages, so that no page depends on which came before it.
#pragma once

#include <memory>
#include <optional>
#include <set>
#include <string>

#include "crawler/render/page_run.h"

namespace sitepath {

// Must be held by a shared_ptr, since answers can come after it is gone.
class Tab : public std::enable_shared_from_this<Tab> {
 public:
  // Both must outlive it.
  Tab(const RenderTools& tools, DevTools& browser) : tools_(tools), browser_(browser) {}

  void open();
  void close();

  bool is_free() const { return state_ == State::kFree; }
  // It is of no more use, and is to be closed.
  bool is_spent() const { return state_ == State::kSpent; }
  bool has_opened() const { return has_opened_; }

  // The tab must be free.
  void show(PageTerms terms, Response document);
  // To be called many times a second. It gives the outcome of each page once.
  std::optional<PageOutcome> advance();

  // Returns false if the event is not about this tab, or one of its frames or workers.
  bool on_event(const std::string& session, const std::string& method,
                const DevTools::Message& event);

 private:
  enum class State { kPreparing, kFree, kShowing, kSpent };

  // Calls `next` with the result, unless the tab is gone by then. A failure spends the tab.
  void call_then(const std::string& session, std::string_view method, DevTools::Message parameters,
                 DevTools::ResultHandler next);
  void watch_page();
  void watch(const std::string& session);
  void watch_child(const DevTools::Message& event);
  void clear();

  const RenderTools& tools_;
  DevTools& browser_;
  State state_ = State::kPreparing;
  Stopwatch since_preparing_;
  bool has_opened_ = false;
  std::string context_;
  std::string frame_;  // The id of its main frame, which is also that of the tab.
  std::string session_;
  std::set<std::string> child_sessions_;
  std::string origin_;  // Of the last page.
  size_t pages_ = 0;
  std::shared_ptr<PageRun> run_;
};

// Has the browser pause each shared worker as it starts, and tell of it. It belongs to no page, but
// its tab can then take it in hand.
void watch_shared_workers(DevTools& browser);

}  // namespace sitepath
