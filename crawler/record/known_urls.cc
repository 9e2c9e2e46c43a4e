#include "crawler/record/known_urls.h"

#include <algorithm>

#include "base/compression.h"
#include "crawler/address_shape.h"
#include "graph/url.h"

namespace sitepath {
namespace {

// The rows of the table of fields whose values the crawl itself sets or reads.
struct CrawledFields {
  const Field& bytes = field_named("bytes");
  const Field& canonical = field_named("canonical");
  const Field& content_type = field_named("content_type");
  const Field& heading = field_named("heading");
  const Field& title = field_named("title");
  const Field& words = field_named("words");
};

const CrawledFields& crawled_fields() {
  static const CrawledFields fields;
  return fields;
}

}  // namespace

UrlId KnownUrls::intern(std::string_view url) {
  const UrlId id(urls.intern(url));
  if (id == by_url.size()) by_url.emplace_back();
  return id;
}

UrlId KnownUrls::find(std::string_view url) const {
  const std::optional<uint32_t> id = urls.find(url);
  return id ? UrlId(*id) : UrlId::none();
}

UrlId KnownUrls::add_answer(const Visit& visit, uint32_t document, const Outline* outline,
                            const Scope& scope) {
  const UrlId id = intern(visit.task.url);
  const CrawledFields& fields = crawled_fields();
  VisitSummary& answer =
      by_url[id].answer = {.status = static_cast<uint16_t>(visit.status), .length = visit.length};
  values.set(id, fields.content_type, visit.content_type);
  if (visit.status / 100 == 2 && visit.length)
    values.set(id, fields.bytes, std::to_string(*visit.length));
  set_problem(id, visit.problem);
  const bool is_refresh = refreshes(outline, visit.task.url, scope);
  const std::string& target = is_refresh ? outline->refresh : visit.location;
  if (!target.empty()) answer.redirect = intern(scope.canonical(target));
  const std::string& fragment = is_refresh ? outline->refresh_fragment : visit.location_fragment;
  if (!target.empty() && !fragment.empty()) redirect_fragments[id] = fragment;
  if (!target.empty() || outline == nullptr) return id;

  answer.has_scripts = outline->has_scripts;
  answer.is_nofollow = outline->nofollow;
  answer.is_noindex = outline->noindex;
  answer.asks_for_password = outline->asks_for_password;
  answer.document = document;
  answer.content_hash = visit.content_hash;
  answer.gist = outline->gist;
  answer.words = outline->words;
  values.set(id, fields.title, outline->title);
  values.set(id, fields.heading, outline->heading);
  values.set(id, fields.canonical, outline->canonical);
  values.set(id, fields.words, std::to_string(outline->words));
  values.set(id, outline->values);
  answer.has_invalid_canonical = outline->has_invalid_canonical;
  answer.identity = identity_of(*outline, visit.content_hash);
  const Fingerprint& print = outline->fingerprint;
  answer.substance =
      print.words < kFewestWordsWithoutTitle ? answer.identity : print.content + 31 * print.heading;
  answer.wording = print.content == 0 ? answer.identity : print.wording;
  if (!outline->script_notes.empty()) script_notes[id] = outline->script_notes;
  return id;
}

void KnownUrls::set_problem(UrlId url, FetchProblem problem) {
  by_url[url].answer.problem = problem.kind.empty() ? 0 : static_cast<uint32_t>(problems.size());
  if (!problem.kind.empty()) problems.push_back(std::move(problem));
}

void KnownUrls::forget_answer(UrlId url) {
  by_url[url].answer = {};
  values.clear(url);
}

void KnownUrls::settle() {
  for (const UrlId url : ids()) {
    if (!by_url[url].is_admitted) {
      forget_answer(url);
      if (const auto refusal = refusals.find(url); refusal != refusals.end())
        set_problem(url, std::move(refusal->second));
    } else if (!destination(url).exists()) {
      set_problem(url, {FetchProblem::kRedirectLoop, "its redirects go round in a loop"});
      values.set(url, crawled_fields().content_type, "");
    }
  }
  refusals = {};
}

std::string_view KnownUrls::content_type_of(UrlId url) const {
  return values.text(url, crawled_fields().content_type);
}

std::string_view KnownUrls::title_of(UrlId url) const {
  return values.text(url, crawled_fields().title);
}

std::string_view KnownUrls::heading_of(UrlId url) const {
  return values.text(url, crawled_fields().heading);
}

std::string_view KnownUrls::written_canonical_of(UrlId url) const {
  return values.text(url, crawled_fields().canonical);
}

std::string KnownUrls::canonical_of(UrlId page, const Scope& scope) const {
  std::string url = scope.inventory().as_read(std::string(written_canonical_of(page)));
  if (url.empty() || url == urls[page]) return "";
  url = scope.canonical(std::move(url));
  return url == urls[page] ? "" : url;
}

// Floyd's tortoise and hare: the hare meets the tortoise again only in a loop.
UrlId KnownUrls::destination(UrlId url) const {
  UrlId slow = url;
  for (bool moves_slow = false; by_url[url].is_admitted && by_url[url].answer.redirect.exists();
       moves_slow = !moves_slow) {
    url = by_url[url].answer.redirect;
    if (url == slow) return UrlId::none();
    if (moves_slow) slow = by_url[slow].answer.redirect;
  }
  return url;
}

bool KnownUrls::is_redirected(UrlId url, bool is_folder) const {
  const VisitSummary& answer = by_url[url].answer;
  if (!answer.redirect.exists()) return false;
  // An application adds "#/" to its own address as it starts.
  const std::string_view target = urls[answer.redirect];
  if (without_fragment(target) == urls[url] && is_empty_route(route_of(target))) return false;
  return !is_folder || answer.status == 200 ||
         !is_implied_by_static_host(urls[url], urls[answer.redirect]);
}

bool KnownUrls::is_page(UrlId url) const {
  if (!url.exists()) return false;
  const KnownUrl& entry = by_url[url];
  return entry.is_admitted && entry.answer.status == 200 && entry.answer.document != 0;
}

bool KnownUrls::was_read_whole(UrlId page) const {
  const auto notes = script_notes.find(page);
  return problem_of(page).kind != FetchProblem::kUnsettled &&
         (notes == script_notes.end() ||
          !notes->second.may_lack_content(origin_of(urls[page]), by_url[page].answer.words));
}

bool KnownUrls::heeds_noindex() const {
  return std::ranges::none_of(
      starts, [this](UrlId start) { return by_url[destination(start)].answer.is_noindex; });
}

bool refreshes(const Outline* outline, std::string_view url, const Scope& scope) {
  return outline != nullptr && !outline->refresh.empty() &&
         scope.canonical(outline->refresh) != url;
}

uint64_t identity_of(const Outline& outline, uint64_t content_hash) {
  // The first version of the reader made no fingerprints, so its pages are known by their bodies.
  const Fingerprint& print = outline.fingerprint;
  return print.content == 0 ? content_hash
                            : print.content + 31 * print.heading + hash_bytes(outline.title);
}

}  // namespace sitepath
