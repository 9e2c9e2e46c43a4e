// The settings by which a page is read. docs/crawling.md explains each.
#pragma once

#include <cstdint>
#include <string>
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

}  // namespace sitepath
