// One page in a tab, from its navigation until it has settled.
//
// A page has settled when it waits for no request, and its text and addresses have then not changed
// for a moment. Some things only suggest that more is to come, such as a timer or a page that is
// still empty. Those signs are heeded for a few seconds after its last request, since they may last
// for ever.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>

#include "crawler/render/page_traffic.h"
#include "crawler/visit.h"

namespace sitepath {

struct PageOutcome {
  std::optional<std::string> html;
  std::string url;      // Where the page's scripts have left it, or have tried to take it.
  RenderRecord record;  // Without what was served.
  FetchProblem problem;
  bool has_crashed = false;
  bool spoils_tab = false;  // A script may still be running there.
};

// Must be held by a shared_ptr, since answers can come after it is gone.
class PageRun : public std::enable_shared_from_this<PageRun> {
 public:
  struct Place {
    DevTools& browser;
    std::string session;
    std::string frame;  // The id of the tab's main frame.
  };

  // `document` is the answer for its URL, which has been fetched already.
  PageRun(const RenderTools& tools, Place place, PageTerms terms, Response document);

  void start();
  // `session` is the tab's, or that of one of its frames or workers.
  void on_event(const std::string& session, const std::string& method,
                const DevTools::Message& event);
  // To be called many times a second, until it gives the outcome.
  std::optional<PageOutcome> advance();

 private:
  void on_request(const std::string& session, const DevTools::Message& event);
  void on_error(const DevTools::Message& details);
  void on_delivery(const std::string& method, const DevTools::Message& event);
  bool heeds_signs() const;
  void ask_for_html(bool must_settle);
  void receive_html(const DevTools::Message& result);
  void give_up(std::string reason);
  PageOutcome conclude();

  const RenderTools& tools_;
  Place place_;
  std::string url_;
  std::optional<Response> document_;  // Until the browser has asked for it.
  std::shared_ptr<PageTraffic> traffic_;
  std::map<int64_t, ScriptError> errors_;  // By the browser's id, by which it can take one back.
  std::set<int64_t> frame_contexts_;       // Where the scripts of its frames run.
  std::set<std::string>
      undelivered_;  // Requests whose answers have not reached the page's scripts.

  bool has_arrived_ = false;  // The tab shows this page.
  bool is_asking_ = false;
  double seconds_ = 0;  // The time that counts against the page.
  Stopwatch since_advance_;
  Stopwatch since_traffic_;
  std::optional<Stopwatch> since_giving_up_;
  uint64_t signs_at_giving_up_ = 0;
  PageOutcome outcome_;
  bool is_over_ = false;
};

}  // namespace sitepath
