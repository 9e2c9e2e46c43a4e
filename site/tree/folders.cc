#include "site/tree/folders.h"

#include <algorithm>
#include <array>

#include "graph/url.h"

namespace sitepath {
namespace {

constexpr std::array<std::string_view, 5> kIndexFiles{"index.html", "index.htm", "index.php",
                                                      "default.aspx", "README.html"};

// `folder` ends in '/'.
PageId page_of_folder(const Survey& survey, const std::string& folder) {
  PageId page = survey.find(folder);
  for (const std::string_view file : kIndexFiles) {
    if (!page.exists()) page = survey.find(folder + std::string(file));
  }
  const std::string bare = folder.substr(0, folder.size() - 1);
  if (!page.exists()) page = survey.find(bare);
  if (!page.exists()) page = survey.find(bare + ".html");
  return page;
}

}  // namespace

std::string own_folder_of(std::string_view url) {
  if (url.find('?') != std::string_view::npos) return std::string(url) + "/";
  const size_t file = url.rfind('/') + 1;
  for (const std::string_view index : kIndexFiles) {
    if (url.substr(file) == index) return std::string(url.substr(0, file));
  }
  if (url.ends_with(".html")) url.remove_suffix(5);
  return std::string(url) + (url.ends_with('/') ? "" : "/");
}

std::vector<PageId> FolderPages::above(PageId page) const {
  const std::string_view url = survey_.graph().urls[page];
  std::vector<PageId> pages;
  const auto add = [&](PageId found) {
    if (found.exists() && found != page) pages.push_back(found);
  };
  const std::string_view path = url.substr(0, url.find('?'));
  if (path.size() < url.size()) add(survey_.find(path));
  const size_t origin = origin_of(url).size();
  for (size_t end = std::min(path.size(), url.size() - 1); end > origin; --end) {
    if (path[end - 1] != '/') continue;
    const auto [entry, is_new] = known_.try_emplace(path.substr(0, end));
    if (is_new) entry->second = page_of_folder(survey_, std::string(entry->first));
    add(entry->second);
  }
  return pages;
}

// Pages are in the order of their URLs, so those of a folder lie together.
bool heads_folder(const Survey& survey, PageId page) {
  const Strings& urls = survey.graph().urls;
  const std::string folder = own_folder_of(urls[page]);
  const PageList& pages = survey.pages();
  auto inside = std::ranges::lower_bound(pages, std::string_view(folder), {},
                                         [&](PageId each) { return urls[each]; });
  if (inside != pages.end() && *inside == page) ++inside;
  return inside != pages.end() && urls[*inside].starts_with(folder);
}

}  // namespace sitepath
