#include "site/tree/filing.h"

#include <algorithm>

#include "base/sorted.h"
#include "site/tree/folders.h"
#include "site/tree/forest.h"
#include "site/tree/listed_pages.h"
#include "site/tree/signs.h"

namespace sitepath {
namespace {

class Filer {
 public:
  Filer(const Graph& graph, const TreeClues& clues)
      : graph_(graph),
        survey_(graph, clues),
        roles_(find_roles(survey_)),
        listed_pages_(survey_, roles_),
        menus_(read_menus(survey_, roles_)),
        folders_(survey_),
        forest_(survey_),
        nearest_first_(survey_.pages()) {
    std::ranges::stable_sort(nearest_first_, {},
                             [&](PageId page) { return listed_pages_.distance(page); });
  }

  Filing run(const std::vector<TreeCorrection>& corrections) {
    Filing filing{.warnings = apply_corrections(corrections, survey_, forest_)};
    for (const PageId page : survey_.pages()) {
      if (roles_.is_later_page(page))
        forest_.accept({page, roles_.first_pages[page], Evidence::kLaterPage});
    }
    const Declarations declared = declared_parents(survey_, roles_);
    std::vector<Claim> claims = declared.claims;
    claims.insert(claims.end(), menus_.claims.begin(), menus_.claims.end());
    std::ranges::stable_sort(claims, is_stronger, &Claim::evidence);
    for (const Claim& claim : claims) forest_.accept(claim);
    file_the_rest(&Filer::file_by_folder);
    file_the_rest(&Filer::file_by_listing);
    for (const Claim& claim : declared.idle_claims) forest_.accept(claim);
    file_the_rest(&Filer::file_by_clicks);
    root_the_reached();
    filing.tree = draft();
    return filing;
  }

 private:
  // The pages near a root go first, so that a cycle is cut at its far end.
  void file_the_rest(void (Filer::*file)(PageId)) {
    for (const PageId page : nearest_first_) {
      if (forest_.is_open(page)) (this->*file)(page);
    }
  }

  // The nearest page that stands for a folder above this one. An archive such as /2024/05/ is
  // passed over for a page that has an owner elsewhere.
  PageId folder_page_of(PageId page, bool has_owner) const {
    for (const PageId above : folders_.above(page)) {
      if (roles_.is_later_page(above)) continue;
      if (roles_.roles[above] != Role::kArchive || roles_.roles[page] == Role::kArchive ||
          !has_owner)
        return above;
    }
    return PageId::none();
  }

  // A link in the frame of a root is an item of the site's own menu.
  bool is_in_menu_of(PageId root, PageId page) const {
    const auto is_in_frame = [&](LinkId link) {
      return graph_.kinds[link].region() != Region::kContent;
    };
    return survey_.is_root(root) && survey_.has_link(root, page, is_in_frame);
  }

  void file_by_folder(PageId page) {
    const std::vector<PageId> owners = listed_pages_.owners_of(page);
    const PageId above = folder_page_of(page, !owners.empty());
    if (!above.exists()) return;
    // Every page lies in the root's folder, so that says nothing unless this one heads a folder
    // too. Nor does a folder say much if its page leaves it to one of the others there to list this
    // one.
    if (!heads_folder(survey_, page) && roles_.roles[page] != Role::kArchive) {
      if (survey_.is_root(above)) return;
      if (!owners.empty() && listed_pages_.is_hub(owners[0]) && !listed_pages_.lists(above, page) &&
          graph_.urls[owners[0]].starts_with(own_folder_of(graph_.urls[above])) &&
          forest_.accept({page, owners[0], Evidence::kListing}))
        return;
    }
    forest_.accept({page, above, is_in_menu_of(above, page) ? Evidence::kMenu : Evidence::kFolder});
  }

  void file_by_listing(PageId page) {
    if (roles_.roles[page] == Role::kArchive) return;
    for (const PageId owner : listed_pages_.owners_of(page)) {
      if (forest_.accept({page, owner, Evidence::kListing})) return;
    }
  }

