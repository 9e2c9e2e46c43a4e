// The settings of a crawl. docs/crawling.md explains each.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "base/codec.h"
#include "graph/link_kind.h"

namespace sitepath {

struct RegionRule {
  Region region;
  std::string selector;

  static auto fields(auto& self) { return std::tie(self.region, self.selector); }
};

// What --render lets a page do. docs/rendering.md explains each.
struct RenderOptions {
  bool is_on = false;
  double quiet_seconds = 0.1;
  uint64_t requests = 1000;                   // For one page.
  std::vector<std::string> allowed_requests;  // Each is a method, and perhaps a glob after it.
  // The rest repeat other settings, which a cluster's workers are not told.
  std::vector<std::string> exclude;
  std::vector<std::string> follow;
  bool has_secrets = false;
  bool allow_private = false;

  static auto fields(auto& self) {
    return std::tie(self.is_on, self.quiet_seconds, self.requests, self.allowed_requests,
                    self.exclude, self.follow, self.has_secrets, self.allow_private);
  }
};

// What belongs to the machine that renders.
struct BrowserOptions {
  std::string program;  // Empty for the Chromium on the PATH.
  uint64_t tabs = 4;
  std::function<void(const std::string&)> warn;
};

// How a page is read.
struct ParseOptions {
  std::vector<RegionRule> regions;
  bool ignore_robots = false;
  double seconds = 5;  // Of processor time.
  uint64_t memory_bytes = 1'500'000'000;
  uint64_t nesting = 5000;
  uint64_t links = 100'000;
  RenderOptions render;

  static auto fields(auto& self) {
    return std::tuple(std::tie(self.regions, self.ignore_robots, self.seconds, self.memory_bytes,
                               self.nesting, self.links),
                      since<2>(self.render));
  }
};

// How requests are made and paced. Holds no secret.
struct FetchOptions {
  // For each host. Unset, they are gentle for a remote host and eager for loopback.
  std::optional<double> delay;
  std::optional<uint64_t> concurrency;
  uint64_t connections = 64;  // For all hosts together.
  uint64_t retries = 2;
  double longest_pause = 120;  // The most that Retry-After or Crawl-delay can ask for.
  double timeout = 30;
  uint64_t body_bytes = 50'000'000;
  std::string user_agent = "sitepath/" SITEPATH_VERSION " (link graph crawler)";
  // Those of the start URLs. Only they are sent the Credentials.
  std::vector<std::string> own_origins;

  static auto fields(auto& self) {
    return std::tie(self.delay, self.concurrency, self.connections, self.retries,
                    self.longest_pause, self.timeout, self.body_bytes, self.user_agent,
                    self.own_origins);
  }
};

// What belongs to the machine that makes the requests. None of it is ever stored or printed.
struct Credentials {
  std::string user_and_password;  // "user:password"
  std::vector<std::string> headers;
  std::string cookies;  // "name=value; other=value"
  std::optional<std::string> proxy;
  std::string ca_file;

  bool has_secrets() const {
    return !user_and_password.empty() || !headers.empty() || !cookies.empty();
  }
  friend bool operator==(const Credentials&, const Credentials&) = default;
};

// Which URLs are visited.
struct ScopeOptions {
  std::vector<std::string> start;
  std::vector<std::string> include;
  std::vector<std::string> exclude;
  std::vector<std::string> hosts;
  std::vector<std::string> drop_parameters;
  std::optional<uint64_t> max_pages;
  std::optional<uint64_t> max_depth;
  bool check_external = false;
  bool sitemaps = true;
  bool allow_private = false;
  std::vector<std::string> named_sitemaps;
  std::vector<std::string>
      follow;  // Globs of URLs that are fetched although they look like a trap or a sign-out.

  bool assets = true;
  bool is_rendered = false;  // It repeats RenderOptions::is_on.

  // Set by a folder or an archive: directories that are in scope beside those of the start pages.
  std::vector<std::string> directories;
  bool is_folder = false;

  uint64_t url_length = 4096;
  uint64_t redirects = 20;
  uint64_t repeated_segments = 4;
  uint64_t variants = 1000;
  uint64_t clicks = 10'000;
  uint64_t patience = 16;

  static auto fields(auto& self) {
    return std::tuple(
        std::tie(self.start, self.include, self.exclude, self.hosts, self.drop_parameters,
                 self.max_pages, self.max_depth, self.check_external, self.sitemaps,
                 self.allow_private, self.directories, self.is_folder, self.url_length,
                 self.redirects, self.repeated_segments, self.variants, self.clicks),
        since<2>(self.named_sitemaps, self.follow, self.patience, self.assets, self.is_rendered));
  }
};

struct ClusterOptions {
  std::string url;           // Empty for a crawl on this machine.
  double wait_seconds = 60;  // For a worker, or for PostgreSQL to come back.
};

struct CrawlOptions {
  ScopeOptions scope;
  FetchOptions fetch;
  ParseOptions parse;
  Credentials credentials;
  BrowserOptions browser;
  std::optional<double> max_error_share;
  double external_max_age = 7 * 24 * 3600;  // For how many seconds another host's answer serves.
};

}  // namespace sitepath
