#include "crawler/folder_base.h"

#include <algorithm>
#include <map>
#include <set>

#include "base/codec.h"
#include "base/compression.h"
#include "crawler/fetch/folder_fetcher.h"
#include "crawler/html/parser_process.h"
#include "crawler/sitemap.h"
#include "graph/url.h"

namespace sitepath {
namespace {

constexpr size_t kMostSampledPages = 60;
constexpr size_t kMostSampledBytes = 2'000'000;
constexpr size_t kMostSuggestingUrls = 300;
constexpr size_t kMostDirectoriesInBase = 4;

// The pages are read at a host that no site has and in a directory of their own. So a link that is
// relative to its page can be told from one that is relative to the host, and from an absolute one.
constexpr std::string_view kProbeOrigin = "http://folder.invalid";
constexpr std::string_view kProbeBase = "http://folder.invalid/folder/";

using Votes = std::map<std::string, size_t>;

// The base with the most votes, and the shortest of those.
std::string winner_of(const Votes& votes) {
  const auto best = std::max_element(votes.begin(), votes.end(), [](const auto& a, const auto& b) {
    return std::pair(a.second, b.first.size()) < std::pair(b.second, a.first.size());
  });
  return best == votes.end() ? "" : best->first;
}

class BaseFinder {
 public:
  BaseFinder(const std::string& folder, const CrawlOptions& options)
      : files_(folder, std::string(kProbeBase)), options_(options) {}

  FolderBase run() {
    read_sample();
    FolderBase base{.declared = winner_of(canonical_votes_)};
    std::string declared_by = "canonical links";
    if (base.declared.empty()) {
      base.declared = winner_of(sitemap_votes());
      declared_by = "sitemap's addresses";
    }
    const Effect at_home = effect_of(kDefaultBaseUrl);
    if (!base.declared.empty() && mends(effect_of(base.declared), at_home, true))
      return {base.declared, declared_by, base.declared};
    for (const std::set<std::string>* links : {&from_host_, &absolute_}) {
      const std::string guess = winner_of(votes_of(*links));
      if (!guess.empty() && mends(effect_of(guess), at_home, false))
        return {guess, "links", base.declared};
    }
    return base;
  }

 private:
  // What a base does for the links of the sample.
  struct Effect {
    std::set<std::string>
        found;             // The files that links which are not relative to their page lead to.
    size_t from_host = 0;  // How many of those links start with "/".
    size_t refreshes = 0;
  };

  std::optional<std::string> read(const std::string& url, Request::Wanted wanted) {
    files_.start({.url = url,
                  .wanted = wanted,
                  .most_bytes = wanted == Request::Wanted::kFile ? kSitemapBytes
                                                                 : options_.fetch.body_bytes});
    Response response = std::move(files_.wait(0).at(0));
    return response.failure == Response::Failure::kNone ? std::move(response.body) : std::nullopt;
  }

  // The roots come first, and then pages from all over the folder.
  void read_sample() {
    std::vector<std::string> urls = files_.pages();
    std::sort(urls.begin(), urls.end(), [](const std::string& a, const std::string& b) {
      return hash_bytes(a) < hash_bytes(b);
    });
    urls.insert(urls.begin(), files_.roots()[0]);
    ParserProcess parser(options_.parse);
    size_t bytes = 0;
    for (size_t i = 0; i < std::min(urls.size(), kMostSampledPages) && bytes < kMostSampledBytes;
         ++i) {
      const std::string url = files_.name_of(urls[i]);
      const std::optional<std::string> body = read(url, Request::Wanted::kPage);
      if (!body) continue;
      bytes += body->size();
      if (const ParseResult result = parser.parse({url, "text/html"}, *body); result.document)
        add_page(url.substr(kProbeBase.size()),
                 decode<Outline>(decompress(result.document->outline)));
    }
  }

  void add_page(const std::string& path, const Outline& outline) {
    std::vector<bool> is_linked(outline.targets.size());
    for (const Outline::Link& link : outline.links) is_linked.at(link.target) = true;
    for (size_t i = 0; i < is_linked.size(); ++i) {
      if (is_linked[i]) add_link(outline.targets[i]);
    }
    if (!outline.refresh.empty()) refreshes_.insert(add_link(outline.refresh));
    // A canonical link is evidence only where it ends in its own page's path.
    const std::string canonical = as_at_home(outline.canonical);
    for (const std::string& spelling : {path, path + "index.html", path.substr(0, path.rfind('.')),
                                        path.substr(0, path.size() - 1)}) {
      if (!canonical.ends_with("/" + spelling) || outline.canonical.starts_with(kProbeBase) ||
          (spelling.empty() && !path.empty()))
        continue;
      const std::string base = canonical.substr(0, canonical.size() - spelling.size());
      if (!origin_of(base).empty() && base.size() > origin_of(base).size())
        ++canonical_votes_[base];
      break;
    }
  }

