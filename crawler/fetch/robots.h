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

  // Keeps the groups for the robot that `user_agent` names. If the file has none, it keeps those
  // for "sitepath", and failing that those for "*".
  Robots(std::string_view bytes, std::string_view user_agent);

  // The path and query must be those of a parsed URL, which are ASCII.
  bool allows(std::string_view path_and_query) const;

  std::optional<double> crawl_delay() const { return crawl_delay_; }
  // As written, so perhaps relative to the file.
  const std::vector<std::string>& sitemaps() const { return sitemaps_; }

 private:
  // A pattern or a path in the two spellings in which they are compared.
  struct Spellings {
    std::string strict;
    std::string loose;  // In the query, "%2F" is the same as "/", and so on (RFC 9309, §2.2.2).
  };
  struct Rule {
    Spellings pattern;
    bool allows;
    std::string only_spelling;  // If set, the pattern is compared as it is written.
  };

  static Spellings spellings_of(std::string_view text, bool is_pattern);

  std::vector<Rule> rules_;  // The first that matches decides.
  std::optional<double> crawl_delay_;
  std::vector<std::string> sitemaps_;
};

}  // namespace sitepath
