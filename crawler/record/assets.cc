#include "crawler/record/assets.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/sorted.h"
#include "base/wording.h"
#include "crawler/sign_out.h"

namespace sitepath {
namespace {

// A server that accepts any path can make `@import "a/x.css"` go on for ever, and branch.
constexpr size_t kMostImportedSheets = 1000;

}  // namespace

AssetId Assets::intern(std::string_view url) {
  const AssetId id(urls_.intern(url));
  if (id == assets_.size()) assets_.emplace_back();
  return id;
}

AssetId Assets::find(std::string_view url) const {
  const std::optional<uint32_t> id = urls_.find(url);
  return id ? AssetId(*id) : AssetId::none();
}

void Assets::add_page(UrlId page, const std::vector<AssetUse>& uses) {
  require_addressable(uses_.size() + uses.size());
  if (pages_.size() <= page) pages_.resize(page + 1);
  pages_[page] = {static_cast<uint32_t>(uses_.size()), static_cast<uint32_t>(uses.size())};
  for (const AssetUse& use : uses) {
    const AssetId asset = uses_.emplace_back(use_of(use)).asset;
    if (urls_[asset] != use.url) renaming_pages_.insert(page);
  }
}

void Assets::want_those_of(UrlId page) {
  for (const Use use : std::span(uses_).subspan(pages_[page].first, pages_[page].count))
    want(use, true);
}

AssetId Assets::want_status(std::string_view url) {
  const AssetId asset = intern(url);
  want({asset, false}, false);
  return asset;
}

void Assets::want(Use use, bool is_used) {
  // Most pages use the same few assets, and only the first use of each need be queued.
  const bool was_used = assets_[use.asset].is_used;
  assets_[use.asset].is_used = was_used || is_used;
  if (!was_used || !is_used || use.is_style_sheet) wanted_.push_back(use);
}

std::vector<Task> Assets::next_round() {
  std::vector<Task> tasks;
  // A round whose answers are all known gives no task, but may lead to another.
  while (tasks.empty() && !wanted_.empty()) {
    std::vector<Use> uses = std::exchange(wanted_, {});
    // A use as a style sheet comes first, since its answer serves the other uses too.
    const auto key = [](const Use& use) {
      return std::pair(uint32_t{use.asset}, !use.is_style_sheet);
    };
    std::ranges::sort(uses, {}, key);
    uses.erase(std::ranges::unique(uses, {}, &Use::asset).begin(), uses.end());
    std::ranges::sort(uses, [&](Use a, Use b) { return urls_[a.asset] < urls_[b.asset]; });
    for (const Use use : uses) {
      if (std::optional<Task> task = prepare(use)) tasks.push_back(std::move(*task));
    }
    ++rounds_;
  }
  return tasks;
}

std::optional<Task> Assets::prepare(Use use) {
  Asset& asset = assets_[use.asset];
  const std::string_view url = urls_[use.asset];
  const bool is_own = scope_.is_on_site_host(url);
  // The faults of another host's style sheet are not for this site's owner to mend.
  use.is_style_sheet = use.is_style_sheet && is_own;
  if (use.is_style_sheet ? asset.is_read : asset.is_asked) return std::nullopt;
  if (!use.is_style_sheet && take_answer_of_link(use)) return std::nullopt;
  if (!is_own && !options_.check_external) return std::nullopt;
  FetchProblem refusal = reason_not_to_ask(url);
  if (use.is_style_sheet && rounds_ > 0 && ++imported_sheets_ > kMostImportedSheets)
    refusal = {FetchProblem::kLimit, fmt::format("no more than {} imported style sheets are read",
                                                 with_commas(kMostImportedSheets))};
  if (!refusal.kind.empty()) {
    if (!asset.is_asked) asset.problem = std::move(refusal);
    return std::nullopt;
  }
  asset.is_asked = true;
  asset.is_read = use.is_style_sheet;
  return Task{use.is_style_sheet ? Task::Kind::kStyleSheet : Task::Kind::kAsset, std::string(url)};
}

FetchProblem Assets::reason_not_to_ask(std::string_view url) const {
  if (scope_.excludes(url)) return {FetchProblem::kNotFollowed, "--exclude leaves it out"};
  if (has_secrets_ && is_sign_out_address(url) && !scope_.must_follow(url))
    return {FetchProblem::kNotFollowed,
            "it may sign the crawl out; --follow fetches it all the same"};
  if (rounds_ > options_.redirects)
    return {FetchProblem::kLimit,
            fmt::format("more than {} or imports lead to it (limits.redirects)",
                        counted(options_.redirects, "redirect"))};
  return scope_.limit_passed_by(url);
}

bool Assets::take_answer_of_link(Use use) {
  const UrlId linked = known_.find(urls_[use.asset]);
  if (!linked.exists() || !known_.by_url[linked].is_admitted) return false;
  const VisitSummary& answer = known_.by_url[linked].answer;
  assets_[use.asset].is_asked = true;
  record({.task = {Task::Kind::kAsset, std::string(urls_[use.asset])},
          .status = answer.status,
          .content_type = std::string(known_.content_type_of(linked)),
          .location = answer.redirect.exists() ? std::string(known_.urls[answer.redirect]) : "",
          .problem = known_.problem_of(linked),
          .length = answer.length});
  return true;
}

void Assets::record(const Visit& visit) {
  Asset& asset = assets_[intern(visit.task.url)];
  asset.status = visit.status;
  asset.content_type = visit.content_type;
  asset.length = visit.length;
  asset.problem = visit.problem;
  asset.sheet = visit.style_sheet;
  asset.redirect =
      visit.location.empty() ? AssetId::none() : intern(scope_.canonical(visit.location));
  if (asset.redirect.exists())
    want({asset.redirect, visit.task.kind == Task::Kind::kStyleSheet}, false);
  for (const AssetUse& written : asset.sheet.assets) {
    const Use use = use_of(written);
    asset.uses.push_back(use.asset);
    assets_[use.asset].is_in_sheet = true;
    want(use, true);
  }
}

AssetId Assets::destination(AssetId asset) const {
  std::vector<AssetId> hops;
  for (; assets_[asset].redirect.exists(); asset = assets_[asset].redirect) {
    if (contains(hops, asset)) return AssetId::none();
    hops.push_back(asset);
  }
  return asset;
}

std::vector<CrawlNotes::Asset> Assets::rows() const {
  std::vector<CrawlNotes::Asset> rows;
  for (const AssetId id : ids()) {
    if (!assets_[id].is_used) continue;
    // Where the redirects loop, or leave the site unchecked, the asset's own answer is all there
    // is.
    const AssetId end = destination(id);
    const Asset& answer = assets_[end.exists() && assets_[end].is_asked ? end : id];
    const bool is_there = answer.status / 100 == 2;
    rows.push_back({std::string(urls_[id]),
                    answer.status == 0 ? std::nullopt : std::optional(answer.status),
                    is_there ? answer.content_type : "", is_there ? answer.length : std::nullopt});
  }
  std::ranges::sort(rows, {}, &CrawlNotes::Asset::url);
  return rows;
}

}  // namespace sitepath
