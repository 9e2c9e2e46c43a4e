#include "pipeline/crawl_source.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "base/ascii.h"
#include "base/error.h"
#include "crawler/fetch/folder_base.h"
#include "crawler/fetch/folder_fetcher.h"
#include "crawler/fetch/http_fetcher.h"
#include "crawler/fetch/mixed_fetcher.h"
#include "crawler/fetch/warc_fetcher.h"
#include "graph/percent.h"
#include "graph/url.h"

namespace sitepath {
namespace {

namespace fs = std::filesystem;

Url parse_start(const std::string& start) {
  if (std::optional<Url> url = parse_url(start)) return std::move(*url);
  const std::string shown =
      start.find('@') == std::string::npos ? start : "..." + start.substr(start.rfind('@'));
  if (!origin_of(start).empty()) throw InputError("'{}' is not a valid http or https URL", shown);
  throw InputError("there is no folder or file '{}'; a URL starts with https:// or http://", shown);
}

CrawlSource open_web(const Job& job) {
  CrawlSource source{.options = job.crawl};
  CrawlOptions& options = source.options;
  for (std::string& start : options.scope.start) {
    const Url url = parse_start(start);
    if (!url.username.empty() || !url.password.empty())
      options.credentials.user_and_password = percent_decode(url.username + ":" + url.password);
    start = url.page().append(options.parse.render.is_on ? route_of(url.fragment) : "");
    options.fetch.own_origins.emplace_back(origin_of(start));
  }
  source.description = join(options.scope.start, " ");
  source.fetcher = make_http_fetcher(options.fetch, options.credentials);
  return source;
}

CrawlSource stored_source(const Job& job, std::unique_ptr<StoredFetcher> fetcher) {
  if (!job.cluster.url.empty())
    throw InputError("--cluster is for live sites, not for folders and archives");
  CrawlSource source{.description = join(job.crawl.scope.start, " "),
                     .options = job.crawl,
                     .inventory = {.pages = fetcher->pages(),
                                   .name_of = [stored = fetcher.get()](std::string url) {
                                     return stored->name_of(std::move(url));
                                   }}};
  for (const std::string& warning : fetcher->warnings())
    source.gaps.push_back({CoverageGap::kSource, warning});
  source.options.scope.start = fetcher->roots();
  source.fetcher = std::move(fetcher);
  return source;
}

// A single HTML file is the start page of its folder.
CrawlSource open_folder(const Job& job, const fs::path& path) {
  const bool is_folder = fs::is_directory(path);
  const std::string folder = is_folder ? path : fs::absolute(path).parent_path();
  FolderFiles files(folder);
  const FolderBase chosen =
      job.base_url ? FolderBase{*job.base_url} : infer_base_url(files, job.crawl);
  const std::optional<Url> base = parse_url(chosen.url + (chosen.url.ends_with('/') ? "" : "/"));
  if (!base || !base->query.empty())
    throw InputError("the base URL '{}' is not the http or https URL of a directory", chosen.url);
  auto fetcher = std::make_unique<FolderFetcher>(std::move(files), base->page());
  const std::string file_url = fetcher->url_of(path.filename());
  SourceFolder read{
      is_folder ? folder : (path.has_parent_path() ? path.parent_path().string() : "."),
      base->page(), fetcher->htm_indexes()};
  const auto* rewrites = &fetcher->rewrites();
  CrawlSource source = stored_source(job, std::move(fetcher));
  source.inventory.rewrites = rewrites;
  // A rendered page may need scripts from other hosts.
  if (job.crawl.scope.check_external || job.crawl.parse.render.is_on)
    source.fetcher =
        make_mixed_fetcher(std::string(origin_of(read.base_url)), std::move(source.fetcher),
                           make_http_fetcher(job.crawl.fetch, job.crawl.credentials));
  ScopeOptions& scope = source.options.scope;
  if (!is_folder) scope.start = {file_url};
  if (is_folder && scope.start[0] != base->page())
    source.warnings.emplace_back(
        "the folder has no index.html, so the pages nearest its top are the roots");
  if (!chosen.evidence.empty())
    source.notes.push_back(
        fmt::format("Reading the folder as {}, which its {} show; --base-url changes that.",
                    base->page(), chosen.evidence));
  source.inventory.declared_base = chosen.declared;
  source.inventory.folder = std::move(read);
  scope.directories = {base->page()};
  scope.is_folder = true;
  source.options.fetch.own_origins = {std::string(origin_of(base->page()))};
  return source;
}

CrawlSource open_archives(const Job& job) {
  if (job.crawl.scope.check_external)
    throw InputError("--check-external is for live sites and folders, not for archives");
  CrawlSource source = stored_source(
      job, std::make_unique<WarcFetcher>(job.crawl.scope.start, job.crawl.fetch.body_bytes,
                                         job.crawl.parse.render.is_on));
  std::map<std::string_view, std::string_view> directories;
  for (const std::string& url : source.inventory.pages) {
    std::string_view& directory = directories.try_emplace(origin_of(url), url).first->second;
    directory = common_directory(directory, url);
  }
  for (const auto& [origin, directory] : directories)
    source.options.scope.directories.emplace_back(directory);
  source.options.scope.sitemaps = false;
  return source;
}

CrawlSource open_by_kind(const Job& job) {
  if (job.crawl.scope.start.empty())
    throw InputError(
        "nothing to crawl: give a URL, a folder or WARC files, or a job file with --config");
  const std::vector<std::string>& starts = job.crawl.scope.start;
  const auto is_on_disk = [](const std::string& start) {
    std::error_code ignored;
    return origin_of(start).empty() && fs::exists(start, ignored);
  };
  const auto is_site_on_disk = [&](const std::string& start) {
    return is_on_disk(start) && (fs::is_directory(start) || has_page_extension(start));
  };
  if (std::ranges::none_of(starts, is_on_disk)) return open_web(job);
  if (starts.size() == 1 && is_site_on_disk(starts[0])) return open_folder(job, starts[0]);
  if (std::ranges::any_of(starts, [&](const std::string& start) {
        return is_site_on_disk(start) || !origin_of(start).empty();
      })) {
    throw InputError("a crawl reads URLs, or one folder, or WARC files, but not a mixture");
  }
  return open_archives(job);
}

}  // namespace

CrawlSource open_source(const Job& job) {
  CrawlSource source = open_by_kind(job);
  ScopeOptions& scope = source.options.scope;
  if (RenderOptions& render = source.options.parse.render; render.is_on) {
    scope.is_rendered = true;
    render.exclude = scope.exclude;
    render.follow = scope.follow;
    render.has_secrets = source.options.credentials.has_secrets();
    render.allow_private = scope.allow_private;
  }
  return source;
}

}  // namespace sitepath
