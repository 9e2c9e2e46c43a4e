// robots.txt, by RFC 9309, with the common Crawl-delay and Sitemap lines.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sitepath {

// RFC 9309 asks that at least this much of the file is read.
constexpr size_t kRobotsBytes = size_t{512} << 10;

class Robots {
 public:
  // Allows everything.
  Robots() = default;

  // Keeps the groups that name the product of `user_agent`, or else those for "*".
  Robots(std::string_view text, std::string_view user_agent);

  // The path and query must be percent-encoded, as those of a parsed URL are.
  bool allows(std::string_view path_and_query) const;

  std::optional<double> crawl_delay() const { return group_.crawl_delay; }
  const std::vector<std::string>& sitemaps() const { return sitemaps_; }

 private:
  struct Rule {
    std::string pattern;
    bool allows;
  };
  struct Group {
    std::vector<Rule> rules;
    std::optional<double> crawl_delay;

    void add(std::string_view key, std::string_view value);
  };

  Group group_;
  std::vector<std::string> sitemaps_;
};

}  // namespace sitepath