  static std::string as_at_home(const std::string& url) {
    return origin_of(url) == kProbeOrigin
               ? std::string(origin_of(kDefaultBaseUrl)).append(path_and_query_of(url))
               : url;
  }

  std::string add_link(const std::string& url) {
    if (url.starts_with(kProbeBase))
      relative_.insert(files_.name_of(url).substr(kProbeBase.size()));
    if (!url.starts_with(kProbeBase))
      (origin_of(url) == kProbeOrigin ? from_host_ : absolute_).insert(as_at_home(url));
    return as_at_home(url);
  }

  Votes sitemap_votes() {
    const std::string url = std::string(kProbeBase) + "sitemap.xml";
    const std::optional<std::string> body = read(url, Request::Wanted::kFile);
    if (!body) return {};
    const Sitemap sitemap = parse_sitemap(*body, std::string(kDefaultBaseUrl) + "sitemap.xml");
    std::set<std::string> urls(sitemap.pages.begin(), sitemap.pages.end());
    urls.insert(sitemap.sitemaps.begin(), sitemap.sitemaps.end());
    return votes_of(urls);
  }

  // Any address that ends in "/" would suggest itself as the base, with the folder's index as its
  // file. That says nothing, so only longer paths vote.
  Votes votes_of(const std::set<std::string>& urls) const {
    Votes votes;
    const size_t stride = urls.size() / kMostSuggestingUrls + 1;
    size_t count = 0;
    for (const std::string& url : urls) {
      if (count++ % stride != 0) continue;
      size_t slash = origin_of(url).size();
      for (size_t depth = 0;
           depth <= kMostDirectoriesInBase && slash + 1 < std::min(url.size(), url.find('?'));
           ++depth) {
        if (files_.has_file_for(url.substr(slash + 1))) ++votes[url.substr(0, slash + 1)];
        slash = std::min(url.find('/', slash + 1), url.size());
      }
    }
    return votes;
  }

  Effect effect_of(std::string_view base) {
    Effect effect;
    const auto add = [&](const std::string& written, const std::string& url) {
      if (!url.starts_with(base) || !files_.has_file_for(url.substr(base.size()))) return false;
      effect.found.insert(files_.name_of(std::string(kProbeBase) + url.substr(base.size()))
                              .substr(kProbeBase.size()));
      effect.refreshes += refreshes_.count(written);
      return true;
    };
    for (const std::string& url : from_host_)
      effect.from_host +=
          add(url, std::string(origin_of(base)).append(path_and_query_of(url))) ? 1 : 0;
    for (const std::string& url : absolute_) add(url, url);
    return effect;
  }

  // A page may well link to its own site, or to another version of it, by a whole address. So a
  // base that nothing declares must mend most of the links, where a declared one need mend only
  // some.
  bool mends(const Effect& there, const Effect& at_home, bool is_declared) const {
    if (there.from_host != at_home.from_host) return there.from_host > at_home.from_host;
    size_t only_there = 0;
    for (const std::string& file : there.found) {
      if (!file.empty() && !at_home.found.contains(file) && !relative_.contains(file)) ++only_there;
    }
    if (is_declared) return only_there > 0 || there.refreshes > at_home.refreshes;
    return only_there > 0 &&
           only_there >= at_home.found.size() + relative_.size() - relative_.count("");
  }

  FolderFetcher files_;
  const CrawlOptions& options_;
  std::set<std::string> relative_;   // The files that links relative to their page lead to.
  std::set<std::string> from_host_;  // Links that start with "/", as they are at http://localhost/.
  std::set<std::string> absolute_;
  std::set<std::string> refreshes_;
  Votes canonical_votes_;
};

}  // namespace

FolderBase infer_base_url(const std::string& folder, const CrawlOptions& options) {
  return BaseFinder(folder, options).run();
}

}  // namespace sitepath
