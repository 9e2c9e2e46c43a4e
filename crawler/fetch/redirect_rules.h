// The `_redirects` file of a static site, as Netlify and Cloudflare Pages read it. Each line is a
// rule, and the first that matches holds:
//
//     /old          /new                  301
//     /blog/*       /posts/:splat         302
//     /users/:name  /people/:name.html    200     serves the other file at this address
//     /shop id=:id  /items/:id            301!    "!" holds even where a file exists
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sitepath {

class RedirectRules {
 public:
  RedirectRules() = default;
  // A rule that holds only for some visitors, such as those of one country, is left out.
  explicit RedirectRules(std::string_view text);

  struct Outcome {
    int status;
    std::string target;  // A path or a URL.
  };
  // `url` is absolute. `prefix` is the path at which the site is served, without its last "/",
  // which a rule may or may not spell out.
  std::optional<Outcome> match(std::string_view url, std::string_view prefix, bool has_file) const;

 private:
  struct Rule {
    std::string origin;  // Empty for any.
    std::vector<std::string> segments;
    std::vector<std::pair<std::string, std::string>> parameters;
    std::string target;
    int status = 301;
    bool is_forced = false;
  };

  static std::optional<std::string> apply(const Rule& rule, std::string_view path,
                                          std::string_view query);

  std::vector<Rule> rules_;
};

}  // namespace sitepath
