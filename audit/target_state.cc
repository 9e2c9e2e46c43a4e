#include "audit/target_state.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/ascii.h"
#include "base/cue_words.h"
#include "crawler/address_shape.h"
#include "crawler/bot_walls.h"
#include "graph/url.h"
#include "html/parse/media_type.h"

namespace sitepath {
namespace {

using StateKind = TargetState::Kind;

// The answer at the end of an address's redirects.
struct LastAnswer {
  std::string_view first_url;
  bool is_asked;
  int status;
  const FetchProblem& problem;
};

bool looks_like_sign_in(std::string_view url) {
  const std::string address = to_lower(url.substr(0, url.find('?')));
  return std::ranges::any_of(tokens(address, "/.:"), [](std::string_view word) {
    return is_cue(Cue::kSignInSegment, word);
  });
}

bool misses_base(const CrawlRecord& crawl, std::string_view url) {
  const std::string& base = crawl.inventory.folder.base_url;
  return !base.empty() && origin_of(url) == origin_of(base) && !url.starts_with(base);
}

// Sets the kind and the detail, given the redirects.
void judge_answer(const CrawlRecord& crawl, const LastAnswer& answer, TargetState& state) {
  const bool is_foreign = !crawl.scope.is_on_site_host(state.end);
  const FetchProblem& problem = answer.problem;
  const auto conclude = [&](StateKind kind, const std::string& clause) {
    state.kind = kind;
    state.detail = state.redirects == 0
                       ? clause
                       : fmt::format("it redirects to {}, and there {}", state.end, clause);
  };
  const std::string answers = fmt::format("it answers {}", answer.status);
  const bool was_told_to_wait = problem.cause == FetchProblem::Cause::kToldToWait;

  // A host redirects "/project" to "/project/".
  if (std::string(without_parameters(state.end)) + "/" == crawl.inventory.folder.base_url) return;
  if (misses_base(crawl, state.end)) {
    conclude(StateKind::kOutsideBase, fmt::format("it is not under {}, where the folder is served",
                                                  path_of(crawl.inventory.folder.base_url)));
  } else if (is_foreign && turns_robots_away(answer.status)) {
    conclude(StateKind::kUnverified, answers + " to a robot");
  } else if (is_foreign && answer.is_asked &&
             (was_told_to_wait || problem.kind == FetchProblem::kRobots)) {
    conclude(StateKind::kUnverified, problem.detail);
  } else if (answer.status == 429) {
    conclude(StateKind::kBroken, answers + ", so the crawl may be too fast for the site (--delay)");
  } else if (answer.status >= 400) {
    state.is_missing = answer.status == 404 || answer.status == 410;
    const bool lacks_file = answer.status == 404 && crawl.options.is_folder && !is_foreign;
    conclude(StateKind::kBroken, problem.kind == FetchProblem::kNoContent ? problem.detail
                                 : lacks_file ? "the folder has no such file (404)"
                                              : answers);
  } else if (problem.kind == FetchProblem::kError && !was_told_to_wait) {
    state.is_silent = state.redirects == 0;
    conclude(StateKind::kBroken, "the request failed: " + problem.detail);
  } else if (answer.status == 0) {
    conclude(problem.kind.empty() ? StateKind::kOutside : StateKind::kUnknown, problem.detail);
  } else if (is_foreign && looks_like_sign_in(state.end) && !looks_like_sign_in(answer.first_url)) {
    conclude(StateKind::kUnverified, "it asks visitors to log in");
  }
}

TargetState endless_redirects() {
  return {.kind = StateKind::kBroken, .detail = "its redirects go round in a loop"};
}

}  // namespace

TargetState judge_link(const CrawlRecord& crawl, UrlId url) {
  const KnownUrls& known = crawl.known;
  // An address that was not followed may have been asked for with the assets.
  if (const AssetId checked =
          known.by_url[url].is_admitted ? AssetId::none() : crawl.assets.find(known.urls[url]);
      checked.exists() && crawl.assets[checked].is_asked)
    return judge_asset(crawl, checked);
  UrlId end = known.destination(url);
  if (!end.exists()) return endless_redirects();
  TargetState state;
  for (UrlId hop = url; hop != end; hop = known.by_url[hop].answer.redirect) {
    state.redirects += known.is_redirected(hop, crawl.options.is_folder) ? 1 : 0;
    if (const auto named = known.redirect_fragments.find(hop);
        named != known.redirect_fragments.end())
      state.fragment = named->second;
  }
  if (known.by_url[end].stands_for.exists()) end = known.by_url[end].stands_for;
  state.end = known.urls[end];
  const KnownUrl& entry = known.by_url[end];
  judge_answer(crawl,
               {known.urls[url], entry.is_admitted, entry.answer.status, known.problem_of(end)},
               state);
  state.is_html = is_html_type(known.content_type_of(end));
  if (known.is_page(end)) state.page = end;
  if (crawl.not_found.is_shown_for(url, end)) {
    state.kind = StateKind::kNotFoundPage;
    state.is_missing = true;
    state.detail =
        end == url ? "it answers 200, but with the page that the site shows for any unknown address"
                   : fmt::format("it redirects to {}, as any unknown address does", state.end);
  }
  return state;
}

TargetState judge_asset(const CrawlRecord& crawl, AssetId asset) {
  const Assets& assets = crawl.assets;
  const AssetId end = assets.destination(asset);
  if (!end.exists()) return endless_redirects();
  const Asset& answer = assets[end];
  TargetState state{.end = assets.url(end), .is_html = is_html_type(answer.content_type)};
  for (AssetId hop = asset; hop != end; hop = assets[hop].redirect) {
    const bool is_implied =
        crawl.options.is_folder &&
        is_implied_by_static_host(assets.url(hop), assets.url(assets[hop].redirect));
    state.redirects += is_implied ? 0 : 1;
  }
  judge_answer(crawl, {assets.url(asset), answer.is_asked, answer.status, answer.problem}, state);
  return state;
}

}  // namespace sitepath
