#include "report/section_links.h"

#include <algorithm>
#include <map>

#include "base/bounds.h"

namespace sitepath {

std::vector<SectionLinks> links_of_section(const Graph& graph, PageId top, Way way) {
  const Tree& tree = graph.tree;
  std::map<PageId, size_t> by_page;
  const auto count = [&](LinkId link, PageId linked, ClassId) {
    note_work();
    const PageId other = graph.stand_in_for(linked);
    if (graph.kinds[link].region() == Region::kContent && tree.has(other) &&
        !tree.is_under(other, top))
      ++by_page[other];
  };
  for (const PageId page : tree.pages_under(top)) {
    way == Way::kOut ? graph.links.for_each_out(page, count) : graph.links.for_each_in(page, count);
  }
  std::map<PageId, size_t> by_section;
  for (const auto& [page, links] : by_page) {
    PageId section = page;
    for (; tree.parents[section].exists() && !tree.is_under(top, tree.parents[section]);
         note_work())
      section = tree.parents[section];
    by_section[section] += links;
  }
  std::vector<SectionLinks> sections;
  sections.reserve(by_section.size());
  for (const auto& [section, links] : by_section) sections.push_back({section, links});
  std::ranges::stable_sort(sections, std::greater(), &SectionLinks::links);
  return sections;
}

}  // namespace sitepath
