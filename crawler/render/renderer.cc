#include "crawler/render/renderer.h"

#include <tuple>
#include <utility>

#include "base/codec.h"
#include "base/compression.h"
#include "crawler/address_shape.h"
#include "crawler/fetch/response_reading.h"
#include "graph/url.h"
#include "html/parse/media_type.h"

namespace sitepath {
namespace {

// `target` is a URL with any fragment.
void redirect_to(const std::string& target, Visit& visit) {
  visit.location = without_anchor(target);
  visit.location_fragment = target.substr(visit.location.size());
}

// Applications tidy their own address as they start. They may add something new to the query each
// time, or drop the last '/' that the server has just put on. So only a truly other path or route
// is another page.
bool is_same_view(std::string_view a, std::string_view b) {
  const auto view_of = [](std::string_view url) {
    const std::string_view route = route_of(url);
    return std::tuple(origin_of(url), twin_key(url.substr(0, url.find_first_of("?#"))),
                      route.substr(0, route.find('?')));
  };
  return view_of(a) == view_of(b);
}

// `rendered` has the visit and the headers of the document as it was served. `last_key` is the
// Task::parse_key of the last crawl.
void apply_outcome(PageOutcome outcome, const Response& served, uint64_t last_key,
                   RenderedVisit& rendered) {
  Visit& visit = rendered.visit;
  visit.problem = std::move(outcome.problem);
  const std::optional<Url> end = parse_url(outcome.url);
  if (end && (!outcome.html || !is_same_view(end->page() + end->fragment, visit.task.url)))
    return redirect_to(end->page() + end->fragment, visit);
  if (!outcome.html) return;

  RenderRecord& record = rendered.headers.rendered.emplace(std::move(outcome.record));
  record.served = served.body.value_or("");
  record.served_type =
      std::exchange(rendered.headers.content_type, visit.content_type + "; charset=utf-8");
  // The page is rendered in every crawl, so a change to any script or data that bears on it shows
  // here.
  visit.content_hash = hash_bytes(*outcome.html);
  visit.task.parse_key = visit.content_hash ^ hash_bytes(encode(rendered.headers));
  visit.unchanged = visit.task.parse_key == last_key;
  if (!visit.unchanged) rendered.html = std::move(outcome.html);
}

}  // namespace

Renderer::Renderer(RobotsGate& gate, const FetchOptions& fetch, const RenderOptions& render,
                   const BrowserOptions& browser, std::function<void()> on_news)
    : rules_(fetch, render),
      resources_(gate),
      tools_{fetch, render, rules_, resources_},
      tabs_(tools_, browser, std::move(on_news)),
      // With more, the scripts of the pages in the tabs would queue behind documents that nothing
      // needs yet.
      most_begun_(2 * browser.tabs) {}

bool Renderer::takes(const Task& task) const {
  if (reads_page(task)) return true;
  const bool is_asset = task.kind == Task::Kind::kAsset || task.kind == Task::Kind::kStyleSheet;
  return is_asset && resources_.kept_answer(task.url) != nullptr;
}

void Renderer::add(Task task) {
  if (reads_page(task))
    return backlog_[std::string(authority_of(task.url))].push_back(std::move(task));
  Response response = *resources_.kept_answer(task.url);
  if (response.status / 100 != 2) response.body.reset();
  finished_.push_back({read_response(std::move(task), response)});
}

std::vector<RenderedVisit> Renderer::poll() {
  // The hosts take turns.
  while (begun_ < most_begun_ && !backlog_.empty()) {
    auto host = backlog_.upper_bound(last_host_);
    if (host == backlog_.end()) host = backlog_.begin();
    last_host_ = host->first;
    Task task = std::move(host->second.front());
    host->second.pop_front();
    if (host->second.empty()) backlog_.erase(host);
    begin(std::move(task));
  }
  tabs_.advance();
  return std::exchange(finished_, {});
}

void Renderer::begin(Task task) {
  ++begun_;
  // That the document is unchanged would say nothing of the page.
  task.etag.clear();
  task.last_modified.clear();
  Request request = request_for(task, tools_.fetch);
  request.browser = std::make_shared<BrowserPart>();
  // All routes have one document.
  const bool is_shared = task.kind != Task::Kind::kRecheck && !route_of(task.url).empty();
  resources_.fetch(std::move(request), is_shared,
                   {[this, task = std::move(task)](const Response& response) {
                     receive_document(task, response);
                   }});
}

void Renderer::receive_document(Task task, const Response& response) {
  const uint64_t last_key = std::exchange(task.parse_key, 0);
  // A start page is always let through, so its own address decides for what it asks for.
  const bool allow_private =
      tools_.render.allow_private || (task.allow_private && response.from_private_address);
  Visit visit = read_response(std::move(task), response);
  // A browser carries its route through a redirect that names none.
  if (!visit.location.empty())
    redirect_to(
        visit.location + (visit.location_fragment.empty() ? std::string(route_of(visit.task.url))
                                                          : visit.location_fragment),
        visit);
  if (!needs_parsing(visit, response)) return finish({std::move(visit)});

  RenderedVisit rendered{.headers = page_headers(visit, response)};
  rendered.visit = std::move(visit);
  Response document = response;
  // We have taken it for a page, so the browser must too.
  if (!is_html_type(media_type_of(document.content_type))) {
    std::erase_if(document.fields, [](const auto& field) { return field.first == "content-type"; });
    document.fields.emplace_back("content-type", "text/html");
  }
  PageTerms terms{rendered.visit.task.url, allow_private,
                  rendered.visit.task.kind == Task::Kind::kRecheck};
  tabs_.add(
      {std::move(terms), std::move(document),
       [this, rendered = std::move(rendered), response, last_key](PageOutcome outcome) mutable {
         apply_outcome(std::move(outcome), response, last_key, rendered);
         finish(std::move(rendered));
       }});
}

void Renderer::finish(RenderedVisit rendered) {
  --begun_;
  finished_.push_back(std::move(rendered));
}

}  // namespace sitepath
