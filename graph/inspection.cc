#include "graph/inspection.h"

#include <algorithm>
#include <array>
#include <filesystem>

#include "base/sorted.h"
#include "graph/percent.h"

namespace sitepath {

std::string SourceFolder::file_of(std::string_view url) const {
  url = url.substr(0, url.find_first_of("?#"));
  const auto rewrite = std::ranges::lower_bound(
      rewrites, url, {}, [](const auto& each) { return std::string_view(std::get<0>(each)); });
  if (rewrite != rewrites.end() && std::get<0>(*rewrite) == url) url = std::get<1>(*rewrite);
  if (path.empty() || !url.starts_with(base_url)) return "";
  std::string relative = percent_decode(url.substr(base_url.size()));
  if (url.ends_with('/'))
    relative += std::binary_search(htm_indexes.begin(), htm_indexes.end(), url) ? "index.htm"
                                                                                : "index.html";
  return std::filesystem::path(path + "/" + relative).lexically_normal().string();
}

bool Inspection::has_tried(std::string_view rule) const {
  constexpr std::array kRulesOfFormat2{
      "broken-link",   "broken-asset",      "soft-404",         "broken-fragment", "script-error",
      "outside-base",  "mixed-content",     "unverified-link",  "orphan",          "redirect-chain",
      "bad-canonical", "bad-sitemap-entry", "duplicate-content"};
  return rules.empty() ? contains(kRulesOfFormat2, rule) : contains(rules, rule);
}

bool Inspection::had_no_answer(const StoredFinding& finding) const {
  // Format 2 recorded this only in these words, which can no longer change there.
  if (rules.empty()) return texts[finding.detail].starts_with("the request failed: ");
  return std::ranges::binary_search(silent_details, finding.detail);
}

}  // namespace sitepath
