// A part of a site that its crawl could not see, or chose not to. Whatever is said of the site may
// be wrong there, so each is stored with the graph.
#pragma once

#include <string>
#include <tuple>

namespace sitepath {

struct CoverageGap {
  // The site's links are made in the browser.
  static constexpr const char* kScripts = "scripts";
  // Pages were rendered without a script or data that they asked for.
  static constexpr const char* kRendering = "rendering";
  // A sitemap could not be read.
  static constexpr const char* kSitemap = "sitemap";
  // A sitemap is on another host or lists another, as when a site is tried before it is deployed.
  static constexpr const char* kForeignSitemap = "foreign-sitemap";
  // Nothing lists the pages, so orphans are unknown.
  static constexpr const char* kNoSitemap = "no-sitemap";
  // Some of the site may lie outside the scope.
  static constexpr const char* kScope = "scope";
  // A family of addresses was cut short.
  static constexpr const char* kTrap = "trap";
  // Addresses lie beyond a limit.
  static constexpr const char* kLimit = "limit";
  // The site asks robots to keep away from some addresses.
  static constexpr const char* kRobots = "robots";
  // Some addresses could not be fetched.
  static constexpr const char* kUnanswered = "unanswered";
  // An archive lacks the records that its own refer to.
  static constexpr const char* kSource = "source";
  // A folder or an archive lacks some addresses that are linked to.
  static constexpr const char* kAbsent = "absent";
  // An earlier version read some of the pages.
  static constexpr const char* kOldReader = "old-reader";
  // The sign-in was lost, and the crawl was published all the same.
  static constexpr const char* kSignIn = "sign-in";

  std::string kind;
  std::string detail;  // A whole message, with what to do about it.

  static auto fields(auto& self) { return std::tie(self.kind, self.detail); }
};

}  // namespace sitepath
