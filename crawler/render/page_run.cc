#include "crawler/render/page_run.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>
#include <utility>

#include "base/sorted.h"
#include "base/unicode.h"
#include "base/wording.h"
#include "graph/url.h"

namespace sitepath {
namespace {

constexpr double kSecondsOfHeedingSigns = 3;
// How long a page that has not settled gets to give its HTML as it is.
constexpr double kSecondsForLastLook = 3;
constexpr size_t kMostErrors = 20;
constexpr size_t kLongestErrorMessage = 300;

std::string message_of_error(const DevTools::Message& details) {
  const DevTools::Message& thrown = member_of(details, "exception");
  std::string what = text_in(thrown, "description");
  if (what.empty()) what = text_in(thrown, "value");
  // The lines after the first are the stack.
  what.resize(std::min(what.find('\n'), what.size()));
  std::string message = text_in(details, "text");
  if (message.find(what) == std::string::npos) message += " " + what;
  return std::string(utf8_prefix(message, kLongestErrorMessage));
}

}  // namespace

PageRun::PageRun(const RenderTools& tools, Place place, PageTerms terms, Response document)
    : tools_(tools),
      place_(std::move(place)),
      url_(terms.url),
      document_(std::move(document)),
      traffic_(std::make_shared<PageTraffic>(tools, std::move(terms))) {}

void PageRun::start() {
  place_.browser.call(
      place_.session, "Page.navigate", {{"url", url_}},
      [weak = weak_from_this()](const DevTools::Message& result) {
        const std::shared_ptr<PageRun> self = weak.lock();
        if (!self || self->is_over_) return;
        self->has_arrived_ = true;
        self->since_traffic_ = Stopwatch();
        const std::string error =
            result.is_null() ? "it refuses the address" : text_in(result, "errorText");
        if (error.empty()) return;
        self->outcome_.problem = {FetchProblem::kLimit, "the browser could not show it: " + error};
        self->is_over_ = true;
      });
}

void PageRun::on_event(const std::string& session, const std::string& method,
                       const DevTools::Message& event) {
  if (method == "Fetch.requestPaused") {
    on_request(session, event);
  } else if (method == "Runtime.executionContextCreated" && session == place_.session) {
    const DevTools::Message& context = member_of(event, "context");
    if (text_in(member_of(context, "auxData"), "frameId") != place_.frame)
      frame_contexts_.insert(number_in(context, "id"));
  } else if (method == "Runtime.exceptionThrown") {
    // A frame is a page of its own, and its errors are that page's.
    const DevTools::Message& details = member_of(event, "exceptionDetails");
    if (session != place_.session ||
        !frame_contexts_.contains(number_in(details, "executionContextId")))
      on_error(details);
  } else if (method == "Runtime.exceptionRevoked") {
    errors_.erase(number_in(event, "exceptionId"));
  } else if (method.starts_with("Network.")) {
    on_delivery(method, event);
  } else if (method == "Inspector.targetCrashed" && session == place_.session) {
    outcome_.has_crashed = outcome_.spoils_tab = is_over_ = true;
  }
}

void PageRun::on_request(const std::string& session, const DevTools::Message& event) {
  const PausedRequest paused{place_.browser, session, text_in(event, "requestId")};
  const bool is_main_frame = text_in(event, "frameId") == place_.frame;
  if (!is_main_frame || text_in(event, "resourceType") != "Document")
    return traffic_->answer(paused, event, is_main_frame);
  if (document_) {
    paused.fulfil(*document_);
    document_.reset();
    return;
  }
  // A script is taking the tab elsewhere. With "no content" for an answer, the tab stays where it
  // is.
  paused.fulfil({.status = 204});
  const DevTools::Message& request = member_of(event, "request");
  const std::string target = text_in(request, "url");
  if (is_over_ || text_in(request, "method") != "GET" || target == without_fragment(url_)) return;
  outcome_.url = target + text_in(request, "urlFragment");
  is_over_ = true;
}

void PageRun::on_error(const DevTools::Message& details) {
  if (errors_.size() >= kMostErrors) return;
  const DevTools::Message& frames = member_of(member_of(details, "stackTrace"), "callFrames");
  const DevTools::Message& place = frames.is_array() && !frames.empty() ? frames[0] : details;
  const std::optional<Url> script = parse_url(text_in(place, "url"));
  const bool is_in_page = script && script->page() == without_fragment(url_);
  errors_[number_in(details, "exceptionId")] = {
      message_of_error(details), script && !is_in_page ? script->page() : "",
      script ? static_cast<uint32_t>(number_in(place, "lineNumber") + 1) : 0};
}

// On a busy machine an answer can take longer to reach the page than the page is given to change.
// These events come from the page's own process, and so tell when it has.
void PageRun::on_delivery(const std::string& method, const DevTools::Message& event) {
  const std::string type = text_in(event, "type");
  if (method == "Network.requestWillBeSent") {
    if (type == "Script" || type == "XHR" || type == "Fetch")
      undelivered_.insert(text_in(event, "requestId"));
  } else if (method == "Network.loadingFinished" || method == "Network.loadingFailed" ||
             // A fetch() whose body nobody reads never finishes.
             (method == "Network.responseReceived" && type == "Fetch")) {
    undelivered_.erase(text_in(event, "requestId"));
  }
}

std::optional<PageOutcome> PageRun::advance() {
  const double elapsed = std::exchange(since_advance_, Stopwatch()).seconds();
  if (!traffic_->is_held_back()) seconds_ += elapsed;
  if (traffic_->is_waiting()) since_traffic_ = Stopwatch();
  if (is_over_) return conclude();
  if (since_giving_up_) {
    outcome_.spoils_tab = true;
    if (since_giving_up_->seconds() > kSecondsForLastLook &&
        place_.browser.signs_of_life() > signs_at_giving_up_)
      return conclude();
  } else if (std::string limit = traffic_->passed_limit(); !limit.empty()) {
    give_up(std::move(limit));
  } else if (seconds_ > tools_.fetch.timeout) {
    give_up(fmt::format("it did not settle within {} s (timeout)", tools_.fetch.timeout));
  } else if (has_arrived_ && !is_asking_ && !traffic_->is_waiting() &&
             (undelivered_.empty() || !heeds_signs())) {
    ask_for_html(true);
  }
  return std::nullopt;
}

bool PageRun::heeds_signs() const {
  return since_traffic_.seconds() < kSecondsOfHeedingSigns && seconds_ < tools_.fetch.timeout / 2;
}

void PageRun::give_up(std::string reason) {
  outcome_.problem = {FetchProblem::kUnsettled, std::move(reason)};
  since_giving_up_.emplace();
  signs_at_giving_up_ = place_.browser.signs_of_life();
  ask_for_html(false);
}

void PageRun::ask_for_html(bool must_settle) {
  is_asking_ = true;
  const DevTools::Message wishes{{"quietMs", 1000 * tools_.render.quiet_seconds},
                                 {"heedsSigns", heeds_signs()},
                                 {"mustSettle", must_settle},
                                 {"mostBytes", tools_.fetch.body_bytes}};
  const auto receive = [weak = weak_from_this(), must_settle,
                        requests = traffic_->requests()](const DevTools::Message& result) {
    const std::shared_ptr<PageRun> self = weak.lock();
    if (!self || self->is_over_) return;
    self->is_asking_ = false;
    const bool has_asked_for_more = self->traffic_->requests() != requests ||
                                    (!self->undelivered_.empty() && self->heeds_signs());
    if (!must_settle || !has_asked_for_more) self->receive_html(result);
  };
  place_.browser.call(
      place_.session, "Runtime.evaluate",
      {{"expression", fmt::format("window[Symbol.for('sitepath')]({})", wishes.dump())},
       {"awaitPromise", true},
       {"returnByValue", true}},
      receive);
}

void PageRun::receive_html(const DevTools::Message& result) {
  const DevTools::Message& page = member_of(member_of(result, "result"), "value");
  if (const DevTools::Message& error = member_of(result, "exceptionDetails"); !error.is_null()) {
    outcome_.problem = {FetchProblem::kLimit,
                        "the browser could not give its HTML: " + message_of_error(error)};
  } else if (page.is_null()) {
    return;
  } else if (member_of(page, "html").is_string()) {
    outcome_.html = text_in(page, "html");
    outcome_.url = text_in(page, "url");
  } else {
    outcome_.problem = {FetchProblem::kLimit,
                        fmt::format("its scripts made it larger than {} (limits.body_bytes)",
                                    byte_size(tools_.fetch.body_bytes))};
  }
  is_over_ = true;
}

PageOutcome PageRun::conclude() {
  traffic_->describe(outcome_.record);
  std::vector<ScriptError>& errors = outcome_.record.notes.errors;
  for (const auto& [id, error] : errors_) {
    if (!traffic_->may_have_caused(error)) errors.push_back(error);
  }
  sort_unique(errors);
  return std::move(outcome_);
}

}  // namespace sitepath
