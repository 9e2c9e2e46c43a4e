#include "crawler/explore/findings.h"

#include <algorithm>

#include "base/compression.h"
#include "crawler/explore/address_shape.h"
#include "graph/url.h"

namespace sitepath {
namespace {

// Most links lead to an address that has been met before, and whose name has been worked out then.
// `known` is the number of `url` itself, if it had one.
UrlId intern_by_name(std::string_view url, std::optional<uint32_t> known, const Scope& scope,
                     Findings& findings) {
  if (known && findings.by_url[*known].is_own_name) return UrlId(*known);
  const std::string name = scope.canonical(std::string(url));
  const UrlId id = findings.intern(name);
  // The name of a route is settled only once the starts have answered.
  if (name == url && route_of(url).empty()) findings.by_url[id].is_own_name = true;
  return id;
}

void add_links(UrlId from, const Outline& outline, const Scope& scope, Findings& findings) {
  std::vector<UrlId> targets;
  targets.reserve(outline.targets.size());
  Answered& answer = findings.by_url[from].answer;
  const std::vector<std::string_view> urls(outline.targets.begin(), outline.targets.end());
  const std::vector<std::optional<uint32_t>> known_urls = findings.urls.find_each(urls);
  for (size_t i = 0; i < urls.size(); ++i) {
    const UrlId id = targets.emplace_back(intern_by_name(urls[i], known_urls[i], scope, findings));
    findings.is_renamed_target.push_back(findings.urls[id] != urls[i]);
  }
  answer.first_target = static_cast<uint32_t>(findings.targets.size());
  findings.targets.insert(findings.targets.end(), targets.begin(), targets.end());
  require_addressable(findings.targets.size());
  answer.first_link = static_cast<uint32_t>(findings.links.size());
  std::vector<const Outline::Link*> links;
  std::vector<std::string_view> texts;
  links.reserve(outline.links.size());
  texts.reserve(outline.links.size());
  for (const Outline::Link& link : outline.links) {
    if (targets.at(link.target) != from) texts.emplace_back(links.emplace_back(&link)->text);
  }
  const std::vector<std::optional<uint32_t>> known_texts = findings.texts.find_each(texts);
  for (size_t i = 0; i < links.size(); ++i) {
    const uint32_t text = known_texts[i] ? *known_texts[i] : findings.texts.intern(texts[i]);
    findings.links.push_back({from, targets[links[i]->target], text, links[i]->kind});
  }
  require_addressable(findings.links.size());
  answer.link_count = static_cast<uint32_t>(findings.links.size()) - answer.first_link;
  findings.clues.add_page(from, outline.heading, outline.lists,
                          std::vector<uint32_t>(targets.begin(), targets.end()));
  for (const std::string& url : outline.related) {
    findings.related[from].push_back(findings.intern(scope.canonical(url)));
  }
  if (!outline.invalid_links.empty()) findings.invalid_links[from] = outline.invalid_links;
}

}  // namespace

Findings Findings::split_off_graph() {
  // What only one side needs is set aside, so that it is not copied.
  auto moved = std::tuple(std::exchange(links, {}), std::exchange(texts, {}),
                          std::exchange(clues, {}), std::exchange(gaps, {}));
  std::vector<UrlId> kept = std::exchange(targets, {});
  Findings other = *this;
  targets = std::move(kept);
  std::tie(other.links, other.texts, other.clues, other.gaps) = std::move(moved);
  return other;
}

UrlId Findings::intern(std::string_view url) {
  const UrlId id(urls.intern(url));
  if (id == by_url.size()) by_url.emplace_back();
  return id;
}

UrlId Findings::find(std::string_view url) const {
  const std::optional<uint32_t> id = urls.find(url);
  return id ? UrlId(*id) : UrlId::none();
}

UrlId Findings::add_answer(const Visit& visit, uint32_t document, const Outline* outline,
                           const Scope& scope) {
  const UrlId id = intern(visit.task.url);
  by_url[id].fetch = Finding::Fetch::kAnswered;
  Answered& answer = by_url[id].answer = {.status = static_cast<uint16_t>(visit.status),
                                          .content_type = page_texts.intern(visit.content_type),
                                          .length = visit.length};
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
  answer.texts = {
      page_texts.intern(outline->title),          page_texts.intern(outline->heading),
      page_texts.intern(outline->canonical),      page_texts.intern(outline->about.description),
      page_texts.intern(outline->about.language), outline->about.words};
  answer.has_invalid_canonical = outline->has_invalid_canonical;
  answer.identity = identity_of(*outline, visit.content_hash);
  const Fingerprint& print = outline->fingerprint;
  answer.substance =
      print.words < kFewestWordsWithoutTitle ? answer.identity : print.content + 31 * print.heading;
  answer.wording = print.content == 0 ? answer.identity : print.wording;
  phrases[id] =
      print.content == 0 ? std::vector{static_cast<uint32_t>(visit.content_hash)} : print.phrases;
  if (!outline->script_notes.empty()) script_notes[id] = outline->script_notes;
  add_links(id, *outline, scope, *this);
  return id;
}

void Findings::set_problem(UrlId url, Problem problem) {
  by_url[url].answer.problem = problem.kind.empty() ? 0 : static_cast<uint32_t>(problems.size());
  if (!problem.kind.empty()) problems.push_back(std::move(problem));
}

std::span<const LinkDraft> Findings::links_of(UrlId page) const {
  const Answered& answer = by_url[page].answer;
  return std::span(links).subspan(answer.first_link, answer.link_count);
}

std::span<const UrlId> Findings::related_to(UrlId page) const {
  const auto found = related.find(page);
  return found == related.end() ? std::span<const UrlId>() : found->second;
}

// Floyd's tortoise and hare: the hare meets the tortoise again only in a loop.
UrlId Findings::destination(UrlId url) const {
  UrlId slow = url;
  for (bool moves_slow = false; by_url[url].is_admitted && by_url[url].answer.redirect.exists();
       moves_slow = !moves_slow) {
    url = by_url[url].answer.redirect;
    if (url == slow) return UrlId::none();
    if (moves_slow) slow = by_url[slow].answer.redirect;
  }
  return url;
}

bool Findings::is_redirected(UrlId url, bool is_folder) const {
  const Answered& answer = by_url[url].answer;
  if (!answer.redirect.exists()) return false;
  // An application adds "#/" to its own address as it starts.
  const std::string_view target = urls[answer.redirect];
  if (without_fragment(target) == urls[url] && is_empty_route(route_of(target))) return false;
  return !is_folder || answer.status == 200 ||
         !is_implied_by_static_host(urls[url], urls[answer.redirect]);
}

bool Findings::is_page(UrlId url) const {
  if (!url.exists()) return false;
  const Finding& finding = by_url[url];
  return finding.is_admitted && finding.answer.status == 200 && finding.answer.document != 0;
}

bool Findings::was_read_whole(UrlId page) const {
  const auto notes = script_notes.find(page);
  return problem_of(page).kind != Problem::kUnsettled &&
         (notes == script_notes.end() ||
          !notes->second.may_lack_content(origin_of(urls[page]), by_url[page].answer.texts.words));
}

bool Findings::heeds_noindex() const {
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
