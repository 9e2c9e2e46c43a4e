#include "crawler/render/tab.h"

#include <nlohmann/json.hpp>
#include <utility>

#include "base/built_in.h"
#include "graph/url.h"

namespace sitepath {
namespace {

// A process that has shown many pages holds on to memory.
constexpr size_t kMostPagesInATab = 200;
constexpr double kLongestClearing = 10;
constexpr double kLongestOpening = 60;

DevTools::Message pausing_attachment() {
  return {{"autoAttach", true}, {"waitForDebuggerOnStart", true}, {"flatten", true}};
}

}  // namespace

void watch_shared_workers(DevTools& browser) {
  DevTools::Message parameters = pausing_attachment();
  parameters["filter"] = DevTools::Message::array({{{"type", "shared_worker"}}});
  browser.call("", "Target.setAutoAttach", std::move(parameters));
}

void Tab::call_then(const std::string& session, std::string_view method,
                    DevTools::Message parameters, DevTools::ResultHandler next) {
  browser_.call(session, method, std::move(parameters),
                [weak = weak_from_this(), next = std::move(next)](const DevTools::Message& result) {
                  const std::shared_ptr<Tab> self = weak.lock();
                  if (!self || self->is_spent()) return;
                  if (!result.is_null()) return next(result);
                  self->state_ = State::kSpent;
                });
}

void Tab::open() {
  const auto attach = [this](const DevTools::Message& target) {
    frame_ = text_in(target, "targetId");
    call_then("", "Target.attachToTarget", {{"targetId", frame_}, {"flatten", true}},
              [this](const DevTools::Message& attached) {
                session_ = text_in(attached, "sessionId");
                watch_page();
              });
  };
  call_then("", "Target.createBrowserContext", {}, [this, attach](const DevTools::Message& made) {
    context_ = text_in(made, "browserContextId");
    browser_.call("", "Browser.setDownloadBehavior",
                  {{"behavior", "deny"}, {"browserContextId", context_}});
    call_then("", "Target.createTarget", {{"url", "about:blank"}, {"browserContextId", context_}},
              attach);
  });
}

void Tab::close() {
  if (!context_.empty())
    browser_.call("", "Target.disposeBrowserContext", {{"browserContextId", context_}});
}

// From here on every request of the session waits for us, and so does every frame or worker that it
// starts.
void Tab::watch(const std::string& session) {
  browser_.call(session, "Fetch.enable", {});
  browser_.call(session, "Target.setAutoAttach", pausing_attachment());
}

void Tab::watch_page() {
  watch(session_);
  for (const char* method : {"Inspector.enable", "Page.enable", "Runtime.enable"})
    browser_.call(session_, method, {});
  browser_.call(session_, "Network.enable",
                {{"maxTotalBufferSize", 1}, {"maxResourceBufferSize", 1}});
  // What the browser took from its own cache would be missing from what is known of the page.
  browser_.call(session_, "Network.setCacheDisabled", {{"cacheDisabled", true}});
  call_then(session_, "Page.addScriptToEvaluateOnNewDocument",
            {{"source", embedded_file("crawler/render/page_watch.js")}},
            [this](const DevTools::Message&) {
              has_opened_ = true;
              state_ = State::kFree;
            });
}

void Tab::watch_child(const DevTools::Message& event) {
  const std::string session = text_in(event, "sessionId");
  if (text_in(member_of(event, "targetInfo"), "targetId") == frame_) return;
  child_sessions_.insert(session);
  // A service worker is left paused, and so never runs.
  const std::string type = text_in(member_of(event, "targetInfo"), "type");
  if (type == "service_worker") return;
  watch(session);
  // The errors of a frame in another process are another site's.
  if (type != "iframe") browser_.call(session, "Runtime.enable", {});
  browser_.call(session, "Runtime.runIfWaitingForDebugger", {});
}

bool Tab::on_event(const std::string& session, const std::string& method,
                   const DevTools::Message& event) {
  const bool is_ours =
      session.empty() ? !context_.empty() &&
                            text_in(member_of(event, "targetInfo"), "browserContextId") == context_
                      : session == session_ || child_sessions_.contains(session);
  if (!is_ours) return false;
  if (method == "Target.attachedToTarget") {
    watch_child(event);
  } else if (method == "Target.detachedFromTarget") {
    child_sessions_.erase(text_in(event, "sessionId"));
  } else if (method == "Page.javascriptDialogOpening") {
    browser_.call(session, "Page.handleJavaScriptDialog",
                  {{"accept", text_in(event, "type") == "beforeunload"}});
  } else if (run_) {
    run_->on_event(session, method, event);
  } else if (method == "Fetch.requestPaused") {
    PausedRequest{browser_, session, text_in(event, "requestId")}.refuse();
  } else if (method == "Inspector.targetCrashed" && session == session_) {
    state_ = State::kSpent;
  }
  return true;
}

void Tab::show(PageTerms terms, Response document) {
  state_ = State::kShowing;
  origin_ = origin_of(terms.url);
  run_ = std::make_shared<PageRun>(tools_, PageRun::Place{browser_, session_, frame_},
                                   std::move(terms), std::move(document));
  run_->start();
}

std::optional<PageOutcome> Tab::advance() {
  if (state_ == State::kPreparing &&
      since_preparing_.seconds() > (has_opened_ ? kLongestClearing : kLongestOpening))
    state_ = State::kSpent;
  std::optional<PageOutcome> outcome = run_ ? run_->advance() : std::nullopt;
  if (!outcome) return outcome;
  run_.reset();
  tools_.resources.cancel_unwanted();
  if (outcome->spoils_tab || ++pages_ == kMostPagesInATab) {
    state_ = State::kSpent;
  } else {
    clear();
  }
  return outcome;
}

// Going by way of a blank page also makes the next route load anew, although it has the same
// document.
void Tab::clear() {
  state_ = State::kPreparing;
  since_preparing_ = Stopwatch();
  call_then(session_, "Page.navigate", {{"url", "about:blank"}}, [this](const DevTools::Message&) {
    browser_.call(session_, "Storage.clearDataForOrigin",
                  {{"origin", origin_},
                   {"storageTypes", "local_storage,indexeddb,cache_storage,service_workers"}});
    call_then("", "Storage.clearCookies", {{"browserContextId", context_}},
              [this](const DevTools::Message&) { state_ = State::kFree; });
  });
}

}  // namespace sitepath
