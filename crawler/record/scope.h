// Which URLs belong to the site.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/pattern.h"
#include "crawler/options.h"
#include "crawler/record/inventory.h"
#include "crawler/visit.h"
#include "graph/url_glob.h"

namespace sitepath {

class Scope {
 public:
  // Both must outlive the scope.
  Scope(const ScopeOptions& options, const Inventory& inventory);

  const Inventory& inventory() const { return inventory_; }

  // Takes in the directory of a start page, once its own redirects have been followed.
  void add_root(std::string_view url);

  bool contains(std::string_view url) const;
  // Whether it would be, but for the globs that include and exclude.
  bool is_within_bounds(std::string_view url) const;
  // Whether it is on a host of the site, in whatever directory.
  bool is_on_site_host(std::string_view url) const;

  // Whether the job leaves it out by --exclude, or the document of its route.
  bool excludes(std::string_view url) const;

  // The name under which the URL is a page: without the query parameters that are to be dropped,
  // and without a route unless the crawl renders.
  std::string canonical(std::string url) const;

  // Whether the job says to fetch it, whatever it looks like.
  bool must_follow(std::string_view url) const { return any_matches(follow_, url); }

  // The fixed limit that the URL is past, if any.
  FetchProblem limit_passed_by(std::string_view url) const;

 private:
  static bool any_matches(const std::vector<UrlGlob>& globs, std::string_view url);
  std::string without_dropped_parameters(std::string url) const;
  bool is_on_extra_host(std::string_view url) const;

  const ScopeOptions& options_;
  const Inventory& inventory_;
  std::vector<std::string> directories_;
  std::vector<UrlGlob> include_;
  std::vector<UrlGlob> exclude_;
  std::vector<UrlGlob> follow_;
  std::vector<Pattern> hosts_;
  std::vector<Pattern> dropped_;
};

}  // namespace sitepath
