#include <algorithm>
#include <map>

#include "base/sorted.h"
#include "graph/url.h"
#include "site/tree/folders.h"
#include "site/tree/signs.h"
#include "site/tree/votes.h"

namespace sitepath {
namespace {

bool lies_in_folder_of(const Graph& graph, PageId page, PageId above) {
  return graph.urls[page].starts_with(directory_of(graph.urls[above]));
}

class DeclarationReader {
 public:
  DeclarationReader(const Survey& survey, const PageRoles& roles)
      : survey_(survey), roles_(roles), folders_(survey) {}

  Declarations run() && {
    take(claims_of(ListKind::kUp), Evidence::kUpLink);
    take(confirmed(claims_of(ListKind::kUpKey)), Evidence::kUpLink);
    take_trails(claims_of(ListKind::kBreadcrumbs));
    take_trails(claims_of(ListKind::kArrowTrail));
    take(confirmed(claims_of(ListKind::kAboveHeading)), Evidence::kBreadcrumb);
    // A trail also speaks for the pages in it, which may have none of their own.
    take(votes_.by_majority(), Evidence::kBreadcrumb);
    return std::move(found_);
  }

 private:
  void take(std::vector<Claim> claims, Evidence evidence) {
    for (Claim& claim : claims) claim.evidence = evidence;
    found_.claims.insert(found_.claims.end(), claims.begin(), claims.end());
  }

  void take_trails(std::vector<Claim> claims) {
    if (std::ranges::any_of(claims,
                            [&](const Claim& claim) { return !survey_.is_root(claim.parent); }))
      return take(std::move(claims), Evidence::kBreadcrumb);
    for (const Claim& claim : claims)
      found_.idle_claims.push_back({claim.child, claim.parent, Evidence::kBreadcrumb});
  }

  // The pages that a list of `page` names above it, from the top down.
  std::vector<PageId> trail_of(PageId page, uint32_t list) const {
    const ListKind kind = survey_.kind_of(list);
    std::vector<PageId> trail;
    for (const Survey::Item& item : survey_.items_of(list)) {
      const PageId crumb = roles_.first_page_of(item.page);
      // What follows the page's own crumb, such as a link to edit it, is no part of the trail.
      if (crumb == page && kind == ListKind::kBreadcrumbs && !item.is_part) break;
      if (!crumb.exists() || crumb == page || contains(trail, crumb)) continue;
      // Above a heading there may also be a date, an author or a link to the source.
      if (kind != ListKind::kAboveHeading ||
          (!item.is_part && roles_.roles[crumb] == Role::kOrdinary &&
           lies_in_folder_of(survey_.graph(), page, crumb)))
        trail.push_back(crumb);
    }
    // Arrows are used for other things too, but only a trail starts from the top.
    if (kind == ListKind::kArrowTrail && !trail.empty() && !survey_.is_root(trail[0]) &&
        !contains(folders_.above(page), trail[0]))
      return {};
    return trail;
  }

  std::vector<Claim> claims_of(ListKind kind) {
    const bool is_trail = kind == ListKind::kBreadcrumbs || kind == ListKind::kArrowTrail;
    std::vector<Claim> claims;
    for (const PageId page : survey_.pages()) {
      // Of a page's two trails, such as one in markup and one in JSON-LD, the longer says more.
      std::vector<PageId> longest;
      for (const uint32_t list : survey_.lists_of(page)) {
        if (survey_.kind_of(list) != kind) continue;
        if (std::vector<PageId> trail = trail_of(page, list); trail.size() > longest.size())
          longest = std::move(trail);
      }
      if (longest.empty()) continue;
      claims.push_back({page, kind == ListKind::kUp ? longest.front() : longest.back()});
      for (size_t i = 1; is_trail && i < longest.size(); ++i)
        votes_.add(longest[i], longest[i - 1], 1);
    }
    return claims;
  }

  // For the signs that may mean something else, as the key U means "upload" on a wiki. They are
  // believed where the parent links to one of the pages that claim it, and does not claim it back.
  std::vector<Claim> confirmed(std::vector<Claim> claims) const {
    std::map<PageId, PageId> parents;
    for (const Claim& claim : claims) parents[claim.child] = claim.parent;
    const auto is_mutual = [&](const Claim& claim) {
      const auto back = parents.find(claim.parent);
      return back != parents.end() && back->second == claim.child;
    };
    std::erase_if(claims, is_mutual);
    const auto is_in_content = [&](LinkId link) {
      return survey_.graph().kinds[link].region() == Region::kContent;
    };
    BitSet<PageId> linking;
    for (const Claim& claim : claims) {
      if (!linking.contains(claim.parent) &&
          survey_.has_link(claim.parent, claim.child, is_in_content))
        linking.insert(claim.parent);
    }
    std::erase_if(claims, [&](const Claim& claim) { return !linking.contains(claim.parent); });
    return claims;
  }

  const Survey& survey_;
  const PageRoles& roles_;
  FolderPages folders_;
  Votes votes_;
  Declarations found_;
};

}  // namespace

Declarations declared_parents(const Survey& survey, const PageRoles& roles) {
  return DeclarationReader(survey, roles).run();
}

}  // namespace sitepath
