#include "graph/inspection.h"

#include <algorithm>
#include <filesystem>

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

}  // namespace sitepath
