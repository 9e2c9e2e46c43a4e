#include "graph/store/notes.h"

namespace sitepath {

std::vector<CrawlNotes::Redirect> stored_redirects(const Database& database, int64_t crawl) {
  std::vector<CrawlNotes::Redirect> redirects;
  Statement row = database.query(
      "SELECT source, target, status FROM redirect_rows WHERE crawl = ? ORDER BY source", crawl);
  while (row.next())
    redirects.push_back({row.text(0), row.text(1), static_cast<int>(row.integer(2))});
  return redirects;
}

std::vector<CrawlNotes::Problem> stored_problems(const Database& database, int64_t crawl) {
  std::vector<CrawlNotes::Problem> problems;
  Statement row = database.query(
      "SELECT kind, url, detail FROM problem_rows WHERE crawl = ? ORDER BY rowid", crawl);
  while (row.next()) problems.push_back({row.text(0), row.text(1), row.text(2)});
  return problems;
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
    WHERE pages > 1 ORDER BY same, pages DESC, shared, counted.url)sql";
  std::vector<DuplicatePage> pages;
  Statement row = database.query(kSql, crawl);
  while (row.next())
    pages.push_back({row.text(0), row.text(1), row.integer(2), row.text(3),
                     row.is_null(4) ? std::nullopt : std::optional(row.text(4))});
  return pages;
}

}  // namespace sitepath
