#include "base/bounds.h"
#include "cli/explorer/api.h"
#include "query/printer.h"
#include "report/section_links.h"
#include "report/tree_rows.h"

namespace sitepath {
namespace {

Json branch_json(const Graph& graph, PageId page) {
  note_work();
  const Tree& tree = graph.tree;
  return Json::object({{"url", graph.urls[page]},
                       {"name", tree.names[page]},
                       {"pages", tree.branches[page].size},
                       {"evidence", tree.known_evidence(page)},
                       {"reason", kind_of(tree.evidence[page]).reason},
                       {"archive", tree.is_archive(page)}});
}

Json linked_sections(const ApiRequest& request, PageId top, Way way) {
  const Graph& graph = request.site.graph;
  Table table({"url", "name", "links"});
  for (const auto [section, links] : links_of_section(graph, top, way))
    table.add(graph.urls[section], graph.tree.names[section], links);
  return request.bounded(std::move(table));
}

}  // namespace

Json tree_route(const ApiRequest& request) {
  const Graph& graph = request.site.graph;
  graph.alphabet.require_tree();
  const std::string url = request.optional("url");
  std::vector<PageId> pages =
      url.empty() ? graph.tree.tops() : graph.tree.children_of(find_in_tree(graph, url));
  const size_t total = pages.size();
  pages.resize(std::min(total, request.row_limit()));
  return Json::object(
      {{"children", Json::array(pages, [&](PageId page) { return branch_json(graph, page); })},
       {"total", total}});
}

Json section_route(const ApiRequest& request) {
  const Graph& graph = request.site.graph;
  const PageId top = find_in_tree(graph, request.required("url"));
  const std::span<const PageId> pages = graph.tree.pages_under(top);
  std::vector<TreeRow> rows;
  for (const PageId page : pages.first(std::min(pages.size(), request.row_limit())))
    rows.push_back({page});
  const std::string query =
      "select p, p.name where *.p in page(" + print_string(graph.short_name(top)) + ") via tree";
  return Json::object({{"breadcrumb", breadcrumb_json(graph, top)},
                       {"query", query},
                       {"pages", Json::table(tree_table(graph, rows), {{"total", pages.size()}})},
                       {"out", linked_sections(request, top, Way::kOut)},
                       {"in", linked_sections(request, top, Way::kIn)}});
}

Json breadcrumb_json(const Graph& graph, PageId page) {
  return Json::array(graph.tree.has(page) ? graph.tree.trail_to(page) : std::vector<PageId>(),
                     [&](PageId each) { return branch_json(graph, each); });
}

}  // namespace sitepath
