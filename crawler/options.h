// The settings of a crawl. docs/crawling.md explains each.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "base/codec.h"
#include "html/options.h"

namespace sitepath {

// What belongs to the machine that renders.
struct BrowserOptions {
  std::string program;  // Empty for the Chromium on the PATH.
  uint64_t tabs = 4;
  std::function<void(const std::string&)> warn;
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
