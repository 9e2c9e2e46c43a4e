// What the folders of URLs say of the tree.
#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "site/tree/survey.h"

namespace sitepath {

// For a page that stands for a folder, such as /guides/, /guides/index.html or /guides.html, that
// folder with its '/'. Whether anything is in it is not asked.
std::string own_folder_of(std::string_view url);

class FolderPages {
 public:
  // The survey must outlive this.
  explicit FolderPages(const Survey& survey) : survey_(survey) {}

  // The pages that stand for the folders above a page, the nearest first. An address with a query
  // lies in the same address without it.
  std::vector<PageId> above(PageId page) const;

 private:
  const Survey& survey_;
  // Finding a folder's page takes several searches, and most folders hold many pages.
  mutable std::unordered_map<std::string_view, PageId> known_;
};

// Whether the page stands for a folder that holds other pages.
bool heads_folder(const Survey& survey, PageId page);

}  // namespace sitepath
