// Guesses what a broken reference was meant to be. A wrong guess is worse than none, so there is
// one only if a single candidate is nearest, and never one that differs only in its numbers.
#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace sitepath {

class NearMatches {
 public:
  // The URLs that exist, in any order. They must outlive it.
  explicit NearMatches(const std::vector<std::string_view>& urls);

  // "" unless a URL differs by its case or its extension, by a slip or two, or by its directory.
  std::string_view url_near(std::string_view missing);
  // The same among the ids of a page, which are as in ParsedPage.
  std::string_view id_near(std::string_view missing, std::string_view ids);

 private:
  struct Candidate {
    std::string_view text;
    std::string key;  // What is compared.
  };
  using Candidates = std::vector<Candidate>;

  std::string_view nearest(const std::string& key, const Candidates& candidates, size_t letters);

  std::unordered_map<std::string, Candidates> by_name_;    // By the last segment.
  std::unordered_map<std::string, Candidates> by_parent_;  // By all before it.
  size_t comparisons_left_ = 20'000'000;  // A site may have as many faults as pages.
};

}  // namespace sitepath
