#include "crawler/inspect/reference_faults.h"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <unordered_map>

#include "base/allocator.h"
#include "base/unicode.h"
#include "base/wording.h"
#include "crawler/html/fragments.h"
#include "crawler/html/media_type.h"
#include "crawler/inspect/near_matches.h"
#include "graph/percent.h"
#include "graph/url.h"

namespace sitepath {
namespace {

std::vector<std::string_view> urls_of(const CrawlRecord& crawl, const std::vector<UrlId>& pages) {
  std::vector<std::string_view> urls;
  for (const UrlId page : pages) urls.emplace_back(crawl.findings.urls[page]);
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
  ReferenceJudge(const CrawlRecord& crawl, const std::vector<UrlId>& pages, FaultList& faults)
      : crawl_(crawl), pages_(pages), faults_(faults), is_plain_page_(crawl.findings.urls.size()) {}

  void judge_page(UrlId page) {
    const Findings& findings = crawl_.findings;
    const Answered& answer = findings.by_url[page].answer;
    const auto target_of = [&](const Reference& link) {
      return findings.targets.at(answer.first_target + link.target);
    };
    const auto is_as_written = [&](const Reference& reference) {
      return reference.is_link()
                 ? !findings.is_renamed_target.at(answer.first_target + reference.target)
                 : crawl_.options.assets && !crawl_.assets.renames_those_of(page);
    };
    // Reading the outline again is slow, and a fault in a footer would need that of every page.
    std::optional<Outline> outline;
    const auto written = [&](const Reference& reference) {
      if (is_as_written(reference))
        return std::string(reference.is_link()
                               ? findings.urls[target_of(reference)]
                               : crawl_.assets.url(crawl_.assets.used_by(page, reference.target)));
      if (!outline) outline = crawl_.documents.outline(answer.document);
      return reference.is_link() ? outline->targets.at(reference.target)
                                 : outline->assets.at(reference.target).url;
    };
    const Holder holder{findings.urls[page], written, findings.by_url[page].copy_of.exists()};
    const PageReferences references =
        in_scratch([&] { return crawl_.documents.references(answer.document); });
    for (const Reference& reference : references.list) {
      if (!is_worth_following(holder, reference)) continue;
      if (reference.is_link()) {
        const UrlId target = target_of(reference);
        // A page that is only named is asked for only inside the site.
        if (reference.kind != Reference::Kind::kNamedPage || findings.by_url[target].is_admitted)
          follow_link(holder, reference, target);
      } else {
        follow_asset(holder, reference, crawl_.assets.used_by(page, reference.target));
      }
    }
  }

  void judge_style_sheet(AssetId id) {
    const Asset& asset = crawl_.assets[id];
    if (asset.is_read && asset.status == 200 && asset.problem.kind == Problem::kLimit)
      faults_.doubt(
          kBrokenAsset,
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
           std::string_view detail) {
    const std::string target =
        reference.is_valid ? holder.written(reference) + reference.fragment : reference.fragment;
    if (holder.is_copy && (rule.severity != Severity::kError ||
                           without_anchor(target) == holder.url || faults_.has_target(target)))
      return;
    faults_.add(rule, {holder.url, reference.line, target}, detail);
  }

  // Adds the faults that need no request to be seen.
  bool is_worth_following(const Holder& holder, const Reference& reference) {
    if (!reference.is_valid)
      add(reference.is_link() ? kBrokenLink : kBrokenAsset, holder, reference,
          has_other_scheme(reference.fragment) ? "it names a file on the author's own disk"
                                               : "it is not a valid address");
    if (reference.is_insecure)
      add(kMixedContent, holder, reference, "it is loaded by http into what is served by https");
    return reference.is_valid && (reference.is_link() || crawl_.options.assets);
  }

  void follow_link(const Holder& holder, const Reference& link, UrlId target) {
    // Nearly all links lead straight to a page, and for those a bit is all that is kept.
    if (is_plain_page_[target]) return check_fragment(holder, link, target, "");
    auto known = link_verdicts_.find(target);
    if (known == link_verdicts_.end()) {
      Verdict verdict = judge_link(crawl_, target);
      if (verdict.kind == Verdict::Kind::kSound && verdict.page == target) {
        is_plain_page_[target] = true;
        return check_fragment(holder, link, target, "");
      }
      complete(kBrokenLink, crawl_.findings.urls[target], verdict);
      known = link_verdicts_.emplace(target, std::move(verdict)).first;
    }
    const Verdict& verdict = known->second;
    report(kBrokenLink, holder, link, crawl_.findings.urls[target], verdict);
    if (verdict.kind != Verdict::Kind::kSound) return;
    if (verdict.page.exists()) return check_fragment(holder, link, verdict.page, verdict.fragment);
    if (verdict.is_html && !wanted_id(link.fragment).empty()) faults_.doubt_fragment(verdict.end);
  }

  void follow_asset(const Holder& holder, const Reference& reference, AssetId asset) {
    // What the browser asked for because a style sheet names it is that sheet's to mend.
    if (reference.kind == Reference::Kind::kRequested && crawl_.assets[asset].is_in_sheet) return;
    const std::string_view url = crawl_.assets.url(asset);
    const auto [known, is_new] = asset_verdicts_.try_emplace(asset);
    Verdict& verdict = known->second;
    if (is_new) {
      verdict = judge_asset(crawl_, asset);
      complete(kBrokenAsset, url, verdict);
    }
    if (const std::string_view flaw = flaw_of_page_for(reference.kind, verdict); !flaw.empty())
      return add(kBrokenAsset, holder, reference, flaw);
    report(kBrokenAsset, holder, reference, url, verdict);
  }

  // Why an asset that answers with HTML is broken, or "". The type alone proves nothing of an image
  // or a script, since browsers go by their bytes, but they do refuse such a style sheet.
  std::string_view flaw_of_page_for(Reference::Kind kind, const Verdict& verdict) const {
    if (verdict.kind != Verdict::Kind::kSound || !verdict.is_html ||
        kind == Reference::Kind::kEmbedded || !crawl_.scope.is_on_site_host(verdict.end))
      return "";
    if (crawl_.not_found.is_page()) return "it answers with a page, as any unknown address does";
    if (verdict.redirects > 0) return "it redirects to a page";
    return kind == Reference::Kind::kStyleSheet
               ? "it is sent as HTML, which browsers refuse for a style sheet"
               : "";
  }

  // What is done once for an address: it is counted if it is in doubt, and gets a suggestion if it
  // is missing.
  void complete(const AuditRule& rule, std::string_view url, Verdict& verdict) {
    using enum Verdict::Kind;
    if (verdict.kind == kOutside || verdict.kind == kUnknown)
      return faults_.doubt_address(rule, url, verdict);
    if (!verdict.is_missing || !crawl_.scope.is_on_site_host(url)) return;
    NearMatches& known = rule.name == kBrokenLink.name ? near_pages() : near_assets();
    if (const std::string_view meant = known.url_near(url); !meant.empty() && meant != url)
      verdict.detail += fmt::format("; did you mean {}?", path_and_query_of(meant));
  }

  void report(const AuditRule& if_broken, const Holder& holder, const Reference& reference,
              std::string_view url, const Verdict& verdict) {
    switch (verdict.kind) {
      case Verdict::Kind::kBroken:
        return add(if_broken, holder, reference, verdict.detail);
      case Verdict::Kind::kNotFoundPage:
        return add(kSoft404, holder, reference, verdict.detail);
      case Verdict::Kind::kUnverified:
        return add(kUnverifiedLink, holder, reference, verdict.detail);
      case Verdict::Kind::kOutsideBase:
        return add(kOutsideBase, holder, reference, verdict.detail);
      default:
        break;
    }
    // How another site forwards its own addresses is that site's affair.
    if (verdict.redirects > 1 &&
        (crawl_.scope.is_on_site_host(url) || crawl_.scope.is_on_site_host(verdict.end)))
      add(kRedirectChain, holder, reference,
          fmt::format("{} lead to {}", counted(verdict.redirects, "redirect"), verdict.end));
  }

  // A link's fragment is carried through redirects, unless one of them names its own.
  void check_fragment(const Holder& holder, const Reference& link, UrlId page,
                      std::string_view of_redirect) {
    const std::string_view id = wanted_id(of_redirect.empty() ? link.fragment : of_redirect);
    if (id.empty()) return;
    const uint32_t document = crawl_.findings.by_url[page].answer.document;
    auto ids = ids_.find(page);
    if (ids == ids_.end()) ids = ids_.emplace(page, IdSet(crawl_.documents.ids(document))).first;
    if (ids->second.has(id)) return;
    if (!crawl_.findings.was_read_whole(page))
      return faults_.doubt_fragment(crawl_.findings.urls[page]);
    const auto [known, is_new] = meant_ids_.try_emplace({page, std::string(id)});
    if (is_new) known->second = near_pages().id_near(id, crawl_.documents.ids(document));
    const std::string_view end = crawl_.findings.urls[page];
    const bool was_redirected = crawl_.scope.canonical(holder.written(link)) != end;
    add(kBrokenFragment, holder, link,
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
  FaultList& faults_;
  std::vector<bool> is_plain_page_;  // By UrlId: it is known to be a sound page, with no redirect.
  std::unordered_map<uint32_t, Verdict> link_verdicts_;
  std::unordered_map<uint32_t, Verdict> asset_verdicts_;
  std::unordered_map<uint32_t, IdSet> ids_;  // Of the pages whose fragments have been asked for.
  std::map<std::pair<uint32_t, std::string>, std::string> meant_ids_;  // By page and missing id.
  std::optional<NearMatches> near_pages_;
  std::optional<NearMatches> near_assets_;
};

}  // namespace

void add_reference_faults(const CrawlRecord& crawl, const std::vector<UrlId>& pages,
                          const std::vector<UrlId>& copies, FaultList& faults) {
  ReferenceJudge judge(crawl, pages, faults);
  for (const UrlId page : pages) judge.judge_page(page);
  for (const AssetId asset : crawl.assets.ids()) judge.judge_style_sheet(asset);
  for (const UrlId copy : copies) judge.judge_page(copy);
}

}  // namespace sitepath
