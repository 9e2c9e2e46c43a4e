// The assets that a crawl's pages use, and their answers. They are asked for in rounds once the
// pages are done: first what the pages name, and then where those redirect and what their style
// sheets name. So each is asked for once, and not at all if a link has already led to it.
#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "base/interner.h"
#include "crawler/record/known_urls.h"
#include "graph/bit_set.h"
#include "graph/store/crawls.h"

namespace sitepath {

using AssetId = Id<struct AssetTag>;

struct Asset {
  bool is_used =
      false;  // A page or a style sheet loads it. The others are only hops or checked addresses.
  bool is_in_sheet = false;  // A style sheet loads it.
  bool is_asked = false;
  bool is_read = false;  // It was asked for as a style sheet.
  int status = 0;
  std::string content_type;
  std::optional<uint64_t> length;
  AssetId redirect = AssetId::none();
  FetchProblem
      problem;  // Also why it was not asked for, unless that is because it is outside the site.
  StyleSheet sheet;
  std::vector<AssetId> uses;  // Those of `sheet.assets`.
};

class Assets {
 public:
  // All of these must outlive it.
  Assets(const ScopeOptions& options, const Scope& scope, const KnownUrls& known, bool has_secrets)
      : options_(options), scope_(scope), known_(known), has_secrets_(has_secrets) {}

  // Notes what a page uses. Nothing is asked for until the page is known to be part of the site.
  void add_page(UrlId page, const std::vector<AssetUse>& uses);
  void want_those_of(UrlId page);
  // For another address whose status the audit needs, such as a canonical.
  AssetId want_status(std::string_view url);

  // The tasks for all that is wanted by now. There are none when all is done.
  std::vector<Task> next_round();
  void record(const Visit& visit);

  Ids<AssetId> ids() const { return Ids<AssetId>(assets_.size()); }
  const Asset& operator[](AssetId asset) const { return assets_[asset]; }
  std::string_view url(AssetId asset) const { return urls_[asset]; }
  AssetId find(std::string_view url) const;
  // `number` counts among the assets of the page's Outline.
  AssetId used_by(UrlId page, uint32_t number) const {
    return uses_[pages_[page].first + number].asset;
  }

  // Whether the crawl knows some asset of the page by another name than the page has for it.
  bool renames_those_of(UrlId page) const { return renaming_pages_.contains(page); }

  // Where its redirects end; none if they loop.
  AssetId destination(AssetId asset) const;

  // The rows of the view `assets`.
  std::vector<CrawlNotes::Asset> rows() const;

 private:
  struct Use {
    AssetId asset;
    bool is_style_sheet;
  };
  struct Stretch {
    uint32_t first = 0;
    uint32_t count = 0;
  };

  AssetId intern(std::string_view url);
  Use use_of(const AssetUse& use) {
    return {intern(scope_.canonical(use.url)), use.is_style_sheet};
  }
  void want(Use use, bool is_used);
  // Returns the task, unless the asset needs none or may not have one.
  std::optional<Task> prepare(Use use);
  FetchProblem reason_not_to_ask(std::string_view url) const;
  bool take_answer_of_link(Use use);

  const ScopeOptions& options_;
  const Scope& scope_;
  const KnownUrls& known_;
  bool has_secrets_;
  Interner urls_;
  std::deque<Asset> assets_;
  std::vector<Use> uses_;
  std::vector<Stretch> pages_;  // By UrlId: its stretch of `uses_`.
  BitSet<UrlId> renaming_pages_;
  std::vector<Use> wanted_;
  size_t rounds_ = 0;
  size_t imported_sheets_ = 0;
};

}  // namespace sitepath
