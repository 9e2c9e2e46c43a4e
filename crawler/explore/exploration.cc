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
#include "graph/url.h"

namespace sitepath {
namespace {

constexpr size_t kWitnesses = 3;

std::string why_start_failed(const Findings& findings, UrlId url) {
  const Answered& start = findings.by_url[url].answer;
  const std::string_view content_type = findings.content_type_of(url);
  if (const Problem& problem = findings.problem_of(url); !problem.kind.empty())
    return problem.detail +
           (problem.kind == Problem::kRobots ? "; the site's owner can pass --ignore-robots" : "");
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

Exploration::Exploration(ScopeOptions options, Listing listing, DocumentReader documents,
                         SignIn sign_in)
    : options_(std::move(options)),
      listing_(std::move(listing)),
      documents_(std::move(documents)),
      sign_in_(sign_in),
      traps_(options_, [this](std::string_view url) {
        const UrlId id = findings_.find(url);
        return id.exists() && findings_.by_url[id].is_judged
                   ? std::optional(findings_.by_url[id].answer.content())
                   : std::nullopt;
      }) {
  for (const std::string& url : options_.start) {
    const UrlId id = findings_.starts.emplace_back(findings_.intern(scope_.canonical(url)));
    findings_.by_url[id].is_start = true;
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
    for (const UrlId url : released) admit(url, findings_.by_url[url].clicks);
  } else if (!leads_.empty()) {
    admit_next_leads();
  } else if (stage_ == Stage::kLinks && has_room() && !options_.max_depth) {
    stage_ = Stage::kListed;
    begin_listed();
  } else if (try_bare_addresses() || inspect_further()) {
    return;
  } else if (stage_ != Stage::kRecheck) {
    stage_ = Stage::kRecheck;
    recheck_sign_in();
  } else {
    stage_ = Stage::kDone;
  }
}

void Exploration::fix_scope() {
  for (const UrlId start : findings_.starts) {
    const UrlId root = findings_.destination(start);
    if (!root.exists())
      throw CrawlRejected("cannot crawl {}: its redirects go round in a loop",
                          findings_.urls[start]);
    const Answered& answer = findings_.by_url[root].answer;
    if (findings_.refusals.contains(root))
      throw CrawlRejected("cannot crawl {}: {}", findings_.urls[root],
                          findings_.refusals[root].detail);
    if (answer.document == 0)
      throw CrawlRejected("cannot crawl {}: {}", findings_.urls[root],
                          why_start_failed(findings_, root));
    if (sign_in_.has_secrets && root != start && answer.asks_for_password)
      note_lost_sign_in(
          fmt::format("{} redirects to a page that asks for a password", findings_.urls[start]));
    scope_.add_root(findings_.urls[root]);
  }
  heeds_noindex_ = findings_.heeds_noindex();
  // A folder or an archive has no server that could forward anything.
  if (!listing_.name_of) twins_.begin();
}

void Exploration::admit_next_leads() {
  traps_.begin_round();
  std::vector<Leads::Lead> later;
  bool has_admitted = false;
  for (const Leads::Lead& lead : leads_.take_next()) {
    Finding& finding = findings_.by_url[lead.url];
    const std::string_view url = findings_.urls[lead.url];
    if (finding.lead == Finding::Lead::kSettled) continue;
    const bool is_internal = scope_.contains(url);
    if (is_internal && !has_room()) {
      // A redirect among this round's addresses may yet give its place back.
      if (has_admitted) later.push_back(lead);
      continue;
    }
    if (!finding.is_suspect || lead.clicks < finding.clicks) finding.clicks = lead.clicks;
    if (!is_internal && !options_.check_external && !twins_.should_ask(lead.url)) continue;
    finding.is_suspect = lead.is_suspect;
    finding.was_vouched = finding.lead == Finding::Lead::kVouched;
    if (lead.is_suspect) {
      const Traps::Decision decision =
          traps_.decide({lead.url, url, finding.was_vouched, finding.was_on_query_page});
      if (decision == Traps::Decision::kNextRound) later.push_back(lead);
      if (decision != Traps::Decision::kFetch) continue;
    }
    has_admitted = true;
    admit(lead.url, lead.clicks);
  }
  leads_.put_back(later);
}

void Exploration::begin_listed() {
  for (const std::string& url : listing_.pages) {
    if (scope_.contains(url)) offer_listed(findings_.intern(scope_.canonical(url)));
  }
  std::vector<std::string> roots;
  for (const UrlId start : findings_.starts)
    roots.emplace_back(without_fragment(findings_.urls[findings_.destination(start)]));
  has_sought_sitemaps_ = true;
  take_sitemap_step(sitemaps_.begin(roots));
}

void Exploration::take_sitemap_step(SitemapSearch::Step step) {
  for (Task& task : step.tasks) requests_.await(std::move(task));
  for (std::string& url : step.pages) {
    const UrlId id = findings_.intern(scope_.canonical(std::move(url)));
    findings_.by_url[id].is_in_sitemap = true;
    offer_listed(id);
  }
  for (std::string& url : step.foreign_pages) {
    if (!twins_.is_twin(url)) continue;
    const UrlId id = findings_.intern(scope_.canonical(std::move(url)));
    twins_.note_listed(id);
    offer(id, 0, true);
  }
}

// Returns whether the Inspector has more to ask for.
bool Exploration::inspect_further() {
  if (stage_ == Stage::kRecheck) return false;
  stage_ = Stage::kInspection;
  for (Task& task : inspector_.next_round()) requests_.await(std::move(task));
  return !requests_.is_round_over();
}

void Exploration::note_lost_sign_in(std::string_view sign) {
  const std::string message = fmt::format(
      "the crawl is not signed in, or no longer: {}. Renew the secrets, and --exclude any link "
      "that signs out",
      sign);
  if (sign_in_.must_hold)
    throw SignInLost("{}; or pass --max-error-share 1 to publish it all the same", message);
  if (std::ranges::count(findings_.gaps, Gap::kSignIn, &Gap::kind) == 0)
    findings_.gaps.push_back({Gap::kSignIn, message});
}

void Exploration::recheck_sign_in() {
  if (!sign_in_.has_secrets) return;
  // A site may turn a stranger away in words of its own on each page, which leaves no sign.
  std::vector<UrlId> pages{findings_.destination(findings_.starts[0])};
  if (may_be_signed_out(findings_)) pages.insert(pages.end(), witnesses_.begin(), witnesses_.end());
  sort_unique(pages);
  for (const UrlId page : pages)
    requests_.await({Task::Kind::kRecheck, std::string(findings_.urls[page])});
}

void Exploration::offer(UrlId url, uint32_t clicks, bool is_vouched) {
  using Lead = Finding::Lead;
  Finding& finding = findings_.by_url[url];
  if (finding.lead == Lead::kSettled || finding.lead == Lead::kVouched ||
      (finding.lead == Lead::kUnvouched && !is_vouched))
    return;
  const std::string_view address = findings_.urls[url];
  if (!scope_.contains(address)) {
    finding.lead =
        options_.check_external || twins_.is_twin(address) ? Lead::kVouched : Lead::kSettled;
    if (finding.lead == Lead::kVouched) leads_.add({url, clicks, false}, 0);
    return;
  }
  const AddressShape shape(address);
  if (shape.is_garbled && finding.lead == Lead::kUnvouched) return;
  finding.lead = is_vouched && !shape.is_garbled ? Lead::kVouched : Lead::kUnvouched;
  const bool is_suspect = !(shape.is_plain() && is_vouched) && !scope_.must_follow(address);
  leads_.add({url, clicks, is_suspect}, shape.parameters.size());
}

// What the site itself lists is no trap.
void Exploration::offer_listed(UrlId url) {
  Finding& finding = findings_.by_url[url];
  if (!std::exchange(finding.is_listed, true) && !finding.is_admitted)
    leads_.add({url, 0, false}, 0);
}

void Exploration::admit(UrlId url, uint32_t clicks, uint32_t hops) {
  Finding& finding = findings_.by_url[url];
  const std::string_view address = findings_.urls[url];
  if (finding.is_admitted) return;
  const bool is_internal = finding.is_start || scope_.contains(address);
  if (is_internal && options_.max_depth && clicks > *options_.max_depth) {
    findings_.refusals[url] = {Problem::kNotFollowed, "it lies beyond --max-depth"};
    return;
  }
  finding.lead = Finding::Lead::kSettled;
  Problem refusal = scope_.limit_passed_by(address);
  if (hops > options_.redirects)
    refusal = {Problem::kLimit, fmt::format("more than {} lead to it (limits.redirects)",
                                            counted(options_.redirects, "redirect"))};
  if (clicks > options_.clicks)
    refusal = {Problem::kTrap, fmt::format("it is more than {} deep (limits.clicks)",
                                           counted(options_.clicks, "click"))};
  if (sign_in_.has_secrets && !finding.is_start &&
      (finding.is_sign_out || is_sign_out_address(address)) && !scope_.must_follow(address))
    refusal = {Problem::kNotFollowed,
               "it would sign the crawl out; --follow fetches it all the same"};
  if (!refusal.kind.empty() && !(finding.is_start && hops == 0)) {
    findings_.refusals[url] = std::move(refusal);
    return;
  }
  findings_.refusals.erase(url);
  finding.is_admitted = true;
  finding.clicks = clicks;
  finding.hops = hops;
  if (is_internal) ++pages_;
  lookahead_.note_admission(url);
  if (requests_.await(url, is_internal ? Task::Kind::kPage : Task::Kind::kExternal)) arrive(url);
}

void Exploration::record(const Visit& visit, uint32_t document, const Outline* outline) {
  if (visit.task.kind == Task::Kind::kRobots || visit.task.kind == Task::Kind::kSitemap) {
    requests_.note_other_answer();
    inspector_.note_sitemap(visit);
    return take_sitemap_step(sitemaps_.record(visit));
  }
  if (Inspector::owns(visit.task)) {
    requests_.note_other_answer();
    return inspector_.record(visit, outline);
  }
  if (visit.task.kind == Task::Kind::kRecheck) {
    requests_.note_other_answer();
    if (const std::optional<std::string> sign =
            sign_of_lost_session(findings_, scope_, visit, outline))
      note_lost_sign_in(*sign);
    return;
  }
  const UrlId url = findings_.add_answer(visit, document, outline, scope_);
  if (outline != nullptr) inspector_.note_page(url, *outline);
  if (sign_in_.has_secrets) mark_sign_outs(url, findings_);
  if (requests_.note_answer(url, visit) && findings_.by_url[url].is_admitted) arrive(url);
  if (stage_ != Stage::kStarts) lookahead_.look_past(url);
}

bool Exploration::asks_another_host(const Task& task) const {
  return (task.kind == Task::Kind::kExternal || task.kind == Task::Kind::kAsset) &&
         !scope_.is_on_site_host(task.url) && !twins_.is_twin(task.url);
}

// An admitted URL has its answer.
void Exploration::arrive(UrlId url) {
  const Finding& finding = findings_.by_url[url];
  const Answered& answer = finding.answer;
  const bool is_no_page =
      answer.redirect.exists() ||
      (answer.status == 0 && findings_.problem_of(url).kind == Problem::kRobots);
  if (is_no_page && (finding.is_start || scope_.contains(findings_.urls[url]))) --pages_;
  if (answer.redirect.exists()) follow_redirect(url);
  if (answer.document != 0) unjudged_.push_back(url);
}

void Exploration::follow_redirect(UrlId from) {
  const Finding& source = findings_.by_url[from];
  const UrlId to = source.answer.redirect;
  Finding& next = findings_.by_url[to];
  next.is_start = next.is_start || source.is_start;
  // A loop may have set a cookie on its way round, so where it began is asked once more.
  if (!findings_.destination(to).exists() && !std::exchange(next.was_retried, true)) {
    next.is_admitted = false;
    next.fetch = Finding::Fetch::kUnasked;
    next.answer = {};
    return admit(to, next.clicks, next.hops);
  }
  const std::string_view target = findings_.urls[to];
  const bool is_internal = next.is_start || scope_.contains(target);
  if (is_internal && !source.is_start && !scope_.contains(findings_.urls[from]))
    return offer(to, source.clicks, true);
  // The target of a page's redirect takes the page's place, so it need not wait for room.
  if (!is_internal && !options_.check_external && !twins_.is_twin(target)) return;
  if (!next.is_admitted) next.is_suspect = source.is_suspect;
  admit(to, source.clicks, source.hops + 1);
}

// A page with parameters may be a copy of its canonical, which nothing need have linked to yet.
// Returns whether the round must wait for any of those.
bool Exploration::ask_for_originals() {
  for (const UrlId page : unjudged_) {
    if (has_limits() || parameters_of(findings_.urls[page]).empty()) continue;
    const std::string canonical = copies_.canonical_of(page);
    if (canonical.empty() || !scope_.contains(canonical) ||
        !scope_.limit_passed_by(canonical).kind.empty())
      continue;
    const UrlId original = findings_.intern(canonical);
    findings_.by_url[original].is_trial = true;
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
    const std::string address = traps_.without_idle_parameters(findings_.urls[page]);
    const UrlId bare = findings_.intern(address);
    Finding& finding = findings_.by_url[bare];
    if (bare != page && (finding.is_admitted || !scope_.contains(address))) continue;
    finding.is_trial = finding.is_trial || bare != page;
    if (bare == page || !requests_.await(bare, Task::Kind::kPage)) {
      untried.push_back(page);
    } else if (copies_.have_same_content(page, bare)) {
      admit(bare, findings_.by_url[page].clicks);
    }
  }
  variants_ = std::move(untried);
  return !requests_.is_round_over() || !unjudged_.empty();
}

void Exploration::judge_round() {
  std::vector<UrlId> pages = std::exchange(unjudged_, {});
  std::sort(pages.begin(), pages.end(),
            [&](UrlId a, UrlId b) { return findings_.urls[a] < findings_.urls[b]; });
  for (const UrlId page : pages) judge(page);
}

void Exploration::judge(UrlId page) {
  Finding& finding = findings_.by_url[page];
  const std::string_view url = findings_.urls[page];
  for (const std::string_view name : session_parameters_of(page, findings_))
    traps_.note_session_parameter(url, name);
  const Yield yield = yield_of(page);
  findings_.phrases.erase(page);
  finding.is_judged = true;
  if (witnesses_.size() < kWitnesses && yield == Yield::kNew && !finding.answer.asks_for_password)
    witnesses_.push_back(page);
  if (!parameters_of(url).empty()) variants_.push_back(page);
  const Reach reach = finding.answer.is_nofollow ? Reach() : offer_links(page, yield);
  for (const uint32_t number :
       traps_.record({url, yield, finding.answer.content(), finding.is_suspect, finding.was_vouched,
                      reach.other_kinds, reach.own_family}))
    leads_.add({UrlId(number), findings_.by_url[number].clicks, true},
               parameters_of(findings_.urls[number]).size());
}

Yield Exploration::yield_of(UrlId page) {
  const Finding& finding = findings_.by_url[page];
  if (!findings_.written_canonical_of(page).empty() &&
      !parameters_of(findings_.urls[page]).empty()) {
    const UrlId original = findings_.find(copies_.canonical_of(page));
    // Only what the round has waited for may be looked at, and not what has happened to come early.
    const bool is_at_hand = original.exists() && (findings_.by_url[original].is_trial ||
                                                  findings_.by_url[original].is_judged);
    if (is_at_hand && copies_.weigh_claim(page, original)) {
      admit(original, finding.clicks);
      return Yield::kCopy;
    }
  }
  if (finding.answer.is_noindex && heeds_noindex_ && !parameters_of(findings_.urls[page]).empty())
    return Yield::kUnindexed;
  return novelty_.judge(finding.answer.identity, findings_.phrases[page]);
}

Exploration::Reach Exploration::offer_links(UrlId page, Yield yield) {
  const std::string_view url = findings_.urls[page];
  const uint32_t clicks = findings_.by_url[page].clicks + 1;
  const AddressShape shape(url);
  const bool is_dated = yield != Yield::kNew && traps_.is_dated(shape);
  Reach reach;
  const auto offer_target = [&](UrlId target, bool is_in_content) {
    Finding& finding = findings_.by_url[target];
    if (finding.lead == Finding::Lead::kSettled || finding.lead == Finding::Lead::kVouched) return;
    const bool is_first_lead = finding.lead == Finding::Lead::kNone;
    if (is_first_lead) finding.was_on_query_page = url.find('?') != std::string::npos;
    bool is_vouched = yield == Yield::kNew;
    const std::string_view address = findings_.urls[target];
    if (!is_vouched && yield != Yield::kCopy && scope_.contains(address)) {
      const AddressShape theirs(address);
      is_vouched = is_in_content && is_another_kind(shape, is_dated, theirs, address) &&
                   !traps_.has_poor_record(theirs);
      reach.other_kinds = reach.other_kinds || (is_vouched && is_first_lead);
      reach.own_family = reach.own_family || (is_first_lead && is_same_family(shape, theirs));
    }
    offer(target, clicks, is_vouched);
  };
  for (const LinkDraft& link : findings_.links_of(page))
    offer_target(UrlId(link.target), link.kind.region() == Region::kContent);
  for (const UrlId related : findings_.related_to(page)) {
    if (!scope_.contains(findings_.urls[related])) continue;
    findings_.by_url[related].is_named = true;
    offer_target(related, false);
  }
  return reach;
}

AssembledSite Exploration::finish(Inspect inspect) {
  assert(is_finished() && !findings_.by_url.empty());
  sitemaps_.note_forwarded_pages(twins_.settle_listed());
  twins_.add_gaps();
  if (!options_.check_external) twins_.forget_dead_ends();
  explain_held(findings_, traps_, options_);
  explain_unvisited(findings_, scope_);
  copies_.mark_copies();
  add_evident_gaps(findings_, scope_, options_.is_rendered);
  sitemaps_.add_problems(findings_);
  if (!has_sought_sitemaps_) {
    findings_.gaps.push_back(
        {Gap::kNoSitemap,
         "the crawl stopped at its limit before it looked for pages that nothing links to"});
  } else if (listing_.pages.empty() && !sitemaps_.has_listed_pages()) {
    findings_.gaps.push_back({Gap::kNoSitemap,
                              "no sitemap was read, so pages that nothing links to cannot be "
                              "known; --sitemap URL names one"});
  }
  // The graph needs this much of it in any case, to find a page by its route.
  Inspection inspection{.was_rendered = options_.is_rendered};
  if (inspect == Inspect::kAtOnce) inspection = inspector_.inspect();
  const bool keeps_findings = inspect == Inspect::kLater;
  if (!keeps_findings) findings_.targets = std::vector<UrlId>();
  AssembledSite site =
      assemble(keeps_findings ? findings_.split_off_graph() : std::exchange(findings_, {}), scope_,
               options_);
  site.draft.inspection = std::move(inspection);
  site.notes.assets = inspector_.asset_rows();
  return site;
}

Inspection Exploration::inspect(DocumentReader documents) {
  documents_ = std::move(documents);
  return inspector_.inspect();
}

}  // namespace sitepath
