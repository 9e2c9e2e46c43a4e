#include "report/reports.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "base/ascii.h"
#include "base/error.h"
#include "base/wording.h"
#include "crawler/visit.h"
#include "optimizer/engine.h"
#include "report/page_rank.h"

namespace sitepath {
namespace {

constexpr std::string_view kOwnPage =
    R"(p.internal = true, p.status = 200, p.content_type ~ "html")";

// To the query's links it adds what no link's status shows: addresses that gave no answer, and
// broken ones that only a sitemap lists.
Table broken(const Site& site, const Table& links) {
  const Graph& graph = site.graph;
  std::map<PageId, std::string> unanswered;
  Statement problems = site.database->query(
      "SELECT url, detail FROM problem_rows WHERE crawl = ? AND kind IN (?, ?)", site.crawl.id,
      Problem::kError, Problem::kRedirectLoop);
  while (problems.next()) {
    if (const std::optional<PageId> page = graph.find_page(problems.bytes(0)))
      unanswered[*page] = problems.text(1);
  }
  Table table({"url", "status", "linked_from", "text", "problem"});
  for (size_t row = 0; row < links.size(); ++row) {
    table.add_row(links[row]);
    table.append(Null());
  }
  for (const PageId page : Ids<PageId>(graph.page_count())) {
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
                  unanswered[page]);
    }
  }
  return table;
}

Table redirects(const Site& site, const Table&) {
  std::map<std::string, std::pair<std::string, int64_t>> hops;
  std::set<std::string> targets;
  Statement stored = site.database->query(
      "SELECT source, target, status FROM redirect_rows WHERE crawl = ?", site.crawl.id);
  while (stored.next()) {
    hops[stored.text(0)] = {stored.text(1), stored.integer(2)};
    targets.insert(stored.text(1));
  }
  Table table({"url", "kind", "hops", "final", "final_status", "chain"});
  std::set<std::string> shown;
  const auto follow = [&](const std::string& first) {
    std::set<std::string> seen;
    std::string at = first;
    std::string chain = first;
    while (hops.contains(at) && seen.insert(at).second) {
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

Table depths(const Site&, const Table& pages) {
  Table table({"depth", "pages", "example"});
  for (size_t first = 0, end = 0; first < pages.size(); first = end) {
    while (end < pages.size() && pages[end][0] == pages[first][0]) ++end;
    table.add(pages[first][0], end - first, pages[first][1]);
  }
  return table;
}

Table duplicates(const Site& site, const Table&) {
  return site.database->table(R"sql(
    WITH alike(same, shared, url) AS (
      SELECT 'content', hash, url FROM content_rows WHERE crawl = ?1
      UNION ALL
      SELECT 'title', title, url FROM page_rows WHERE crawl = ?1 AND title != '' AND status = 200),
    counted AS (SELECT *, count(*) OVER (PARTITION BY same, shared) AS pages FROM alike)
    SELECT same, shared, pages, counted.url, canonical
    FROM counted LEFT JOIN content_rows c ON c.crawl = ?1 AND c.url = counted.url
    WHERE pages > 1 ORDER BY same, pages DESC, shared, counted.url)sql",
                              site.crawl.id);
}

Table skipped(const Site& site, const Table&) {
  return site.database->table(
      "SELECT kind, url, detail FROM problem_rows WHERE crawl = ? ORDER BY 1, 2, 3", site.crawl.id);
}

Table top(const Site& site, const Table&) {
  const Graph& graph = site.graph;
  const std::vector<double> ranks = page_ranks(graph);
  PageList pages = graph.all_pages();
  std::erase_if(pages, [&](PageId page) { return !graph.facts[page].internal; });
  std::ranges::stable_sort(pages, std::greater(), [&](PageId page) { return ranks[page]; });
  Table table({"url", "title", "inlinks", "pagerank"});
  for (const PageId page : pages)
    table.add(graph.urls[page], graph.titles[page], graph.links.in[page].size(),
              std::round(ranks[page] * 1e9) / 1e9);
  return table;
}

}  // namespace

std::string Report::query_on(const Graph& graph) const {
  const size_t at = query.find(kOwnPage);
  if (at == std::string::npos || !graph.imported) return query;
  return std::string(query).replace(at, kOwnPage.size(), "p.internal = true");
}

Table Report::rows(const Site& site) const {
  Table found = query.empty() ? Table() : run_query(site, query_on(site.graph)).rows;
  return finish == nullptr ? std::move(found) : finish(site, found);
}

const std::vector<Report>& reports() {
  static const std::vector<Report> all{
      {"broken", "Links to pages that are missing or failed",
       "select q, q.status, p, $text where $text.q in p, q.status >= 400", broken},
      {"redirects", "Redirects, with their chains and loops", "", redirects},
      {"orphans", "Pages that no clicks from the start lead to",
       fmt::format("select p, p.title where {}, not (*.p in DB)", kOwnPage)},
      {"depth", "How many pages are how many clicks from the start",
       fmt::format("select p.depth, p where {}, p.depth >= 0", kOwnPage), depths},
      {"dead-ends", "Pages with no link to another page of the site",
       fmt::format("select p, p.title where {}, not (!external.q in p)", kOwnPage)},
      {"duplicates", "Pages with the same content or the same title", "", duplicates},
      {"skipped", "What was not fetched, and why: robots.txt, limits, traps, invalid links", "",
       skipped},
      {"top", "The pages that links favour, by PageRank and by links in", "", top}};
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
