#include "pipeline/job_settings.h"

#include <cstdlib>

#include "base/ascii.h"
#include "base/error.h"
#include "base/file.h"
#include "base/numbers.h"
#include "crawler/render/request_rules.h"

namespace sitepath {
namespace {

using Values = std::vector<std::string>;
using Kind = Setting::Kind;

// Replaces each ${NAME}. Messages here never quote the text, which may be a secret.
std::string expand_environment(std::string_view text) {
  std::string expanded;
  for (size_t start = 0; (start = text.find("${")) != std::string_view::npos;) {
    const size_t end = text.find('}', start);
    if (end == std::string_view::npos) break;
    const std::string name(text.substr(start + 2, end - start - 2));
    const char* value = std::getenv(name.c_str());
    if (value == nullptr) throw InputError("the environment variable {} is not set", name);
    expanded.append(text.substr(0, start)).append(value);
    text.remove_prefix(end + 1);
  }
  expanded += text;
  if (expanded.find_first_of("\r\n") != std::string::npos)
    throw InputError("the value must not hold a line break");
  return expanded;
}

// `field` gives the member of a Job that a setting fills.
template <class Field, class Parse>
auto assigning(Field field, Parse parse) {
  return [=](Job& job, const Values& values) { field(job) = parse(values[0]); };
}
auto count(auto field, uint64_t least = 1) {
  return assigning(field, [least](const std::string& text) { return parse_count(text, least); });
}
auto truth(auto field) {
  return assigning(field, [](const std::string& text) { return text == "true"; });
}
auto negation(auto field) {
  return assigning(field, [](const std::string& text) { return text != "true"; });
}
auto text(auto field) { return assigning(field, expand_environment); }
auto list(auto field) {
  return [=](Job& job, const Values& values) { field(job) = values; };
}

void set_headers(Job& job, const Values& lines) {
  job.crawl.credentials.headers.clear();
  for (const std::string& line : lines) {
    const size_t colon = line.find(':');
    if (colon == 0 || colon == std::string::npos || line.find(' ') < colon)
      throw InputError("a header is written \"Name: value\"");
    job.crawl.credentials.headers.push_back(expand_environment(line));
  }
}

void set_allowed_requests(Job& job, const Values& lines) {
  for (const std::string& line : lines) AllowedRequest::parse(line);
  job.crawl.parse.render.allowed_requests = lines;
}

uint64_t parse_tabs(const std::string& text) {
  constexpr uint64_t kMostTabs = 64;
  const uint64_t tabs = parse_count(text, 1);
  if (tabs > kMostTabs) throw InputError("expected at most {}, but found '{}'", kMostTabs, text);
  return tabs;
}

std::string readable_file(const std::string& path) {
  read_file(path, 1);
  return path;
}

double parse_share(const std::string& text) {
  const std::optional<double> share = parse_decimal(text);
  if (!share || *share < 0 || *share > 1)
    throw InputError("expected a share from 0 to 1, but found '{}'", text);
  return *share;
}

#define FIELD(member) ([](Job& job) -> auto& { return job.member; })

std::vector<Setting> make_settings() {
  return {
      {"db", "", Kind::kPath, "FILE", "", text(FIELD(db))},
      {"keep", "--keep", Kind::kNumber, "N", "Finished crawls to keep (3)", count(FIELD(keep))},
      {"base_url", "--base-url", Kind::kText, "URL",
       "Where a folder will be deployed (worked out from its pages)", text(FIELD(base_url))},
      {"include", "--include", Kind::kList, "GLOB",
       "Fetch only URLs that match, such as '/docs/**'", list(FIELD(crawl.scope.include))},
      {"exclude", "--exclude", Kind::kList, "GLOB", "Leave out URLs that match",
       list(FIELD(crawl.scope.exclude))},
      {"hosts", "--host", Kind::kList, "HOST", "Another host that is part of the site",
       list(FIELD(crawl.scope.hosts))},
      {"drop_parameters", "--drop-parameter", Kind::kList, "NAME",
       "A query parameter to remove from URLs, such as 'utm_*'",
       list(FIELD(crawl.scope.drop_parameters))},
      {"max_pages", "--max-pages", Kind::kNumber, "N", "Fetch only the N pages nearest the start",
       count(FIELD(crawl.scope.max_pages))},
      {"max_depth", "--max-depth", Kind::kNumber, "N", "Fetch only pages within N clicks",
       count(FIELD(crawl.scope.max_depth), 0)},
      {"check_external", "--check-external", Kind::kSwitch, "",
       "Ask for the status of links and assets that leave the site",
       truth(FIELD(crawl.scope.check_external))},
      {"external_max_age", "--external-max-age", Kind::kNumber, "TIME",
       "How long another host's good answer is kept, such as 12h (7d)",
       assigning(FIELD(crawl.external_max_age), parse_duration)},
      {"no_assets", "--no-assets", Kind::kSwitch, "",
       "Do not ask for the status of images, scripts, styles and the like",
       negation(FIELD(crawl.scope.assets))},
      {"no_sitemaps", "--no-sitemaps", Kind::kSwitch, "", "Do not read sitemaps",
       negation(FIELD(crawl.scope.sitemaps))},
      {"sitemaps", "--sitemap", Kind::kList, "URL",
       "A sitemap that neither robots.txt nor /sitemap.xml gives",
       list(FIELD(crawl.scope.named_sitemaps))},
      {"follow", "--follow", Kind::kList, "GLOB",
       "Fetch URLs that match, even if they look like a trap", list(FIELD(crawl.scope.follow))},
      {"ignore_robots", "--ignore-robots", Kind::kSwitch, "",
       "Ignore robots.txt and robots tags; for sites that you own",
       truth(FIELD(crawl.parse.ignore_robots))},
      {"allow_private", "--allow-private", Kind::kSwitch, "",
       "Let a public site lead to private addresses", truth(FIELD(crawl.scope.allow_private))},
      {"render", "--render", Kind::kSwitch, "",
       "Read each page as Chromium shows it once its scripts have run",
       truth(FIELD(crawl.parse.render.is_on))},
      {"browser", "--browser", Kind::kProgram, "PATH", "The program that renders (chromium)",
       text(FIELD(crawl.browser.program))},
      {"tabs", "--tabs", Kind::kNumber, "N", "Pages to render at a time (4)",
       assigning(FIELD(crawl.browser.tabs), parse_tabs)},
      {"settle", "--settle", Kind::kNumber, "SECONDS",
       "How long a rendered page must be quiet before it is read (0.1)",
       assigning(FIELD(crawl.parse.render.quiet_seconds), parse_seconds)},
      {"allow_requests", "--allow-request", Kind::kList, "'METHOD [GLOB]'",
       "Let rendered pages make more than GET and HEAD, as in 'POST /graphql'",
       set_allowed_requests},
      {"delay", "--delay", Kind::kNumber, "SECONDS",
       "Between requests to one host (0.5 or more; 0 on loopback)",
       assigning(FIELD(crawl.fetch.delay), parse_seconds)},
      {"concurrency", "--concurrency", Kind::kNumber, "N",
       "Requests to one host at a time (2; 8 on loopback)", count(FIELD(crawl.fetch.concurrency))},
      {"connections", "--connections", Kind::kNumber, "N", "Requests to all hosts at a time (64)",
       count(FIELD(crawl.fetch.connections))},
      {"timeout", "--timeout", Kind::kNumber, "SECONDS",
       "For one request, and for a rendered page to settle (30)",
       assigning(FIELD(crawl.fetch.timeout), parse_time_limit)},
      {"retries", "--retries", Kind::kNumber, "N",
       "After a server error or a failed connection (2)", count(FIELD(crawl.fetch.retries), 0)},
      {"max_error_share", "--max-error-share", Kind::kNumber, "SHARE",
       "Publish nothing if more fetches than this fail (0.25)",
       assigning(FIELD(crawl.max_error_share), parse_share)},
      {"user_agent", "--user-agent", Kind::kText, "TEXT", "How the crawler names itself",
       text(FIELD(crawl.fetch.user_agent))},
      {"basic_auth", "--basic-auth", Kind::kText, "USER:PASSWORD",
       "For the start URL's origin; ${NAME} reads the environment",
       text(FIELD(crawl.credentials.user_and_password))},
      {"headers", "--header", Kind::kList, "'NAME: VALUE'",
       "For the start URL's origin; ${NAME} reads the environment", set_headers},
      {"cookies", "--cookies", Kind::kText, "'NAME=VALUE; ...'",
       "For the start URL's origin; ${NAME} reads the environment",
       text(FIELD(crawl.credentials.cookies))},
      {"proxy", "--proxy", Kind::kText, "URL",
       "In place of http_proxy and https_proxy; '' for none", text(FIELD(crawl.credentials.proxy))},
      {"ca_file", "--ca-file", Kind::kPath, "FILE", "Certificates to trust",
       assigning(FIELD(crawl.credentials.ca_file), readable_file)},
      {"cluster", "--cluster", Kind::kText, "URL",
       "The PostgreSQL database through which workers fetch", text(FIELD(cluster.url))},
      {"cluster_wait", "--cluster-wait", Kind::kNumber, "SECONDS",
       "How long to wait for a worker, or for PostgreSQL (60)",
       assigning(FIELD(cluster.wait_seconds), parse_seconds)},
      {"limits.body_bytes", "", Kind::kNumber, "", "", count(FIELD(crawl.fetch.body_bytes))},
      {"limits.pause_seconds", "", Kind::kNumber, "", "",
       assigning(FIELD(crawl.fetch.longest_pause), parse_seconds)},
      {"limits.parse_seconds", "", Kind::kNumber, "", "",
       assigning(FIELD(crawl.parse.seconds), parse_time_limit)},
      {"limits.parse_bytes", "", Kind::kNumber, "", "", count(FIELD(crawl.parse.memory_bytes))},
      {"limits.nesting", "", Kind::kNumber, "", "", count(FIELD(crawl.parse.nesting))},
      {"limits.links", "", Kind::kNumber, "", "", count(FIELD(crawl.parse.links))},
      {"limits.page_requests", "", Kind::kNumber, "", "",
       count(FIELD(crawl.parse.render.requests))},
      {"limits.url_length", "", Kind::kNumber, "", "", count(FIELD(crawl.scope.url_length))},
      {"limits.redirects", "", Kind::kNumber, "", "", count(FIELD(crawl.scope.redirects), 0)},
      {"limits.repeated_segments", "", Kind::kNumber, "", "",
       count(FIELD(crawl.scope.repeated_segments))},
      {"limits.variants", "", Kind::kNumber, "", "", count(FIELD(crawl.scope.variants))},
      {"limits.clicks", "", Kind::kNumber, "", "", count(FIELD(crawl.scope.clicks))},
      {"limits.patience", "", Kind::kNumber, "", "", count(FIELD(crawl.scope.patience))},
  };
}

#undef FIELD

}  // namespace

const std::vector<Setting>& job_settings() {
  static const std::vector<Setting> settings = make_settings();
  return settings;
}

}  // namespace sitepath
