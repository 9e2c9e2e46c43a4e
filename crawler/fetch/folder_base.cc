#include "crawler/fetch/folder_base.h"

#include <algorithm>
#include <map>
#include <set>

#include "base/codec.h"
#include "base/compression.h"
#include "crawler/address_shape.h"
#include "crawler/fetch/folder_fetcher.h"
#include "crawler/fetch/sitemap.h"
#include "graph/url.h"
#include "html/parser_process.h"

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
  BaseFinder(const FolderFiles& folder, const CrawlOptions& options)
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
    if (!base.declared.empty() && mends_as_declared(effect_of(base.declared), at_home))
      return {base.declared, declared_by, base.declared};
    for (const std::set<std::string>* links : {&from_host_, &absolute_}) {
      const std::string guess = winner_of(votes_of(*links));
      if (!guess.empty() && mends_as_guessed(effect_of(guess), at_home))
        return {links == &from_host_ ? on_linked_host(guess) : guess, "links", base.declared};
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
    std::set<std::string> sources;  // The pages that have those links.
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
    std::vector<std::pair<uint64_t, std::string_view>> urls{{0, files_.roots()[0]}};
    for (const std::string& url : files_.pages()) urls.emplace_back(hash_bytes(url), url);
    std::sort(urls.begin() + 1, urls.end());
    ParserProcess parser(options_.parse);
    size_t bytes = 0;
    for (const auto& [hash, listed] : urls) {
      const std::string url = files_.name_of(std::string(listed));
      if (sampled_.contains(url)) continue;
      if (sampled_.size() == kMostSampledPages || bytes >= kMostSampledBytes) return;
      sampled_.insert(url);
      const std::optional<std::string> body = read(url, Request::Wanted::kPage);
      if (!body) continue;
      bytes += body->size();
      const PageToParse page{{url, "text/html"}, *body};
      if (const ParseResult result = parser.parse({&page, 1}).at(0); result.document)
        add_page(url.substr(kProbeBase.size()),
                 decode<Outline>(decompress(result.document->outline)));
    }
    is_sample_whole_ = true;
  }

  void add_page(const std::string& path, const Outline& outline) {
    std::vector<bool> is_linked(outline.targets.size());
    for (const Outline::Link& link : outline.links) is_linked.at(link.target) = true;
    for (size_t i = 0; i < is_linked.size(); ++i) {
      if (is_linked[i]) add_link(path, outline.targets[i]);
    }
    if (!outline.refresh.empty()) refreshes_.insert(add_link(path, outline.refresh));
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

  std::string add_link(const std::string& source, const std::string& url) {
    sources_[as_at_home(url)].insert(source);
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

  // The file to which a rule of `_redirects` sends a path under the base.
  std::optional<std::string> file_behind_redirect(const std::string& path) {
    files_.start({.url = std::string(kProbeBase) + path, .wanted = Request::Wanted::kStatus});
    const std::string location = files_.wait(0).at(0).location;
    const std::string_view directory = path_of(kProbeBase);
    if (!location.starts_with(directory)) return std::nullopt;
    const std::string target = location.substr(directory.size());
    if (!files_.has_file_for(target)) return std::nullopt;
    return files_.name_of(std::string(kProbeBase) + target).substr(kProbeBase.size());
  }

  Effect effect_of(std::string_view base) {
    Effect effect;
    const auto add = [&](const std::string& written, const std::string& url) {
      if (!url.starts_with(base)) return false;
      if (!files_.has_file_for(url.substr(base.size()))) {
        if (const std::optional<std::string> file = file_behind_redirect(url.substr(base.size())))
          effect.found.insert(*file);
        return false;
      }
      effect.found.insert(files_.name_of(std::string(kProbeBase) + url.substr(base.size()))
                              .substr(kProbeBase.size()));
      effect.refreshes += refreshes_.count(written);
      effect.sources.insert(sources_[written].begin(), sources_[written].end());
      return true;
    };
    for (const std::string& url : from_host_)
      effect.from_host +=
          add(url, std::string(origin_of(base)).append(path_and_query_of(url))) ? 1 : 0;
    for (const std::string& url : absolute_) {
      const bool is_twin =
          base != kDefaultBaseUrl && are_twin_origins(origin_of(url), origin_of(base));
      add(url, is_twin ? std::string(origin_of(base)).append(path_and_query_of(url)) : url);
    }
    return effect;
  }

  // How many files, the index aside, links lead to under one base but not under the other.
  size_t gained_files(const Effect& there, const Effect& here) const {
    return std::ranges::count_if(there.found, [&](const std::string& file) {
      return !file.empty() && !here.found.contains(file) && !relative_.contains(file);
    });
  }

  bool mends_as_declared(const Effect& there, const Effect& at_home) const {
    if (there.from_host != at_home.from_host) return there.from_host > at_home.from_host;
    return gained_files(there, at_home) > 0 || there.refreshes > at_home.refreshes;
  }

  // A dead link such as /old/a.html, or a link to another site's license.html, suggests a base too,
  // and taking it would hide the very fault that a check should find. So a base that nothing
  // declares needs links to two files at least, which are either the only way to those files or a
  // habit of most pages.
  bool mends_as_guessed(const Effect& there, const Effect& at_home) const {
    if (there.from_host < at_home.from_host || there.found.size() < 2) return false;
    const size_t gained = gained_files(there, at_home);
    const bool gains_most =
        gained > 0 && gained >= at_home.found.size() + relative_.size() - relative_.count("");
    // Pages outside the sample may reach a few files by relative links after all.
    if (gained >= 2 && (is_sample_whole_ || gains_most)) return true;
    return 2 * there.sources.size() > sampled_.size() &&
           (there.from_host > at_home.from_host || gains_most);
  }

  // Links that start with "/" show the base's directory but not its host. Whole addresses in that
  // same directory show the host, which matters if they are the only way to some file.
  std::string on_linked_host(const std::string& base) {
    Votes votes = votes_of(absolute_);
    std::erase_if(votes, [&](const auto& vote) { return path_of(vote.first) != path_of(base); });
    const std::string hosted = winner_of(votes);
    return !hosted.empty() && gained_files(effect_of(hosted), effect_of(base)) > 0 ? hosted : base;
  }

  FolderFetcher files_;
  const CrawlOptions& options_;
  std::set<std::string> relative_;   // The files that links relative to their page lead to.
  std::set<std::string> from_host_;  // Links that start with "/", as they are at http://localhost/.
  std::set<std::string> absolute_;
  std::set<std::string> refreshes_;
  std::map<std::string, std::set<std::string>> sources_;  // By link: the pages that have it.
  std::set<std::string> sampled_;
  bool is_sample_whole_ = false;
  Votes canonical_votes_;
};

}  // namespace

FolderBase infer_base_url(const FolderFiles& folder, const CrawlOptions& options) {
  return BaseFinder(folder, options).run();
}

}  // namespace sitepath
