#include "crawler/render/page_traffic.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "base/ascii.h"
#include "base/base64.h"
#include "base/cue_words.h"
#include "base/sorted.h"
#include "crawler/visit.h"
#include "graph/url.h"

namespace sitepath {
namespace {

using RequestKind = PageRequest::Kind;

constexpr uint64_t kMostBytesForAPage = 250'000'000;

std::string_view header_in(const BrowserPart& part, std::string_view name) {
  const auto found = std::ranges::find(
      part.headers, name, [](const auto& header) { return std::string_view(header.first); });
  return found == part.headers.end() ? std::string_view() : found->second;
}

RequestKind kind_of_request(std::string_view type, const BrowserPart& part) {
  const bool is_speculative =
      !header_in(part, "sec-purpose").empty() || !header_in(part, "purpose").empty();
  const std::string_view accepted = header_in(part, "accept");
  if (is_speculative || accepted == "text/event-stream") return RequestKind::kNeedless;
  if (type == "Script" || type == "Stylesheet") return RequestKind::kProgram;
  if (type == "XHR" || type == "Fetch" || type == "Preflight") return RequestKind::kData;
  if (type == "Document") return RequestKind::kFrame;
  if (type == "Image") return RequestKind::kImage;
  if (type == "Font" || type == "Media" || type == "TextTrack") return RequestKind::kMedium;
  // The browser has no other name for a worker's script, nor for its own search for an icon.
  return type == "Other" && !accepted.starts_with("image/") ? RequestKind::kProgram
                                                            : RequestKind::kNeedless;
}

PageRequest page_request_in(const DevTools::Message& event, bool is_from_main_frame) {
  const DevTools::Message& request = member_of(event, "request");
  BrowserPart part{.method = text_in(request, "method")};
  for (const auto& [name, value] : member_of(request, "headers").items()) {
    if (value.is_string()) part.headers.emplace_back(to_lower(name), value.get<std::string>());
  }
  for (const DevTools::Message& entry : member_of(request, "postDataEntries"))
    part.body += from_base64(text_in(entry, "bytes"));
  const std::optional<Url> url = parse_url(text_in(request, "url"));
  const RequestKind kind =
      url ? kind_of_request(text_in(event, "resourceType"), part) : RequestKind::kNeedless;
  return {kind, url ? url->page() : "", std::move(part), is_from_main_frame};
}

// A script that waits for an image to load goes on, and does not put another in its place.
Response blank_image() {
  return {.status = 200,
          .content_type = "image/gif",
          .body = from_base64("R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7")};
}

// Before some requests the browser asks the server whether it may. The rules decide that here, when
// the request itself comes, and the real answer's own headers still say whether the page may read
// it.
Response leave_to_ask(const BrowserPart& preflight) {
  return {.status = 204,
          .fields = {{"access-control-allow-origin", std::string(header_in(preflight, "origin"))},
                     {"access-control-allow-methods",
                      std::string(header_in(preflight, "access-control-request-method"))},
                     {"access-control-allow-headers",
                      std::string(header_in(preflight, "access-control-request-headers"))},
                     {"access-control-allow-credentials", "true"}}};
}

// The body has been decoded. Cookies stay in the fetcher's jar, where no script can read them, and
// a challenge would have the browser ask its user for a password.
bool is_kept_from_browser(std::string_view field) {
  return contains(std::array{"content-encoding", "content-length", "transfer-encoding",
                             "set-cookie", "www-authenticate", "proxy-authenticate",
                             "strict-transport-security", "content-disposition", "refresh"},
                  field);
}

}  // namespace

void PausedRequest::fulfil(const Response& response) const {
  DevTools::Message fields = DevTools::Message::array();
  const auto add = [&](std::string_view name, const std::string& value) {
    if (!value.empty() && !is_kept_from_browser(name))
      fields.push_back({{"name", name}, {"value", value}});
  };
  for (const auto& [name, value] : response.fields) add(name, value);
  // A folder or an archive has no fields to give, and nothing to hide from another origin.
  if (response.fields.empty()) {
    add("content-type", response.content_type);
    add("location", response.location);
    add("access-control-allow-origin", "*");
  }
  browser.call(session, "Fetch.fulfillRequest",
               {{"requestId", id},
                {"responseCode", response.status},
                {"responsePhrase", response.status == 404 ? "Not Found" : "Status"},
                {"responseHeaders", std::move(fields)},
                {"body", response.body ? to_base64(*response.body) : ""}},
               [paused = *this](const DevTools::Message& result) {
                 // The browser takes no malformed field, and would then wait for ever.
                 if (result.is_null()) paused.refuse();
               });
}

void PausedRequest::refuse() const {
  browser.call(session, "Fetch.failRequest",
               {{"requestId", id}, {"errorReason", "BlockedByClient"}});
}

void PageTraffic::answer(const PausedRequest& paused, const DevTools::Message& event,
                         bool is_from_main_frame) {
  const PageRequest request = page_request_in(event, is_from_main_frame);
  const bool is_asset = request.kind == RequestKind::kProgram ||
                        request.kind == RequestKind::kImage || request.kind == RequestKind::kMedium;
  if (is_asset && is_from_main_frame && assets_.size() < tools_.render.requests)
    assets_.insert(request.url);
  if (request.kind == RequestKind::kImage) return paused.fulfil(blank_image());
  if (request.kind == RequestKind::kMedium || request.kind == RequestKind::kNeedless)
    return paused.refuse();
  ++requests_;
  if (!passed_limit().empty()) return paused.refuse();
  if (request.part.method == "OPTIONS" &&
      !header_in(request.part, "access-control-request-method").empty())
    return paused.fulfil(leave_to_ask(request.part));
  const std::string refusal = tools_.rules.refusal_of(request);
  if (refusal.empty()) return fetch(paused, request);
  note_lack(request, refusal);
  paused.refuse();
}

void PageTraffic::fetch(const PausedRequest& paused, const PageRequest& request) {
  const auto receive = [weak = weak_from_this(), number = requests_, paused,
                        request](const Response& response) {
    const std::shared_ptr<PageTraffic> self = weak.lock();
    if (!self) return;
    self->unanswered_.erase(number);
    self->note_answer(request, response);
    self->bytes_ += response.body ? response.body->size() : 0;
    if (response.failure == Response::Failure::kNone && self->bytes_ <= kMostBytesForAPage)
      return paused.fulfil(response);
    paused.refuse();
  };
  const bool is_shared = !terms_.needs_fresh_data || request.kind == RequestKind::kProgram;
  const uint64_t id =
      tools_.resources.fetch(tools_.rules.request_for(request, terms_.url, terms_.allow_private),
                             is_shared, {receive, weak_from_this()});
  if (id != 0) unanswered_[requests_] = id;
}

void PageTraffic::note_answer(const PageRequest& request, const Response& response) {
  if (response.failure != Response::Failure::kNone) return note_lack(request, response.message);
  if (is_passing_failure(response.status))
    note_lack(request, fmt::format("it answers {}", response.status));
  if (request.kind == RequestKind::kData && request.is_from_main_frame)
    data_.insert({request.url, response.status});
}

// Only the page itself is read, so what its frames go without does not matter.
void PageTraffic::note_lack(const PageRequest& request, std::string_view reason) {
  if (!request.is_from_main_frame) return;
  lacks_program_ = lacks_program_ || request.kind == RequestKind::kProgram;
  lacks_.insert({request.url.substr(0, request.url.find('?')), std::string(reason)});
}

std::string PageTraffic::passed_limit() const {
  if (requests_ > tools_.render.requests)
    return fmt::format("it made more than {} (limits.page_requests)",
                       counted(tools_.render.requests, "request"));
  return bytes_ > kMostBytesForAPage ? "it asked for more than " + byte_size(kMostBytesForAPage)
                                     : "";
}

bool PageTraffic::is_held_back() const {
  // A page that asks faster than the pace allows would otherwise never run out of time.
  constexpr uint64_t kMostExcusedRequests = 200;
  return is_waiting() && requests_ <= kMostExcusedRequests &&
         std::ranges::none_of(unanswered_, [&](const auto& entry) {
           return tools_.resources.is_under_way(entry.second);
         });
}

bool PageTraffic::may_have_caused(const ScriptError& error) const {
  const std::string message = to_lower(error.message);
  // Without a script anything may be undefined. Fonts, media and sockets are never loaded.
  return lacks_program_ || is_cue(Cue::kRefusedLoadError, message) ||
         (!lacks_.empty() && is_cue(Cue::kRequestError, message));
}

void PageTraffic::describe(RenderRecord& record) const {
  constexpr size_t kMostLacks = 10;
  record.notes.lacks.assign(
      lacks_.begin(),
      std::next(lacks_.begin(), static_cast<int>(std::min(lacks_.size(), kMostLacks))));
  record.data.assign(data_.begin(), data_.end());
  record.assets.assign(assets_.begin(), assets_.end());
}

}  // namespace sitepath
