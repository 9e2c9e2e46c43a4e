// A site's pages and links. Cheap to copy: the columns are shared.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "base/table.h"
#include "graph/adjacency.h"
#include "graph/alphabet.h"
#include "graph/coverage_gap.h"
#include "graph/inspection.h"
#include "graph/link_kind.h"
#include "graph/recorded_fields.h"
#include "graph/statistics.h"
#include "graph/tree.h"

namespace sitepath {

struct PageFacts {
  static constexpr size_t kStoredSize = 12;
  static constexpr int32_t kNoDepth = -1;

  int32_t depth = kNoDepth;
  uint32_t content_type = 0;  // A row of Graph::content_types.
  uint16_t status = 0;        // 0 if there was no response.
  bool internal = true;
  bool parsed = false;  // The page is HTML, and its links and words are known.

  Value known_status() const { return status == 0 ? Value() : to_value(status); }
  Value known_depth() const { return depth == kNoDepth ? Value() : to_value(depth); }
};

// What a crawl has judged a page to be.
struct PageStanding {
  static constexpr size_t kStoredSize = 8;

  PageId copy_of = PageId::none();  // A real page, if this one is a copy.
  bool is_orphan = false;           // It is a real page that nothing leads to from a root.
  bool is_noindex = false;
  bool is_in_sitemap = false;
  bool has_failed = false;  // It gave no answer, or its redirects loop.
};

// Ties a row of the word index to its page.
struct DocumentPage {
  static constexpr size_t kStoredSize = 8;

  uint32_t document;
  PageId page;
};

// Where a redirecting URL ends up.
struct Aliases {
  Strings urls;  // Sorted.
  Column<PageId> pages;

  static void columns(auto& self, auto& member) {
    member("urls", self.urls);
    member("pages", self.pages);
  }
};

// A label that an edge list declares beside its edges' own.
struct DeclaredLabel {
  std::string name;
  std::string test;  // Empty if no link has it.

  static auto fields(auto& self) { return std::tie(self.name, self.test); }
};

struct Graph {
  bool imported = false;
  std::vector<DeclaredLabel> declared_labels;
  uint32_t parsed_count = 0;
  Column<PageId> roots;  // Sorted.

  Strings urls;  // Sorted.
  Strings titles;
  Column<PageFacts> facts;
  Strings content_types;
  Column<DocumentPage> documents;  // Sorted by document.
  Aliases aliases;
  Column<PageStanding> standings;  // Empty in an imported graph, and in a crawl of format 1.
  RecordedFields recorded;
  // The reader_digest() of the program that read the pages. It is "" before format 3.
  std::string reader;
  // In place of PageStanding::has_failed, load_site() gives a crawl of format 1 this sorted list.
  PageList failed_in_format_1;
  std::vector<CoverageGap> gaps;
  Inspection inspection;

  Adjacency links;
  Column<LinkKind> kinds;
  Column<SpellingId> link_spellings;
  Strings spellings;
  Column<TextId> spelling_texts;
  Strings texts;                      // Case-folded and sorted.
  Column<SpellingId> text_spellings;  // The commonest spelling of each text.

  Tree tree;

  // Empty, like links.classes, until the graph is labelled (site/labelling.h).
  Alphabet alphabet;
  Statistics statistics;

  size_t page_count() const { return urls.size(); }
  size_t link_count() const { return links.link_count(); }

  // The edges of the tree are numbered after the links, and the next four functions take either.
  bool is_tree_edge(LinkId link) const { return link >= link_count(); }
  PageId target_of(LinkId link) const {
    return is_tree_edge(link) ? tree.edges.target(LinkId(link - link_count())) : links.target(link);
  }
  ClassId class_of(LinkId link) const {
    return is_tree_edge(link) ? tree.edges.classes[link - link_count()] : links.classes[link];
  }
  std::string_view link_text(LinkId link) const {
    return is_tree_edge(link) ? tree.names[target_of(link)] : spellings[link_spellings[link]];
  }
  TextId text_of(LinkId link) const {
    return is_tree_edge(link) ? tree.name_texts[target_of(link)]
                              : spelling_texts[link_spellings[link]];
  }
  // Whether some link has this text. The other texts are only names in the tree.
  bool is_link_text(TextId text) const { return text_spellings[text] < tree.first_name_spelling; }

  // The edges of the tree if these classes are the tree's, and otherwise the links.
  const Adjacency& edges_with(const ClassSet& classes) const {
    return alphabet.has_tree_class(classes) ? tree.edges : links;
  }

  std::string_view content_type(PageId page) const {
    return content_types[facts[page].content_type];
  }
  PageList all_pages() const;

  // A real page is HTML of the site itself that answered 200 and is no copy. Every node of an
  // imported graph counts as one.
  bool is_real(PageId page) const;
  // The page itself, unless it is a copy.
  PageId original_of(PageId page) const {
    return standings.empty() || !standings[page].copy_of.exists() ? page : standings[page].copy_of;
  }
  bool is_orphan(PageId page) const {
    return standings.empty() ? is_real(page) && facts[page].depth == PageFacts::kNoDepth
                             : standings[page].is_orphan;
  }
  // It answered 400 or more, it gave no answer, or its redirects loop.
  bool is_broken(PageId page) const;
  size_t real_count() const;

  Value parent_url(PageId page) const {
    return tree.parents[page].exists() ? urls[tree.parents[page]] : Value();
  }
  // The page that stands for this one in the tree. That is its original, unless a root is a copy of
  // the same: paths start from the roots, so the root then takes the original's place.
  PageId stand_in_for(PageId page) const;

  // Throws NotRecorded for a crawl of format 1, which has no standings. `what` names what is
  // wanted.
  void require_standings(std::string_view what) const;
  const CoverageGap* find_gap(std::string_view kind) const;
  // The gap by which the orphans that were found are not the whole truth, or null.
  const CoverageGap* gap_about_orphans() const;

  // The page with this name or URL, which may start from "/" and may be one that redirects.
  std::optional<PageId> find_page(std::string_view name) const;

  // The URL without the origin, if it is that of the first root.
  std::string_view short_name(PageId page) const;

  static void columns(auto& self, auto& member) {
    member("imported", self.imported);
    member("declared_labels", self.declared_labels);
    member("parsed_count", self.parsed_count);
    member("roots", self.roots);
    member("urls", self.urls);
    member("titles", self.titles);
    member("facts", self.facts);
    member("content_types", self.content_types);
    member("documents", self.documents);
    member("aliases", self.aliases);
    member("standings", self.standings);
    member("details", self.recorded);
    member("reader", self.reader);
    member("gaps", self.gaps);
    member("inspection", self.inspection);
    member("links", self.links);
    member("kinds", self.kinds);
    member("link_spellings", self.link_spellings);
    member("spellings", self.spellings);
    member("spelling_texts", self.spelling_texts);
    member("texts", self.texts);
    member("text_spellings", self.text_spellings);
    member("tree", self.tree);
    member("alphabet", self.alphabet);
    member("statistics", self.statistics);
  }
};

}  // namespace sitepath
