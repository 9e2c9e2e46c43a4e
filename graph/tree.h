// The site's own tree: under which page its author filed each page (docs/tree.md).
//
// The edges are kept apart from the links, so a path over links never meets one, and a path over
// the tree reads no link. Their classes are in the same alphabet, after those of the links.
#pragma once

#include <cstdint>
#include <string>
#include <tuple>
#include <vector>

#include "base/names.h"
#include "base/table.h"
#include "graph/adjacency.h"

namespace sitepath {

// Why a page has its parent, the strongest reason first. The values are stored.
enum class Evidence : uint8_t {
  kNone,  // It has no parent, and is no root.
  kRoot,
  kJob,
  kLaterPage,
  kUpLink,
  kBreadcrumb,
  kMenu,
  kFolder,
  kListing,
  kClicks
};

// As in the column `evidence`.
constexpr Names<Evidence, 9> kEvidenceNames{{{Evidence::kRoot, "root"},
                                             {Evidence::kJob, "job"},
                                             {Evidence::kLaterPage, "later-page"},
                                             {Evidence::kUpLink, "up-link"},
                                             {Evidence::kBreadcrumb, "breadcrumb"},
                                             {Evidence::kMenu, "menu"},
                                             {Evidence::kFolder, "folder"},
                                             {Evidence::kListing, "listing"},
                                             {Evidence::kClicks, "clicks"}}};

// A page and all that lies below it, which is one stretch of Tree::order.
struct Branch {
  static constexpr size_t kStoredSize = 12;
  static constexpr int32_t kNoLevel = -1;

  uint32_t start = 0;
  uint32_t size = 0;         // 0 for a page that is not in the tree.
  int32_t level = kNoLevel;  // A page has one only if it lies under a root.

  Value known_level() const { return level == kNoLevel ? Value() : to_value(level); }
  bool holds(const Branch& other) const { return other.size > 0 && other.start - start < size; }
};

// A heading of a menu that has pages below it, but none of its own.
struct MenuHeading {
  std::string name;
  std::string above;            // The name of the heading or page that it stands under, if any.
  std::vector<uint32_t> pages;  // The topmost of those below it.

  static auto fields(auto& self) { return std::tie(self.name, self.above, self.pages); }
};

struct Tree {
  // These five are by page. They are empty in an imported graph, and in a crawl of format 1.
  Column<PageId> parents;
  Column<Evidence> evidence;
  Column<Branch> branches;
  Strings names;
  Column<TextId> name_texts;

  // Each page of the tree, followed by all that are below it. Children come in the menu's order.
  Column<PageId> order;
  Adjacency edges;
  Column<PageId> archives;  // Sorted. They list the posts of a tag, an author or a date.
  std::vector<MenuHeading> headings;
  // The graph's spellings from this one on are names that no link has as its text.
  uint32_t first_name_spelling = SpellingId::none();

  bool exists() const { return !branches.empty(); }
  bool has(PageId page) const { return exists() && branches[page].size > 0; }
  bool is_archive(PageId page) const;
  // Whether `page` is `top`, or lies below it.
  bool is_under(PageId page, PageId top) const { return branches[top].holds(branches[page]); }

  Value known_evidence(PageId page) const {
    return evidence[page] == Evidence::kNone ? Value() : name_in(kEvidenceNames, evidence[page]);
  }

  // `top`, and then all that is below it.
  std::span<const PageId> pages_under(PageId top) const {
    return order.slice(branches[top].start, branches[top].start + branches[top].size);
  }
  std::vector<PageId> children_of(PageId parent) const;
  // The pages without a parent: first the roots, and then those that lie under none.
  std::vector<PageId> tops() const;
  // From the top down to the page itself.
  std::vector<PageId> trail_to(PageId page) const;

  static void columns(auto& self, auto& member) {
    member("parents", self.parents);
    member("evidence", self.evidence);
    member("branches", self.branches);
    member("names", self.names);
    member("name_texts", self.name_texts);
    member("order", self.order);
    member("edges", self.edges);
    member("archives", self.archives);
    member("headings", self.headings);
    member("first_name_spelling", self.first_name_spelling);
  }
};

}  // namespace sitepath
