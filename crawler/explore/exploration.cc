#include "crawler/explore/exploration.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <utility>

#include "base/sorted.h"
#include "base/wording.h"
#include "crawler/explore/gaps.h"
#include "crawler/explore/session_ids.h"
#include "crawler/explore/sign_in.h"
#include "crawler/sign_out.h"
#include "graph/url.h"

namespace sitepath {
namespace {

constexpr size_t kWitnesses = 3;

std::string why_start_failed(const KnownUrls& known, UrlId url) {
  const VisitSummary& start = known.by_url[url].answer;
  const std::string_view content_type = known.content_type_of(url);
  if (const FetchProblem& problem = known.problem_of(url); !problem.kind.empty())
    return problem.detail + (problem.kind == FetchProblem::kRobots
                                 ? "; the site's owner can pass --ignore-robots"
                                 : "");
  if (start.status / 100 != 2) return fmt::format("it answered with status {}", start.status);
  return fmt::format("it is {}, not an HTML page",
                     content_type.empty() ? "of no known type" : content_type);
}

bool is_same_family(const AddressShape& a, const AddressShape& b) {
  return a.stem == b.stem && a.parameter_names() == b.parameter_names();
}

// A list's pages lead to its entries, which have addresses of another kind. A calendar leads only
// to more dates, and a filter to more filters. Whatever carries a month's own year, such as its
// export, is a date too, however unlikely the year.
bool is_another_kind(const AddressShape& source, bool is_source_dated, const AddressShape& target,
                     std::string_view target_url) {
  for (const Parameter& ours : source.parameters) {
    for (const Parameter& theirs : target.parameters) {
      if (ours.name == theirs.name) return false;
    }
  }
  const bool carries_date =
      is_source_dated && !source.longest_number.empty() &&
      path_and_query_of(target_url).find(source.longest_number) != std::string_view::npos;
  const bool is_date = target.is_dated && (is_source_dated || !target.is_dated_entry);
  return !carries_date && !is_date && !target.is_garbled && !is_same_family(source, target);
}

}  // namespace

Exploration::Exploration(ScopeOptions options, Inventory inventory, DocumentReader documents,
                         SignIn sign_in)
    : options_(std::move(options)),
      inventory_(std::move(inventory)),
      documents_(std::move(documents)),
      sign_in_(sign_in),
      traps_(options_, [this](std::string_view url) {
        const UrlId id = known_.find(url);
        return id.exists() && states_[id].is_judged
                   ? std::optional(content_of(known_.by_url[id].answer))
                   : std::nullopt;
      }) {
  for (const std::string& url : options_.start) {
    const UrlId id = known_.starts.emplace_back(known_.intern(scope_.canonical(url)));
    known_.by_url[id].is_start = true;
    admit(id, 0);
  }
}

std::vector<Task> Exploration::take() {
  while (requests_.is_round_over() && stage_ != Stage::kDone) advance();
  if (stage_ == Stage::kDone) return {};
  return requests_.take();
}

void Exploration::advance() {
  if (stage_ == Stage::kStarts) {
    fix_scope();
    stage_ = Stage::kLinks;
  } else if (!unjudged_.empty()) {
    if (!ask_for_originals()) judge_round();
  } else if (const std::vector<UrlId> released = twins_.take_released(); !released.empty()) {
    for (const UrlId url : released) admit(url, states_[url].clicks);
  } else if (!leads_.empty()) {
    admit_next_leads();
  } else if (stage_ == Stage::kLinks && has_room() && !options_.max_depth) {
    stage_ = Stage::kListed;
    begin_listed();
  } else if (try_bare_addresses() || follow_up()) {
    return;
  } else if (stage_ != Stage::kRecheck) {
    stage_ = Stage::kRecheck;
    recheck_sign_in();
  } else {
    stage_ = Stage::kDone;
    conclude();
  }
}

void Exploration::fix_scope() {
  for (const UrlId start : known_.starts) {
    const UrlId root = known_.destination(start);
    if (!root.exists())
      throw CrawlRejected("cannot crawl {}: its redirects go round in a loop", known_.urls[start]);
    const VisitSummary& answer = known_.by_url[root].answer;
    if (known_.refusals.contains(root))
      throw CrawlRejected("cannot crawl {}: {}", known_.urls[root], known_.refusals[root].detail);
    if (answer.document == 0)
      throw CrawlRejected("cannot crawl {}: {}", known_.urls[root], why_start_failed(known_, root));
    if (sign_in_.has_secrets && root != start && answer.asks_for_password)
      note_lost_sign_in(
          fmt::format("{} redirects to a page that asks for a password", known_.urls[start]));
    scope_.add_root(known_.urls[root]);
  }
  heeds_noindex_ = known_.heeds_noindex();
  // A folder or an archive has no server that could forward anything.
  if (!inventory_.name_of) twins_.begin();
}

void Exploration::admit_next_leads() {
  traps_.begin_round();
  std::vector<Leads::Lead> later;
  bool has_admitted = false;
  for (const Leads::Lead& lead : leads_.take_next()) {
    LeadState& state = states_[lead.url];
    const std::string_view url = known_.urls[lead.url];
    if (state.best == LeadState::Best::kSettled) continue;
    const bool is_internal = scope_.contains(url);
    if (is_internal && !has_room()) {
      // A redirect among this round's addresses may yet give its place back.
      if (has_admitted) later.push_back(lead);
      continue;
    }
    if (!state.is_suspect || lead.clicks < state.clicks) state.clicks = lead.clicks;
    if (!is_internal && !options_.check_external && !twins_.should_ask(lead.url)) continue;
    state.is_suspect = lead.is_suspect;
    state.was_vouched = state.best == LeadState::Best::kVouched;
    if (lead.is_suspect) {
      const Traps::Decision decision =
          traps_.decide({lead.url, url, state.was_vouched, state.was_on_query_page});
      if (decision == Traps::Decision::kNextRound) later.push_back(lead);
      if (decision != Traps::Decision::kFetch) continue;
    }
    has_admitted = true;
    admit(lead.url, lead.clicks);
  }
  leads_.put_back(later);
}

void Exploration::begin_listed() {
  for (const std::string& url : inventory_.pages) {
    if (scope_.contains(url)) offer_listed(known_.intern(scope_.canonical(url)));
  }
  std::vector<std::string> roots;
  for (const UrlId start : known_.starts)
    roots.emplace_back(without_fragment(known_.urls[known_.destination(start)]));
  has_sought_sitemaps_ = true;
  take_sitemap_step(sitemaps_.begin(roots));
}

void Exploration::take_sitemap_step(SitemapSearch::Step step) {
  for (Task& task : step.tasks) requests_.await(std::move(task));
  for (std::string& url : step.pages) {
    const UrlId id = known_.intern(scope_.canonical(std::move(url)));
    known_.by_url[id].is_in_sitemap = true;
    offer_listed(id);
  }
  for (std::string& url : step.foreign_pages) {
    if (!twins_.is_twin(url)) continue;
    const UrlId id = known_.intern(scope_.canonical(std::move(url)));
    twins_.note_listed(id);
    offer(id, 0, true);
  }
}

// Returns whether the FollowUps have more to ask for.
bool Exploration::follow_up() {
  if (stage_ == Stage::kRecheck) return false;
  stage_ = Stage::kFollowUps;
  for (Task& task : follow_ups_.next_round()) requests_.await(std::move(task));
  return !requests_.is_round_over();
}

void Exploration::note_lost_sign_in(std::string_view sign) {
  const std::string message = fmt::format(
      "the crawl is not signed in, or no longer: {}. Renew the secrets, and --exclude any link "
      "that signs out",
      sign);
  if (sign_in_.must_hold)
    throw SignInLost("{}; or pass --max-error-share 1 to publish it all the same", message);
  if (std::ranges::count(gaps_, CoverageGap::kSignIn, &CoverageGap::kind) == 0)
    gaps_.push_back({CoverageGap::kSignIn, message});
}

void Exploration::recheck_sign_in() {
  if (!sign_in_.has_secrets) return;
  // A site may turn a stranger away in words of its own on each page, which leaves no sign.
  std::vector<UrlId> pages{known_.destination(known_.starts[0])};
  if (may_be_signed_out(known_)) pages.insert(pages.end(), witnesses_.begin(), witnesses_.end());
  sort_unique(pages);
  for (const UrlId page : pages)
    requests_.await({Task::Kind::kRecheck, std::string(known_.urls[page])});
}

void Exploration::offer(UrlId url, uint32_t clicks, bool is_vouched) {
  using Best = LeadState::Best;
  LeadState& state = states_[url];
  if (state.best == Best::kSettled || state.best == Best::kVouched ||
      (state.best == Best::kUnvouched && !is_vouched))
    return;
  const std::string_view address = known_.urls[url];
  if (!scope_.contains(address)) {
    state.best =
        options_.check_external || twins_.is_twin(address) ? Best::kVouched : Best::kSettled;
    if (state.best == Best::kVouched) leads_.add({url, clicks, false}, 0);
    return;
  }
  const AddressShape shape(address);
  if (shape.is_garbled && state.best == Best::kUnvouched) return;
  state.best = is_vouched && !shape.is_garbled ? Best::kVouched : Best::kUnvouched;
  const bool is_suspect = !(shape.is_plain() && is_vouched) && !scope_.must_follow(address);
  leads_.add({url, clicks, is_suspect}, shape.parameters.size());
}

// What the site itself lists is no trap.
void Exploration::offer_listed(UrlId url) {
  KnownUrl& entry = known_.by_url[url];
  if (!std::exchange(entry.is_listed, true) && !entry.is_admitted) leads_.add({url, 0, false}, 0);
}

void Exploration::admit(UrlId url, uint32_t clicks, uint32_t hops) {
  KnownUrl& entry = known_.by_url[url];
  LeadState& state = states_[url];
  const std::string_view address = known_.urls[url];
  if (entry.is_admitted) return;
  const bool is_internal = entry.is_start || scope_.contains(address);
  if (is_internal && options_.max_depth && clicks > *options_.max_depth) {
    known_.refusals[url] = {FetchProblem::kNotFollowed, "it lies beyond --max-depth"};
    return;
  }
  state.best = LeadState::Best::kSettled;
  FetchProblem refusal = scope_.limit_passed_by(address);
  if (hops > options_.redirects)
    refusal = {FetchProblem::kLimit, fmt::format("more than {} lead to it (limits.redirects)",
                                                 counted(options_.redirects, "redirect"))};
  if (clicks > options_.clicks)
    refusal = {FetchProblem::kTrap, fmt::format("it is more than {} deep (limits.clicks)",
                                                counted(options_.clicks, "click"))};
  if (sign_in_.has_secrets && !entry.is_start &&
      (state.is_sign_out || is_sign_out_address(address)) && !scope_.must_follow(address))
    refusal = {FetchProblem::kNotFollowed,
               "it would sign the crawl out; --follow fetches it all the same"};
  if (!refusal.kind.empty() && !(entry.is_start && hops == 0)) {
    known_.refusals[url] = std::move(refusal);
    return;
  }
  known_.refusals.erase(url);
  entry.is_admitted = true;
  state.clicks = clicks;
  state.hops = hops;
  if (is_internal) ++pages_;
  lookahead_.note_admission(url);
  if (requests_.await(url, is_internal ? Task::Kind::kPage : Task::Kind::kExternal)) arrive(url);
}

void Exploration::record(const Visit& visit, uint32_t document, const Outline* outline) {
  if (visit.task.kind == Task::Kind::kRobots || visit.task.kind == Task::Kind::kSitemap) {
    requests_.note_other_answer();
    follow_ups_.note_sitemap(visit);
    return take_sitemap_step(sitemaps_.record(visit));
  }
  if (FollowUps::owns(visit.task)) {
    requests_.note_other_answer();
    return follow_ups_.record(visit, outline);
  }
  if (visit.task.kind == Task::Kind::kRecheck) {
    requests_.note_other_answer();
    if (const std::optional<std::string> sign =
            sign_of_lost_session(known_, links_, scope_, visit, outline))
      note_lost_sign_in(*sign);
    return;
  }
  const UrlId url = known_.add_answer(visit, document, outline, scope_);
  const KnownUrl& entry = known_.by_url[url];
  const bool has_links = entry.answer.document != 0;
  if (has_links) note_page(url, *outline);
  if (outline != nullptr) follow_ups_.note_page(url, *outline);
  if (entry.is_start && states_[url].hops == 0) requests_.note_start(visit);
  if (requests_.note_answer(url) && entry.is_admitted) arrive(url);
  if (stage_ != Stage::kStarts && has_links && !entry.answer.is_nofollow)
    lookahead_.look_past(url, phrases_[url], links_.of(url));
}

void Exploration::note_page(UrlId page, const Outline& outline) {
  VisitSummary& answer = known_.by_url[page].answer;
  // A document of format 1 has no fingerprint.
  phrases_[page] = outline.fingerprint.content == 0
                       ? std::vector{static_cast<uint32_t>(answer.content_hash)}
                       : outline.fingerprint.phrases;
  const std::span<const UrlId> targets = targets_.add_page(page, outline, scope_, known_);
  links_.add_page(page, outline, targets);
  clues_.add_page(page, outline.heading, outline.lists,
                  std::vector<uint32_t>(targets.begin(), targets.end()));
  for (const std::string& url : outline.related)
    links_.related[page].push_back(known_.intern(scope_.canonical(url)));
  if (!sign_in_.has_secrets) return;
  for (const UrlId target : sign_outs_of(page, known_, links_))
    states_[target].is_sign_out = answer.links_to_sign_out = true;
}

bool Exploration::asks_another_host(const Task& task) const {
  return (task.kind == Task::Kind::kExternal || task.kind == Task::Kind::kAsset) &&
         !scope_.is_on_site_host(task.url) && !twins_.is_twin(task.url);
}

// An admitted URL has its answer.
void Exploration::arrive(UrlId url) {
  const KnownUrl& entry = known_.by_url[url];
  const VisitSummary& answer = entry.answer;
  const bool is_no_page =
      answer.redirect.exists() ||
      (answer.status == 0 && known_.problem_of(url).kind == FetchProblem::kRobots);
  if (is_no_page && (entry.is_start || scope_.contains(known_.urls[url]))) --pages_;
  if (answer.redirect.exists()) follow_redirect(url);
  if (answer.document != 0) unjudged_.push_back(url);
}

void Exploration::follow_redirect(UrlId from) {
  const KnownUrl& source = known_.by_url[from];
  const UrlId to = source.answer.redirect;
  KnownUrl& next = known_.by_url[to];
  next.is_start = next.is_start || source.is_start;
  // A loop may have set a cookie on its way round, so where it began is asked once more.
  if (!known_.destination(to).exists() && !std::exchange(states_[to].was_retried, true)) {
    next.is_admitted = false;
    requests_.forget(to);
    known_.forget_answer(to);
    return admit(to, states_[to].clicks, states_[to].hops);
  }
  const std::string_view target = known_.urls[to];
  const bool is_internal = next.is_start || scope_.contains(target);
  if (is_internal && !source.is_start && !scope_.contains(known_.urls[from]))
    return offer(to, states_[from].clicks, true);
  // The target of a page's redirect takes the page's place, so it need not wait for room.
  if (!is_internal && !options_.check_external && !twins_.is_twin(target)) return;
  if (!next.is_admitted) states_[to].is_suspect = states_[from].is_suspect;
  admit(to, states_[from].clicks, states_[from].hops + 1);
}

// A page with parameters may be a copy of its canonical, which nothing need have linked to yet.
// Returns whether the round must wait for any of those.
bool Exploration::ask_for_originals() {
  for (const UrlId page : unjudged_) {
    if (has_limits() || parameters_of(known_.urls[page]).empty()) continue;
    const std::string canonical = known_.canonical_of(page, scope_);
    if (canonical.empty() || !scope_.contains(canonical) ||
        !scope_.limit_passed_by(canonical).kind.empty())
      continue;
    const UrlId original = known_.intern(canonical);
    states_[original].is_trial = true;
    requests_.await(original, Task::Kind::kPage);
  }
  return !requests_.is_round_over();
}

// Where a parameter such as a session's id changes nothing, the page's own address is the one
// without it, although no link may have that. Returns whether this has found any work.
bool Exploration::try_bare_addresses() {
  if (has_limits()) return false;
  std::vector<UrlId> untried;
  for (const UrlId page : std::exchange(variants_, {})) {
    const std::string address = traps_.without_idle_parameters(known_.urls[page]);
    const UrlId bare = known_.intern(address);
    if (bare != page && (known_.by_url[bare].is_admitted || !scope_.contains(address))) continue;
    if (bare != page) states_[bare].is_trial = true;
    if (bare == page || !requests_.await(bare, Task::Kind::kPage)) {
      untried.push_back(page);
    } else if (copies_.have_same_content(page, bare)) {
      admit(bare, states_[page].clicks);
    }
  }
  variants_ = std::move(untried);
  return !requests_.is_round_over() || !unjudged_.empty();
}

void Exploration::judge_round() {
  std::vector<UrlId> pages = std::exchange(unjudged_, {});
  std::sort(pages.begin(), pages.end(),
            [&](UrlId a, UrlId b) { return known_.urls[a] < known_.urls[b]; });
  for (const UrlId page : pages) judge(page);
}

void Exploration::judge(UrlId page) {
  const KnownUrl& entry = known_.by_url[page];
  LeadState& state = states_[page];
  const std::string_view url = known_.urls[page];
  for (const std::string_view name : session_parameters_of(url, links_.of(page), known_.urls))
    traps_.note_session_parameter(url, name);
  const Yield yield = yield_of(page);
  phrases_.erase(page);
  state.is_judged = true;
  if (witnesses_.size() < kWitnesses && yield == Yield::kNew && !entry.answer.asks_for_password)
    witnesses_.push_back(page);
  if (!parameters_of(url).empty()) variants_.push_back(page);
  const Reach reach = entry.answer.is_nofollow ? Reach() : offer_links(page, yield);
  for (const uint32_t number :
       traps_.record({url, yield, content_of(entry.answer), state.is_suspect, state.was_vouched,
                      reach.other_kinds, reach.own_family}))
    leads_.add({UrlId(number), states_[UrlId(number)].clicks, true},
               parameters_of(known_.urls[number]).size());
}

Yield Exploration::yield_of(UrlId page) {
  const KnownUrl& entry = known_.by_url[page];
  if (!known_.written_canonical_of(page).empty() && !parameters_of(known_.urls[page]).empty()) {
    const UrlId original = known_.find(known_.canonical_of(page, scope_));
    // Only what the round has waited for may be looked at, and not what has happened to come early.
    const bool is_at_hand =
        original.exists() && (states_[original].is_trial || states_[original].is_judged);
    if (is_at_hand && copies_.weigh_claim(page, original)) {
      admit(original, states_[page].clicks);
      return Yield::kCopy;
    }
  }
  if (entry.answer.is_noindex && heeds_noindex_ && !parameters_of(known_.urls[page]).empty())
    return Yield::kUnindexed;
  return novelty_.judge(entry.answer.identity, phrases_[page]);
}

Exploration::Reach Exploration::offer_links(UrlId page, Yield yield) {
  const std::string_view url = known_.urls[page];
  const uint32_t clicks = states_[page].clicks + 1;
  const AddressShape shape(url);
  const bool is_dated = yield != Yield::kNew && traps_.is_dated(shape);
  Reach reach;
  const auto offer_target = [&](UrlId target, bool is_in_content) {
    LeadState& state = states_[target];
    if (state.best == LeadState::Best::kSettled || state.best == LeadState::Best::kVouched) return;
    const bool is_first_lead = state.best == LeadState::Best::kNone;
    if (is_first_lead) state.was_on_query_page = url.find('?') != std::string::npos;
    bool is_vouched = yield == Yield::kNew;
    const std::string_view address = known_.urls[target];
    if (!is_vouched && yield != Yield::kCopy && scope_.contains(address)) {
      const AddressShape theirs(address);
      is_vouched = is_in_content && is_another_kind(shape, is_dated, theirs, address) &&
                   !traps_.has_poor_record(theirs);
      reach.other_kinds = reach.other_kinds || (is_vouched && is_first_lead);
      reach.own_family = reach.own_family || (is_first_lead && is_same_family(shape, theirs));
    }
    offer(target, clicks, is_vouched);
  };
  for (const LinkDraft& link : links_.of(page))
    offer_target(UrlId(link.target), link.kind.region() == Region::kContent);
  for (const UrlId related : links_.related_to(page)) {
    if (!scope_.contains(known_.urls[related])) continue;
    known_.by_url[related].is_named = true;
    offer_target(related, false);
  }
  return reach;
}

void Exploration::conclude() {
  sitemaps_.note_forwarded_pages(twins_.settle_listed(gaps_));
  twins_.add_gaps(gaps_);
  if (!options_.check_external) twins_.forget_dead_ends();
  explain_held(known_, traps_, options_, gaps_);
  explain_unvisited(known_, links_, states_, scope_);
  copies_.mark_copies();
  add_evident_gaps(known_, links_, scope_, options_.is_rendered, gaps_);
  sitemaps_.add_problems(sitemap_problems_, gaps_);
  if (!has_sought_sitemaps_) {
    gaps_.push_back(
        {CoverageGap::kNoSitemap,
         "the crawl stopped at its limit before it looked for pages that nothing links to"});
  } else if (inventory_.pages.empty() && !sitemaps_.has_listed_pages()) {
    gaps_.push_back({CoverageGap::kNoSitemap,
                     "no sitemap was read, so pages that nothing links to cannot be "
                     "known; --sitemap URL names one"});
  }
  known_.settle();
  states_ = {};
  novelty_ = {};
}

CrawlRecord Exploration::finished_record() const {
  assert(is_finished());
  return {options_,
          inventory_,
          scope_,
          known_,
          targets_,
          documents_,
          follow_ups_.assets(),
          follow_ups_.not_found(),
          follow_ups_.sitemaps()};
}

AssembledSite Exploration::assemble() {
  assert(is_finished());
  AssembledSite site =
      sitepath::assemble(known_, std::move(links_), std::move(clues_), scope_, options_.is_folder);
  site.draft.gaps = std::move(gaps_);
  site.notes.assets = follow_ups_.assets().rows();
  std::ranges::move(sitemap_problems_, std::back_inserter(site.notes.problems));
  sort_unique(site.notes.problems);
  return site;
}

}  // namespace sitepath
