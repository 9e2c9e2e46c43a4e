// The rules about links, fragments and assets, in the real pages and the style sheets. Each address
// is judged once. A page's references are read from the store, and its outline only if one of them
// is at fault.
#include <fmt/core.h>

#include <functional>
#include <unordered_map>

#include "audit/finding_list.h"
#include "audit/inspect.h"
#include "audit/near_matches.h"
#include "base/unicode.h"
#include "base/wording.h"
#include "graph/percent.h"
#include "graph/url.h"
#include "html/fragments.h"
#include "html/parse/media_type.h"

namespace sitepath {
namespace {

std::vector<std::string_view> urls_of(const CrawlRecord& crawl, const std::vector<UrlId>& pages) {
  std::vector<std::string_view> urls;
  for (const UrlId page : pages) urls.emplace_back(crawl.known.urls[page]);
  return urls;
}

std::vector<std::string_view> urls_of_sound_assets(const Assets& assets) {
  std::vector<std::string_view> urls;
  for (const AssetId asset : assets.ids()) {
    if (assets[asset].is_used && assets[asset].status == 200 &&
        !is_html_type(assets[asset].content_type))
      urls.emplace_back(assets.url(asset));
  }
  return urls;
}

class ReferenceJudge {
 public:
  ReferenceJudge(const CrawlRecord& crawl, const std::vector<UrlId>& pages, FindingList& findings)
      : crawl_(crawl),
        pages_(pages),
        findings_(findings),
        is_plain_page_(crawl.known.urls.size()) {}

  void judge_page(UrlId page) {
    const KnownUrls& known = crawl_.known;
    const VisitSummary& answer = known.by_url[page].answer;
    const auto target_of = [&](const Reference& link) {
      return crawl_.targets.at(page, link.target);
    };
    const auto is_as_written = [&](const Reference& reference) {
      return reference.is_link() ? !crawl_.targets.is_renamed(page, reference.target)
                                 : crawl_.options.assets && !crawl_.assets.renames_those_of(page);
    };
    // Reading the outline again is slow, and a fault in a footer would need that of every page.
    std::optional<Outline> outline;
    const auto written = [&](const Reference& reference) {
      if (is_as_written(reference))
        return std::string(reference.is_link()
                               ? known.urls[target_of(reference)]
                               : crawl_.assets.url(crawl_.assets.used_by(page, reference.target)));
      if (!outline) outline = crawl_.documents.outline(answer.document);
      return reference.is_link() ? outline->targets.at(reference.target)
                                 : outline->assets.at(reference.target).url;
    };
    const Holder holder{known.urls[page], written, known.by_url[page].copy_of.exists()};
    const PageReferences references = crawl_.documents.references(answer.document);
    for (const Reference& reference : references.list) {
      if (!is_worth_following(holder, reference)) continue;
      if (reference.is_link()) {
        const UrlId target = target_of(reference);
        // A page that is only named is asked for only inside the site.
        if (reference.kind != Reference::Kind::kNamedPage || known.by_url[target].is_admitted)
          follow_link(holder, reference, target);
      } else {
        follow_asset(holder, reference, crawl_.assets.used_by(page, reference.target));
      }
    }
  }

  void judge_style_sheet(AssetId id) {
    const Asset& asset = crawl_.assets[id];
    if (asset.is_read && asset.status == 200 && asset.problem.kind == FetchProblem::kLimit)
      findings_.doubt(
          "broken-asset"_rule,
          fmt::format("what {} refers to, since {}", crawl_.assets.url(id), asset.problem.detail),
          false);
    const Holder holder{crawl_.assets.url(id), [&](const Reference& reference) {
                          return asset.sheet.assets.at(reference.target).url;
                        }};
    for (const Reference& reference : asset.sheet.references) {
      if (is_worth_following(holder, reference))
        follow_asset(holder, reference, asset.uses.at(reference.target));
    }
  }

 private:
  // A page or a style sheet.
  struct Holder {
    std::string_view url;
    // The URL of a valid reference as the holder has it, before the crawl gave it its own name.
    std::function<std::string(const Reference&)> written;
    bool is_copy = false;
  };

  void add(const AuditRule& rule, const Holder& holder, const Reference& reference,
           std::string_view detail, bool had_no_answer = false) {
    const std::string target =
        reference.is_valid ? holder.written(reference) + reference.fragment : reference.fragment;
    if (holder.is_copy && (rule.severity != Severity::kError ||
                           without_anchor(target) == holder.url || findings_.has_target(target)))
      return;
    findings_.add(rule, {holder.url, reference.line, target}, detail, had_no_answer);
  }