  void file_by_clicks(PageId page) {
    if (listed_pages_.distance(page) == ListedPages::kUnreached) return;
    // Of equally near pages, the one with the likest address is taken.
    std::vector<std::tuple<bool, uint32_t, size_t, PageId>> sources;
    for (const PageId linking : graph_.links.in[page]) {
      const PageId source = roles_.first_page_of(survey_.counted_as(linking));
      if (!source.exists() || listed_pages_.distance(source) == ListedPages::kUnreached) continue;
      sources.emplace_back(roles_.roles[source] != Role::kOrdinary,
                           static_cast<uint32_t>(graph_.facts[linking].depth),
                           ~shared_length(graph_.urls[source], graph_.urls[page]), source);
    }
    sort_unique(sources);
    for (const auto& [is_index, clicks, unlikeness, source] : sources) {
      // A post links to its tags, but they do not lie under it.
      if (roles_.roles[page] == Role::kArchive && !survey_.is_root(source)) break;
      if (forest_.accept(
              {page, source, is_in_menu_of(source, page) ? Evidence::kMenu : Evidence::kClicks}))
        return;
    }
    forest_.accept({page, survey_.root_for(page), Evidence::kClicks});
  }

  // A page that clicks reach may have declared a parent that they do not.
  void root_the_reached() {
    for (const PageId page : survey_.pages()) {
      if (listed_pages_.distance(page) == ListedPages::kUnreached) continue;
      const PageId top = forest_.top_of(page);
      forest_.accept({top, survey_.root_for(top), Evidence::kClicks});
    }
  }

  // By page: its place among its siblings. That is its place in a nested menu, or else in the lists
  // of its parent. The rest follow in the order of their URLs.
  std::vector<uint32_t> sibling_ranks() const {
    constexpr uint32_t kUnranked = ~uint32_t{0};
    std::vector<uint32_t> ranks(graph_.page_count(), kUnranked);
    uint32_t next = 0;
    const auto rank = [&](PageId page, PageId parent) {
      if (page.exists() && ranks[page] == kUnranked && forest_.parent_of(page) == parent &&
          !roles_.is_later_page(page))
        ranks[page] = next++;
    };
    BitSet<PageId> parents;
    for (const PageId page : survey_.pages()) {
      if (forest_.parent_of(page).exists()) parents.insert(forest_.parent_of(page));
    }
    for (const auto& [page, parent] : menus_.order) rank(page, parent);
    for (const PageId page : survey_.pages()) {
      const PageId parent = roles_.first_pages[page];
      if (!parents.contains(parent)) continue;
      // A root's menu is that of the whole site. Any other page's may be only "previous" and
      // "next".
      for (const bool in_content : {!survey_.is_root(page), survey_.is_root(page)}) {
        for (const uint32_t list : survey_.lists_of(page)) {
          if (survey_.kind_of(list) != (in_content ? ListKind::kContents : ListKind::kMenu))
            continue;
          for (const Survey::Item& item : survey_.items_of(list)) rank(item.page, parent);
        }
      }
    }
    return ranks;
  }

  TreeDraft draft() {
    TreeDraft tree{.headings = std::move(menus_.headings)};
    std::vector<std::string> names = name_pages(survey_, roles_, menus_.names);
    for (size_t i = 0; i < names.size(); ++i) {
      const PageId page = survey_.pages()[i];
      if (roles_.roles[page] == Role::kArchive) tree.archives.push_back(page);
      tree.pages.push_back(
          {page, forest_.parent_of(page), forest_.evidence_for(page), std::move(names[i])});
    }
    const std::vector<uint32_t> ranks = sibling_ranks();
    std::ranges::stable_sort(tree.pages, {}, [&](const TreeDraft::Page& each) {
      return std::tuple(roles_.roles[each.page] == Role::kArchive, ranks[each.page],
                        roles_.page_numbers[each.page]);
    });
    return tree;
  }

  const Graph& graph_;
  Survey survey_;
  PageRoles roles_;
  ListedPages listed_pages_;
  MenuClaims menus_;
  FolderPages folders_;
  Forest forest_;
  std::vector<PageId> nearest_first_;
};

}  // namespace

Filing file_pages(const Graph& graph, const TreeClues& clues,
                  const std::vector<TreeCorrection>& corrections) {
  return Filer(graph, clues).run(corrections);
}

}  // namespace sitepath
