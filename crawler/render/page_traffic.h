// Answers the requests that the browser has paused for one page, from its frames and workers too,
// and notes what they tell of the page.
#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>

#include "crawler/render/devtools.h"
#include "crawler/render/request_rules.h"
#include "crawler/render/resources.h"
#include "html/script_notes.h"

namespace sitepath {

// What all the pages of a crawl are rendered with. It outlives them.
struct RenderTools {
  const FetchOptions& fetch;
  const RenderOptions& render;
  const RequestRules& rules;
  Resources& resources;
};

struct PageTerms {
  std::string url;
  bool allow_private = false;
  bool needs_fresh_data = false;  // Kept answers would not show that the sign-in has been lost.
};

// A paused request, as the browser knows it.
struct PausedRequest {
  DevTools& browser;
  std::string session;
  std::string id;

  void fulfil(const Response& response) const;
  void refuse() const;
};

// Must be held by a shared_ptr, since answers can come after it is gone.
class PageTraffic : public std::enable_shared_from_this<PageTraffic> {
 public:
  PageTraffic(const RenderTools& tools, PageTerms terms)
      : tools_(tools), terms_(std::move(terms)) {}

  // `event` is that of Fetch.requestPaused.
  void answer(const PausedRequest& paused, const DevTools::Message& event, bool is_from_main_frame);

  // It grows with every request that the page has to wait for.
  uint64_t requests() const { return requests_; }
  bool is_waiting() const { return !unanswered_.empty(); }
  // Whether it waits only for requests that the crawl's own pace holds back.
  bool is_held_back() const;
  // The limit that it has passed, or "". All its further requests are then refused.
  std::string passed_limit() const;

  // Whether an error may come of a request that was not answered, and so be no fault of the page.
  bool may_have_caused(const ScriptError& error) const;

  // Fills in the lacks, the data and the assets.
  void describe(RenderRecord& record) const;

 private:
  void fetch(const PausedRequest& paused, const PageRequest& request);
  void note_answer(const PageRequest& request, const Response& response);
  void note_lack(const PageRequest& request, std::string_view reason);

  const RenderTools& tools_;
  PageTerms terms_;
  uint64_t bytes_ = 0;
  uint64_t requests_ = 0;
  std::map<uint64_t, uint64_t>
      unanswered_;  // From their numbers to the ids that Resources has for them.
  std::set<MissedRequest> lacks_;
  std::set<DataAnswer> data_;
  std::set<std::string> assets_;
  bool lacks_program_ = false;
};

}  // namespace sitepath
