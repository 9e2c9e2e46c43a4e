#include "crawler/inspect/verdicts.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/ascii.h"
#include "base/sorted.h"
#include "crawler/explore/address_shape.h"
#include "crawler/fetch/bot_walls.h"
#include "crawler/fetch/scheduler.h"
#include "crawler/html/media_type.h"
#include "graph/url.h"

namespace sitepath {
namespace {

using VerdictKind = Verdict::Kind;

// The answer at the end of an address's redirects.
struct LastAnswer {
  std::string_view first_url;
  bool is_asked;
  int status;
  const Problem& problem;
};

bool looks_like_sign_in(std::string_view url) {
  const std::string address = to_lower(url.substr(0, url.find('?')));
  return std::ranges::any_of(tokens(address, "/.:"), [](std::string_view word) {
    return contains(
        std::array{"login", "log-in", "signin", "sign-in", "sign_in", "servicelogin", "authwall"},
        word);
  });
}

bool misses_base(const CrawlRecord& crawl, std::string_view url) {
  const std::string& base = crawl.listing.folder.base_url;
  return !base.empty() && origin_of(url) == origin_of(base) && !url.starts_with(base);
}

// Sets the kind and the detail, given the redirects.
void judge_answer(const CrawlRecord& crawl, const LastAnswer& answer, Verdict& verdict) {
  const bool is_foreign = !crawl.scope.is_on_site_host(verdict.end);
  const Problem& problem = answer.problem;
  const auto conclude = [&](VerdictKind kind, const std::string& clause) {
    verdict.kind = kind;
    verdict.detail = verdict.redirects == 0
                         ? clause
                         : fmt::format("it redirects to {}, and there {}", verdict.end, clause);
  };
  const std::string answers = fmt::format("it answers {}", answer.status);
  // The scheduler gives up on a host that keeps asking it to wait, and says so with the status.
  const bool was_told_to_wait = problem.detail.starts_with(std::string(kHostGivenUp) + "status");
  // A host redirects "/project" to "/project/".
  if (std::string(without_parameters(verdict.end)) + "/" == crawl.listing.folder.base_url) return;
  if (misses_base(crawl, verdict.end)) {
    conclude(VerdictKind::kOutsideBase,
             fmt::format("it is not under {}, where the folder is served",
                         path_of(crawl.listing.folder.base_url)));
  } else if (is_foreign && turns_robots_away(answer.status)) {
    conclude(VerdictKind::kUnverified, answers + " to a robot");
  } else if (is_foreign && answer.is_asked &&
             (was_told_to_wait || problem.kind == Problem::kRobots)) {
    conclude(VerdictKind::kUnverified, problem.detail);
  } else if (answer.status == 429) {
    conclude(VerdictKind::kBroken,
             answers + ", so the crawl may be too fast for the site (--delay)");
  } else if (answer.status >= 400) {
    verdict.is_missing = answer.status == 404 || answer.status == 410;
    const bool lacks_file = answer.status == 404 && crawl.options.is_folder && !is_foreign;
    conclude(VerdictKind::kBroken, problem.kind == Problem::kNoContent ? problem.detail
                                   : lacks_file ? "the folder has no such file (404)"
                                                : answers);
  } else if (problem.kind == Problem::kError && !was_told_to_wait) {
    conclude(VerdictKind::kBroken, std::string(kRequestFailed) + problem.detail);
  } else if (answer.status == 0) {
    conclude(problem.kind.empty() ? VerdictKind::kOutside : VerdictKind::kUnknown, problem.detail);
  } else if (is_foreign && looks_like_sign_in(verdict.end) &&
             !looks_like_sign_in(answer.first_url)) {
    conclude(VerdictKind::kUnverified, "it asks visitors to log in");
  }
}

Verdict endless_redirects() {
  return {.kind = VerdictKind::kBroken, .detail = "its redirects go round in a loop"};
}

}  // namespace

Verdict judge_link(const CrawlRecord& crawl, UrlId url) {
  const Findings& findings = crawl.findings;
  // An address that was not followed may have been asked for with the assets.
  if (const AssetId checked = findings.by_url[url].is_admitted
                                  ? AssetId::none()
                                  : crawl.assets.find(findings.urls[url]);
      checked.exists() && crawl.assets[checked].is_asked)
    return judge_asset(crawl, checked);
  UrlId end = findings.destination(url);
  if (!end.exists()) return endless_redirects();
  Verdict verdict;
  for (UrlId hop = url; hop != end; hop = findings.by_url[hop].answer.redirect) {
    verdict.redirects += findings.is_redirected(hop, crawl.options.is_folder) ? 1 : 0;
    if (const auto named = findings.redirect_fragments.find(hop);
        named != findings.redirect_fragments.end())
      verdict.fragment = named->second;
  }
  if (findings.by_url[end].stands_for.exists()) end = findings.by_url[end].stands_for;
  verdict.end = findings.urls[end];
  const Finding& finding = findings.by_url[end];
  if (!finding.is_admitted) {
    const auto refusal = findings.refusals.find(end);
    judge_answer(crawl,
                 {findings.urls[url], false, 0,
                  refusal == findings.refusals.end() ? Problem() : refusal->second},
                 verdict);
    return verdict;
  }
  judge_answer(crawl, {findings.urls[url], true, finding.answer.status, findings.problem_of(end)},
               verdict);
  verdict.is_html = is_html_type(findings.content_type_of(end));
  if (findings.is_page(end)) verdict.page = end;
  if (crawl.not_found.is_shown_for(url, end)) {
    verdict.kind = VerdictKind::kNotFoundPage;
    verdict.is_missing = true;
    verdict.detail =
        end == url ? "it answers 200, but with the page that the site shows for any unknown address"
                   : fmt::format("it redirects to {}, as any unknown address does", verdict.end);
  }
  return verdict;
}

Verdict judge_asset(const CrawlRecord& crawl, AssetId asset) {
  const Assets& assets = crawl.assets;
  const AssetId end = assets.destination(asset);
  if (!end.exists()) return endless_redirects();
  const Asset& answer = assets[end];
  Verdict verdict{.end = assets.url(end), .is_html = is_html_type(answer.content_type)};
  for (AssetId hop = asset; hop != end; hop = assets[hop].redirect) {
    const bool is_implied =
        crawl.options.is_folder &&
        is_implied_by_static_host(assets.url(hop), assets.url(assets[hop].redirect));
    verdict.redirects += is_implied ? 0 : 1;
  }
  judge_answer(crawl, {assets.url(asset), answer.is_asked, answer.status, answer.problem}, verdict);
  return verdict;
}

}  // namespace sitepath