  // Adds the findings that need no request to be seen.
  bool is_worth_following(const Holder& holder, const Reference& reference) {
    if (!reference.is_valid)
      add(reference.is_link() ? "broken-link"_rule : "broken-asset"_rule, holder, reference,
          has_other_scheme(reference.fragment) ? "it names a file on the author's own disk"
                                               : "it is not a valid address");
    if (reference.is_insecure)
      add("mixed-content"_rule, holder, reference,
          "it is loaded by http into what is served by https");
    return reference.is_valid && (reference.is_link() || crawl_.options.assets);
  }

  void follow_link(const Holder& holder, const Reference& link, UrlId target) {
    // Nearly all links lead straight to a page, and for those a bit is all that is kept.
    if (is_plain_page_[target]) return check_fragment(holder, link, target, "");
    auto known = link_states_.find(target);
    if (known == link_states_.end()) {
      TargetState state = judge_link(crawl_, target);
      if (state.kind == TargetState::Kind::kSound && state.page == target) {
        is_plain_page_[target] = true;
        return check_fragment(holder, link, target, "");
      }
      complete("broken-link"_rule, crawl_.known.urls[target], state);
      known = link_states_.emplace(target, std::move(state)).first;
    }
    const TargetState& state = known->second;
    report("broken-link"_rule, holder, link, crawl_.known.urls[target], state);
    if (state.kind != TargetState::Kind::kSound) return;
    if (state.page.exists()) return check_fragment(holder, link, state.page, state.fragment);
    if (state.is_html && !wanted_id(link.fragment).empty()) findings_.doubt_fragment(state.end);
  }

  void follow_asset(const Holder& holder, const Reference& reference, AssetId asset) {
    // What the browser asked for because a style sheet names it is that sheet's to mend.
    if (reference.kind == Reference::Kind::kRequested && crawl_.assets[asset].is_in_sheet) return;
    const std::string_view url = crawl_.assets.url(asset);
    const auto [known, is_new] = asset_states_.try_emplace(asset);
    TargetState& state = known->second;
    if (is_new) {
      state = judge_asset(crawl_, asset);
      complete("broken-asset"_rule, url, state);
    }
    if (const std::string_view flaw = flaw_of_page_for(reference.kind, state); !flaw.empty())
      return add("broken-asset"_rule, holder, reference, flaw);
    report("broken-asset"_rule, holder, reference, url, state);
  }

  // Why an asset that answers with HTML is broken, or "". The type alone proves nothing of an image
  // or a script, since browsers go by their bytes, but they do refuse such a style sheet.
  std::string_view flaw_of_page_for(Reference::Kind kind, const TargetState& state) const {
    if (state.kind != TargetState::Kind::kSound || !state.is_html ||
        kind == Reference::Kind::kEmbedded || !crawl_.scope.is_on_site_host(state.end))
      return "";
    if (crawl_.not_found.is_page()) return "it answers with a page, as any unknown address does";
    if (state.redirects > 0) return "it redirects to a page";
    return kind == Reference::Kind::kStyleSheet
               ? "it is sent as HTML, which browsers refuse for a style sheet"
               : "";
  }

  // What is done once for an address: it is counted if it is in doubt, and gets a suggestion if it
  // is missing.
  void complete(const AuditRule& rule, std::string_view url, TargetState& state) {
    using enum TargetState::Kind;
    if (state.kind == kOutside || state.kind == kUnknown)
      return findings_.doubt_address(rule, url, state);
    if (!state.is_missing || !crawl_.scope.is_on_site_host(url)) return;
    NearMatches& known = rule.name == "broken-link"_rule.name ? near_pages() : near_assets();
    if (const std::string_view meant = known.url_near(url); !meant.empty() && meant != url)
      state.detail += fmt::format("; did you mean {}?", path_and_query_of(meant));
  }

