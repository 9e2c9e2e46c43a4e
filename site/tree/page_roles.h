// Tells the pages that list others without owning them, and the later pages of a list.
#pragma once

#include <vector>

#include "site/tree/survey.h"

namespace sitepath {

enum class Role : uint8_t {
  kOrdinary,
  kIndex,    // An alphabetical index, a site map or a list of recent changes.
  kArchive,  // The posts of a tag, an author or a date.
};

struct PageRoles {
  // All are by page.
  std::vector<Role> roles;
  std::vector<PageId> first_pages;     // Of the list that it is a later page of; otherwise itself.
  std::vector<uint32_t> page_numbers;  // For a later page, its number if that is known.

  PageId first_page_of(PageId page) const { return page.exists() ? first_pages[page] : page; }
  bool is_later_page(PageId page) const { return first_pages[page] != page; }
};

PageRoles find_roles(const Survey& survey);

}  // namespace sitepath
