#include "report/reports.h"

#include <fmt/core.h>

#include <algorithm>
#include <cassert>
#include <map>
#include <set>

#include "base/ascii.h"
#include "base/bounds.h"
#include "base/error.h"
#include "base/wording.h"
#include "graph/page_rank.h"
#include "graph/store/notes.h"
#include "optimizer/engine.h"

namespace sitepath {
namespace {

constexpr std::string_view kBrokenQuery =
    "select q, q.status, p, $text where $text.q in p, q.status >= 400";

constexpr std::string_view kOrphansQuery = "select p, p.title where p.orphan = true";

constexpr std::string_view kDepthQuery = "select p.depth, p where p.real = true, p.depth >= 0";

constexpr std::string_view kDeadEndsQuery =
    "select p, p.title where p.real = true, not (!external.q in p)";

// To the query's links it adds what no link's status shows: addresses that gave no answer, and
// broken ones that only a sitemap lists.
Table broken(const Site& site) {
  const Graph& graph = site.graph;
  const Table links = run_query(site, kBrokenQuery).rows;
  const std::map<PageId, std::string> unanswered =
      unanswered_pages(*site.database, site.crawl.rows_of, graph);
  Table table({"url", "status", "linked_from", "text", "problem"});
  for (size_t row = 0; row < links.size(); ++row) {
    note_work();
    table.add_row(links[row]);
    table.append(Null());
  }
  for (const PageId page : Ids<PageId>(graph.page_count())) {
    note_work();
    const uint16_t status = graph.facts[page].status;
    if (status >= 400) {
      if (graph.links.in[page].empty()) table.add(graph.urls[page], status, Null(), Null(), Null());
    } else if (unanswered.contains(page)) {
      std::set<std::pair<Value, Value>> sources;
      graph.links.for_each_in(page, [&](LinkId link, PageId source, ClassId) {
        sources.emplace(graph.urls[source], graph.link_text(link));
      });
      if (sources.empty()) sources.emplace();
      for (const auto& [source, text] : sources)
        table.add(graph.urls[page], graph.facts[page].known_status(), source, text,
                  unanswered.at(page));
    }
  }
  return table;
}

Table redirects(const Site& site) {
  std::map<std::string, std::pair<std::string, int64_t>> hops;
  std::set<std::string> targets;
  for (const auto& [source, target, status] :
       stored_redirects(*site.database, site.crawl.rows_of)) {
    note_work();
    hops[source] = {target, status};
    targets.insert(target);
  }
  Table table({"url", "kind", "hops", "final", "final_status", "chain"});
  std::set<std::string> shown;
  const auto follow = [&](const std::string& first) {
    std::set<std::string> seen;
    std::string at = first;
    std::string chain = first;
    while (hops.contains(at) && seen.insert(at).second) {
      note_work();
      chain += fmt::format(" -[{}]-> {}", hops[at].second, hops[at].first);
      at = hops[at].first;
    }
    shown.insert(seen.begin(), seen.end());
    if (hops.contains(at)) return table.add(first, "loop", seen.size(), Null(), Null(), chain);
    const std::optional<PageId> page = site.graph.find_page(at);

    table.add(first, seen.size() > 1 ? "chain" : "single", seen.size(), at,
              page ? site.graph.facts[*page].known_status() : Value(), chain);
  };
  for (const auto& [source, hop] : hops) {
    if (!targets.contains(source)) follow(source);
  }
  // What is left are loops that nothing leads into.
  for (const auto& [source, hop] : hops) {
    if (!shown.contains(source)) follow(source);
  }
  return table;
}

Table depths(const Site& site) {
  const Table pages = run_query(site, kDepthQuery).rows;
  Table table({"depth", "pages", "example"});
  for (size_t first = 0, end = 0; first < pages.size(); first = end) {
    while (end < pages.size() && pages[end][0] == pages[first][0]) ++end;
    table.add(pages[first][0], end - first, pages[first][1]);
  }
  return table;
}

// A copy is meant to be the same as its original, so only real pages count.
Table duplicates(const Site& site) {
  std::vector<DuplicatePage> pages = duplicate_pages(*site.database, site.crawl.rows_of);
  std::erase_if(pages, [&](const DuplicatePage& each) {
    note_work();
    const std::optional<size_t> page = site.graph.urls.find(each.url);
    return !page || site.graph.original_of(PageId(*page)) != *page;
  });
  std::map<std::pair<std::string_view, std::string_view>, int64_t> sizes;
  for (const DuplicatePage& page : pages) ++sizes[{page.same, page.shared}];
  for (DuplicatePage& page : pages) page.pages = sizes[{page.same, page.shared}];
  std::vector<const DuplicatePage*> order;
  for (const DuplicatePage& page : pages) {
    if (page.pages > 1) order.push_back(&page);
  }
  std::sort(order.begin(), order.end(), [](const DuplicatePage* a, const DuplicatePage* b) {
    return std::tie(a->same, b->pages, a->shared, a->url) <
           std::tie(b->same, a->pages, b->shared, b->url);
  });
  Table table({"same", "shared", "pages", "url", "canonical"});
  for (const DuplicatePage* page : order)
    table.add(page->same, page->shared, page->pages, page->url, page->canonical);
  return table;
}

constexpr std::string_view kCopiesQuery = "select p, p.copy_of where p.copy_of != null";

Table gaps(const Site& site) {
  site.graph.require_standings("what it could not see");
  Table table({"kind", "detail"});
  for (const CoverageGap& gap : site.graph.gaps) table.add(gap.kind, gap.detail);
  return table;
}

Table skipped(const Site& site) {
  std::vector<CrawlNotes::ProblemRow> problems =
      stored_problems(*site.database, site.crawl.rows_of);
  std::ranges::sort(problems);
  Table table({"kind", "url", "detail"});
  for (const auto& [kind, url, detail] : problems) table.add(kind, url, detail);
  return table;
}

Table ranking_table(const Graph& graph, const std::vector<RankedPage>& pages) {
  Table table({"url", "title", "inlinks", "pagerank"});
  for (const RankedPage& each : pages) {
    note_work();
    table.add(graph.urls[each.page], graph.titles[each.page], each.inlinks, each.rounded_rank());
  }
  return table;
}

Table top_by_rank(const Site& site) { return ranking_table(site.graph, pages_by_rank(site.graph)); }

Table top_by_links(const Site& site) {
  std::vector<RankedPage> pages = pages_by_rank(site.graph);
  std::ranges::stable_sort(pages, std::greater(), &RankedPage::inlinks);
  return ranking_table(site.graph, pages);
}

}  // namespace

Table Report::rows(const Site& site) const {
  assert(function != nullptr || !query.empty());
  Table table = function != nullptr ? function(site) : run_query(site, query).rows;
  check_time();
  return table;
}

const std::vector<Report>& reports() {
  static const std::vector<Report> all{
      {.name = "broken",
       .summary = "Links to pages that are missing or failed",
       .page_columns = {"url", "linked_from"},
       .query = kBrokenQuery,
       .function = broken},
      {.name = "redirects",
       .summary = "Redirects, with their chains and loops",
       .page_columns = {"url", "final"},
       .function = redirects},
      {.name = "orphans",
       .summary = "Real pages that nothing leads to from the start",
       .page_columns = {"p"},
       .query = kOrphansQuery,
       .is_about_orphans = true},
      {.name = "depth",
       .summary = "How many pages are how many clicks from the start",
       .page_columns = {"example"},
       .query = kDepthQuery,
       .function = depths},
      {.name = "dead-ends",
       .summary = "Pages with no link to another page of the site",
       .page_columns = {"p"},
       .query = kDeadEndsQuery},
      {.name = "duplicates",
       .summary = "Pages with the same content or the same title",
       .page_columns = {"url"},
       .function = duplicates},
      {.name = "copies",
       .summary = "Other addresses of real pages, each with its original",
       .page_columns = {"p", "p.copy_of"},
       .query = kCopiesQuery},
      {.name = "gaps",
       .summary = "What the crawl could not see, and what to do about it",
       .function = gaps},
      {.name = "skipped",
       .summary = "What was not fetched, and why: robots.txt, limits, traps, invalid links",
       .page_columns = {"url"},
       .function = skipped},
      {.name = "top",
       .summary = "The pages that links favour, by PageRank and by links in",
       .page_columns = {"url"},
       .function = top_by_rank,
       .orders = {{"pagerank", top_by_rank}, {"inlinks", top_by_links}},
       .default_limit = 20}};
  return all;
}

const Report& report_named(const std::string& name) {
  std::vector<std::string> names;
  for (const Report& report : reports()) {
    if (report.name == name) return report;
    names.push_back(report.name);
  }
  throw InputError("there is no report '{}'{} (there are {})", name, suggestion(name, names),
                   join(names, ", "));
}

}  // namespace sitepath