  void report(const AuditRule& if_broken, const Holder& holder, const Reference& reference,
              std::string_view url, const TargetState& state) {
    switch (state.kind) {
      case TargetState::Kind::kBroken:
        return add(if_broken, holder, reference, state.detail, state.is_silent);
      case TargetState::Kind::kNotFoundPage:
        return add("soft-404"_rule, holder, reference, state.detail);
      case TargetState::Kind::kUnverified:
        return add("unverified-link"_rule, holder, reference, state.detail);
      case TargetState::Kind::kOutsideBase:
        return add("outside-base"_rule, holder, reference, state.detail);
      default:
        break;
    }
    // How another site forwards its own addresses is that site's affair.
    if (state.redirects > 1 &&
        (crawl_.scope.is_on_site_host(url) || crawl_.scope.is_on_site_host(state.end)))
      add("redirect-chain"_rule, holder, reference,
          fmt::format("{} lead to {}", counted(state.redirects, "redirect"), state.end));
  }

  // A link's fragment is carried through redirects, unless one of them names its own.
  void check_fragment(const Holder& holder, const Reference& link, UrlId page,
                      std::string_view of_redirect) {
    const std::string_view id = wanted_id(of_redirect.empty() ? link.fragment : of_redirect);
    if (id.empty()) return;
    const uint32_t document = crawl_.known.by_url[page].answer.document;
    auto ids = ids_.find(page);
    if (ids == ids_.end()) ids = ids_.emplace(page, IdSet(crawl_.documents.ids(document))).first;
    if (ids->second.has(id)) return;
    if (!crawl_.known.was_read_whole(page))
      return findings_.doubt_fragment(crawl_.known.urls[page]);
    const auto [known, is_new] = meant_ids_.try_emplace({page, std::string(id)});
    if (is_new) known->second = near_pages().id_near(id, crawl_.documents.ids(document));
    const std::string_view end = crawl_.known.urls[page];
    const bool was_redirected = crawl_.scope.canonical(holder.written(link)) != end;
    add("broken-fragment"_rule, holder, link,
        fmt::format("{} has no id '{}'{}",
                    was_redirected ? fmt::format("it leads to {}, which", end) : "the page",
                    printable(percent_decode(id)),
                    known->second.empty() ? "" : "; did you mean #" + known->second + "?"));
  }

  NearMatches& near_pages() {
    if (!near_pages_) near_pages_.emplace(urls_of(crawl_, pages_));
    return *near_pages_;
  }
  NearMatches& near_assets() {
    if (!near_assets_) near_assets_.emplace(urls_of_sound_assets(crawl_.assets));
    return *near_assets_;
  }

  const CrawlRecord& crawl_;
  const std::vector<UrlId>& pages_;
  FindingList& findings_;
  std::vector<bool> is_plain_page_;  // By UrlId: it is known to be a sound page, with no redirect.
  std::unordered_map<uint32_t, TargetState> link_states_;
  std::unordered_map<uint32_t, TargetState> asset_states_;
  std::unordered_map<uint32_t, IdSet> ids_;  // Of the pages whose fragments have been asked for.
  std::map<std::pair<uint32_t, std::string>, std::string> meant_ids_;  // By page and missing id.
  std::optional<NearMatches> near_pages_;
  std::optional<NearMatches> near_assets_;
};

void doubt_soft_404s(const InspectedCrawl& crawl, FindingList& findings) {
  const NotFoundPage& not_found = crawl.not_found;
  if (!not_found.doubt().empty()) findings.doubt("soft-404"_rule, not_found.doubt(), true);
  if (!not_found.partial_doubt().empty())
    findings.doubt("soft-404"_rule, not_found.partial_doubt(), false);
  for (const UrlId page : crawl.pages) {
    if (not_found.resembles(page))
      findings.doubt_address(
          "soft-404"_rule, crawl.known.urls[page],
          {.kind = TargetState::Kind::kUnknown,
           .detail = "it has the title of the page for unknown addresses, but other words"});
  }
}

}  // namespace

void find_bad_references(const InspectedCrawl& crawl, FindingList& findings) {
  if (!crawl.options.assets)
    findings.doubt("broken-asset"_rule, "the crawl was made with --no-assets", true);
  doubt_soft_404s(crawl, findings);

  ReferenceJudge judge(crawl, crawl.pages, findings);
  for (const UrlId page : crawl.pages) judge.judge_page(page);
  for (const AssetId asset : crawl.assets.ids()) judge.judge_style_sheet(asset);
  // A copy may lie in another directory than its original, where a relative address leads
  // elsewhere. So the copies are judged too, for the errors that no page has.
  for (const UrlId copy : crawl.copies) judge.judge_page(copy);
}

}  // namespace sitepath
