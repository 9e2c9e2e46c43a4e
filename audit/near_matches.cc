#include "audit/near_matches.h"

#include <algorithm>

#include "base/ascii.h"
#include "base/edit_distance.h"
#include "graph/percent.h"
#include "graph/url.h"

namespace sitepath {
namespace {

constexpr size_t kLongestCompared = 500;

// The same for "/Guide/Soil.html", "/guide/soil/" and "/guide/soil/index.htm".
std::string loose_key(std::string_view url) {
  std::string key = to_lower(percent_decode(url));
  for (const std::string_view ending : {".html", ".htm", ".md", ".php", "/index", "/"}) {
    if (key.ends_with(ending)) key.resize(key.size() - ending.size());
  }
  return key;
}

std::string without_digits(std::string text) {
  std::erase_if(text, is_digit);
  return text;
}

// The same for "Getting_Started" and "getting-started".
std::string loose_id(std::string_view id) {
  std::string key = to_lower(id);
  std::ranges::replace_if(
      key, [](char c) { return c == '_' || c == ' '; }, '-');
  return key;
}

}  // namespace

NearMatches::NearMatches(const std::vector<std::string_view>& urls) {
  for (const std::string_view url : urls) {
    const std::string key = loose_key(url);
    const size_t name = key.rfind('/') + 1;
    by_name_[key.substr(name)].push_back({url, key});
    by_parent_[key.substr(0, name)].push_back({url, key.substr(name)});
  }
}

// A name of four letters may have one slip, and one more for every eight letters.
std::string_view NearMatches::nearest(const std::string& key, const Candidates& candidates,
                                      size_t letters) {
  if (candidates.size() > comparisons_left_ || key.size() > kLongestCompared) return "";
  comparisons_left_ -= candidates.size();
  size_t least = std::min<size_t>((letters + 4) / 8, 3);
  std::vector<std::string_view> best;
  for (const Candidate& candidate : candidates) {
    const size_t distance = edit_distance(key, candidate.key, least + 1);
    if (distance > least || (distance > 0 && without_digits(key) == without_digits(candidate.key)))
      continue;
    if (distance < least) best.clear();
    least = distance;
    if (best.empty() || best.back() != candidate.text) best.push_back(candidate.text);
  }
  return best.size() == 1 ? best[0] : "";
}

std::string_view NearMatches::url_near(std::string_view missing) {
  const std::string key = loose_key(missing);
  const size_t start = key.rfind('/') + 1;
  const std::string name = key.substr(start);
  if (const auto siblings = by_parent_.find(key.substr(0, start)); siblings != by_parent_.end()) {
    if (const std::string_view found = nearest(name, siblings->second, name.size()); !found.empty())
      return found;
  }
  const auto namesakes = by_name_.find(name);
  if (namesakes == by_name_.end() || std::ranges::none_of(name, is_letter)) return "";
  // A page that has moved keeps its name, however far it has gone.
  if (const Candidate& only = namesakes->second[0]; namesakes->second.size() == 1)
    return without_digits(key) == without_digits(only.key) ? "" : only.text;
  return nearest(key, namesakes->second, path_of(missing).size());
}

std::string_view NearMatches::id_near(std::string_view missing, std::string_view ids) {
  if (comparisons_left_ < ids.size()) return "";
  Candidates candidates;
  for (const std::string_view id : split(ids, '\0')) {
    if (!id.empty()) candidates.push_back({id, loose_id(id)});
  }
  const std::string key = loose_id(percent_decode(missing));
  return nearest(key, candidates, key.size());
}

}  // namespace sitepath
