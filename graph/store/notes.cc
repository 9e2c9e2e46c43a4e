#include "graph/store/notes.h"

#include "base/bounds.h"

namespace sitepath {

std::vector<CrawlNotes::Redirect> stored_redirects(const Database& database, int64_t crawl) {
  std::vector<CrawlNotes::Redirect> redirects;
  Statement row = database.query(
      "SELECT source, target, status FROM redirect_rows WHERE crawl = ? ORDER BY source", crawl);
  for (; row.next(); note_work())
    redirects.push_back({row.text(0), row.text(1), static_cast<int>(row.integer(2))});
  return redirects;
}

std::vector<CrawlNotes::ProblemRow> stored_problems(const Database& database, int64_t crawl) {
  std::vector<CrawlNotes::ProblemRow> problems;
  Statement row = database.query(
      "SELECT kind, url, detail FROM problem_rows WHERE crawl = ? ORDER BY rowid", crawl);
  for (; row.next(); note_work()) problems.push_back({row.text(0), row.text(1), row.text(2)});
  return problems;
}

std::map<PageId, std::string> unanswered_pages(const Database& database, int64_t crawl,
                                               const Graph& graph) {
  std::map<PageId, std::string> pages;
  Statement row = database.query(
      "SELECT url, detail FROM problem_rows "
      "WHERE crawl = ? AND kind IN ('error', 'redirect-loop') ORDER BY rowid",
      crawl);
  for (; row.next(); note_work()) {
    if (const std::optional<PageId> page = graph.find_page(row.bytes(0)))
      pages[*page] = row.text(1);
  }
  return pages;
}

std::map<std::string, std::string, std::less<>> stored_canonicals(const Database& database,
                                                                  int64_t crawl) {
  std::map<std::string, std::string, std::less<>> canonicals;
  Statement row = database.query(
      "SELECT url, canonical FROM content_rows WHERE crawl = ? AND canonical IS NOT NULL", crawl);
  for (; row.next(); note_work())
    canonicals.emplace_hint(canonicals.end(), row.text(0), row.text(1));
  return canonicals;
}

std::vector<DuplicatePage> duplicate_pages(const Database& database, int64_t crawl) {
  constexpr std::string_view kSql = R"sql(
    WITH alike(same, shared, url) AS (
      SELECT 'content', hash, url FROM content_rows WHERE crawl = ?1
      UNION ALL
      SELECT 'title', title, url FROM page_rows WHERE crawl = ?1 AND title != '' AND status = 200),
    counted AS (SELECT *, count(*) OVER (PARTITION BY same, shared) AS pages FROM alike)
    SELECT same, shared, pages, counted.url, canonical
    FROM counted LEFT JOIN content_rows c ON c.crawl = ?1 AND c.url = counted.url
    WHERE pages > 1 )sql";
  std::vector<DuplicatePage> pages;
  Statement row = database.query(kSql, crawl);
  for (; row.next(); note_work())
    pages.push_back({row.text(0), row.text(1), row.integer(2), row.text(3),
                     row.is_null(4) ? std::nullopt : std::optional(row.text(4))});
  return pages;
}

}  // namespace sitepath
