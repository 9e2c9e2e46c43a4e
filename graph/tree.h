// The site's own tree: under which page its author filed each page (docs/tree.md).
//
// The edges are kept apart from the links, so a path over links never meets one, and a path over
// the tree reads no link. Their classes are in the same alphabet, after those of the links.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <tuple>
#include <vector>

#include "base/table.h"
#include "graph/adjacency.h"

namespace sitepath {

// Why a page has its parent. The values are stored, so each keeps its number for good. They say
// nothing of strength.
enum class Evidence : uint8_t {
  kNone = 0,  // It has no parent, and is no root.
  kRoot = 1,
  kJob = 2,
  kLaterPage = 3,
  kUpLink = 4,
  kBreadcrumb = 5,
  kMenu = 6,
  kFolder = 7,
  kListing = 8,
  kClicks = 9,
};

struct EvidenceKind {
  Evidence value;
  std::string_view name;    // As in the column `evidence`, which is null for kNone.
  std::string_view reason;  // As `tree --why` gives it.
};

// The strongest first. A new kind takes the next number above, and its own place here.
inline constexpr auto kEvidenceByStrength = std::to_array<EvidenceKind>({
    {Evidence::kRoot, "root", "the crawl starts here"},
    {Evidence::kJob, "job", "the job says so"},
    {Evidence::kLaterPage, "later-page", "a later page of its parent"},
    {Evidence::kUpLink, "up-link", "its up link"},
    {Evidence::kBreadcrumb, "breadcrumb", "breadcrumbs"},
    {Evidence::kMenu, "menu", "menus and tables of contents"},
    {Evidence::kFolder, "folder", "the folders of its URL"},
    {Evidence::kListing, "listing", "its parent lists it"},
    {Evidence::kClicks, "clicks", "only a guess from clicks"},
    {Evidence::kNone, "", "nothing says where it belongs"},
});

// Throws InputError for a stored value that is none of those.
const EvidenceKind& kind_of(Evidence evidence);

// Whether the first outweighs the second.
inline bool is_stronger(Evidence one, Evidence other) { return &kind_of(one) < &kind_of(other); }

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

  Value known_evidence(PageId page) const { return text_or_null(kind_of(evidence[page]).name); }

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
