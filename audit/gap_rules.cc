// The rules about what a crawl has not seen.
#include <array>

#include "audit/finding_list.h"
#include "base/sorted.h"
#include "graph/graph.h"

namespace sitepath {
namespace {

bool leaves_too_little(const CoverageGap& gap, const Graph& graph, const FieldReader& fields) {
  constexpr int64_t kFewestWordsOfWholeSite = 50;
  // A site may be one page of prose with a script on it, and then there is nothing more to see.
  if (gap.kind == CoverageGap::kScripts)
    return graph.real_count() > 1 ||
           fields.of(graph.roots[0], field_named("words")) < Value(kFewestWordsOfWholeSite);
  // A robots.txt or a nofollow has let nothing but the start be read.
  if (gap.kind == CoverageGap::kRobots) return graph.parsed_count <= graph.roots.size();

  return contains(std::array{CoverageGap::kSitemap, CoverageGap::kSignIn, CoverageGap::kSource,
                             CoverageGap::kOldReader},
                  gap.kind);
}

}  // namespace

void find_serious_gaps(const Graph& graph, const FieldReader& fields, FindingList& findings) {
  for (const CoverageGap& gap : graph.gaps) {
    // These bear on one other rule each, which tells of them.
    if (gap.kind == CoverageGap::kForeignSitemap || gap.kind == CoverageGap::kNoSitemap) continue;
    if (leaves_too_little(gap, graph, fields)) {
      findings.add("incomplete"_rule, {graph.urls[graph.roots[0]]}, gap.detail);
    } else {
      findings.doubt("incomplete"_rule, gap.detail, false);
    }
  }
}

void doubt_foreign_sitemaps(const Graph& graph, const FieldReader&, FindingList& findings) {
  for (const CoverageGap& gap : graph.gaps) {
    if (gap.kind == CoverageGap::kForeignSitemap)
      findings.doubt("bad-sitemap-entry"_rule, gap.detail, false);
  }
}

}  // namespace sitepath
