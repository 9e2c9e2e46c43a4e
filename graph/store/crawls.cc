#include "graph/store/crawls.h"

#include <fmt/core.h>

#include <algorithm>
#include <ctime>

#include "base/ascii.h"
#include "base/error.h"
#include "graph/store/documents.h"
#include "graph/store/format_1.h"
#include "graph/store/structures.h"

namespace sitepath {
namespace {

std::vector<Crawl> crawls_where(const Database& database, std::string_view condition) {
  std::vector<Crawl> crawls;
  Statement rows = database.query(
      fmt::format("SELECT id, source, job, parser, started, finished, pages, links, {} FROM crawls "
                  "WHERE {} ORDER BY id DESC",
                  is_format_1(database) ? "'', id" : "inputs, coalesce(rows_of, id)", condition));
  while (rows.next()) {
    crawls.push_back({rows.integer(0), rows.text(1), rows.text(2), rows.text(3), rows.integer(4),
                      rows.integer(5), rows.integer(6), rows.integer(7), rows.text(8),
                      rows.integer(9)});
  }
  return crawls;
}

void write_pages(const Database& database, int64_t crawl, const Graph& graph,
                 std::span<const CrawlNotes::Content> contents) {
  std::vector<uint32_t> documents(graph.page_count());
  for (const DocumentPage& entry : graph.documents.all()) documents[entry.page] = entry.document;
  const FieldReader fields(graph);
  const Field& canonical = field_named("canonical");
  Statement insert(database, "INSERT INTO page_rows VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)");
  Statement insert_content(database, "INSERT INTO content_rows VALUES (?, ?, ?, ?)");
  for (const PageId page : Ids<PageId>(graph.page_count())) {
    const PageFacts& facts = graph.facts[page];
    insert.run(crawl, page, graph.urls[page], facts.known_status(),
               text_or_null(graph.titles[page]), facts.known_depth(),
               text_or_null(graph.content_type(page)), facts.internal,
               facts.parsed ? to_value(documents[page]) : Value());
    const auto content =
        std::ranges::lower_bound(contents, documents[page], {}, &CrawlNotes::Content::document);
    if (content != contents.end() && content->document == documents[page])
      insert_content.run(crawl, graph.urls[page], fmt::format("{:016x}", content->hash),
                         fields.of(page, canonical));
  }
}

void write_links(const Database& database, int64_t crawl, const Graph& graph) {
  Statement insert_text(database, "INSERT INTO text_rows VALUES (?, ?, ?)");
  const size_t link_texts =
      std::min<size_t>(graph.spellings.size(), graph.tree.first_name_spelling);
  for (size_t text = 0; text < link_texts; ++text)
    insert_text.run(crawl, text, graph.spellings[text]);

  // A statement of many rows keeps its place at the end of the table between them.
  constexpr size_t kBatch = 128;
  PageId source(0);
  for (size_t link = 0; link < graph.link_count();) {
    const size_t left = graph.link_count() - link;
    const size_t rows = std::min(left, kBatch);
    Statement insert(database,
                     "INSERT OR FAIL INTO link_rows VALUES " +
                         join(std::vector(rows, fmt::format("({}, ?, ?, ?, ?)", crawl)), ", "));
    for (size_t batches = left / rows; batches > 0; --batches) {
      insert.reset();
      for (const size_t end = link + rows; link < end; ++link) {
        while (graph.links.out.starts[source + 1] <= link) source = PageId(source + 1);
        insert.bind(source);
        insert.bind(graph.links.out.items[link]);
        insert.bind(graph.link_spellings[link]);
        insert.bind(graph.kinds[link].bits());
      }
      insert.next();
    }
  }
}

void write_notes(const Database& database, int64_t crawl, const CrawlNotes& notes) {
  Statement redirect(database, "INSERT INTO redirect_rows VALUES (?, ?, ?, ?)");
  for (const auto& [source, target, status] : notes.redirects)
    redirect.run(crawl, source, target, status);
  Statement problem(database, "INSERT INTO problem_rows VALUES (?, ?, ?, ?)");
  for (const auto& [kind, url, detail] : notes.problems) problem.run(crawl, kind, url, detail);
  Statement asset(database, "INSERT INTO asset_rows VALUES (?, ?, ?, ?, ?)");
  for (const auto& [url, status, type, bytes] : notes.assets)
    asset.run(crawl, url, status ? to_value(*status) : Value(), text_or_null(type),
              bytes ? to_value(*bytes) : Value());
}

// The crawl must have its `pages`, `links` and `rows_of`.
void make_newest(const Database& database, const Crawl& crawl, size_t keep) {
  database.run(
      "UPDATE crawls SET finished = ?, pages = ?, links = ?, inputs = ?, rows_of = ? WHERE id = ?",
      std::time(nullptr), crawl.pages, crawl.links, crawl.inputs, crawl.rows_of, crawl.id);
  const std::vector<Crawl> crawls = finished_crawls(database);
  for (size_t age = keep; age < crawls.size(); ++age) delete_crawl(database, crawls[age].id);
  database.run("DELETE FROM visits WHERE crawl != ?", crawl.id);
}

}  // namespace

std::vector<Crawl> finished_crawls(const Database& database) {
  return crawls_where(database, "finished IS NOT NULL");
}

std::optional<Crawl> unfinished_crawl(const Database& database) {
  const std::vector<Crawl> crawls = crawls_where(database, "finished IS NULL");
  return crawls.empty() ? std::nullopt : std::optional(crawls[0]);
}

Crawl choose_crawl(const Database& database, std::optional<int64_t> id) {
  for (const Crawl& crawl : finished_crawls(database)) {
    if (!id || crawl.id == *id) return crawl;
  }
  if (id)
    throw InputError("{} keeps no crawl {}; 'sitepath crawls' lists those that it does",
                     database.path(), *id);
  throw InputError("{} holds no finished crawl yet; run 'sitepath crawl' to its end",
                   database.path());
}

Crawl begin_crawl(const Database& database, Crawl crawl) {
  if (const std::optional<Crawl> abandoned = unfinished_crawl(database))
    delete_crawl(database, abandoned->id);
  crawl.started = std::time(nullptr);
  database.run("INSERT INTO crawls(source, job, parser, started) VALUES (?, ?, ?, ?)", crawl.source,
               crawl.job, crawl.parser, crawl.started);
  crawl.id = crawl.rows_of = database.last_row();
  return crawl;
}

void finish_crawl(const Database& database, Crawl crawl, const Graph& graph,
                  const CrawlNotes& notes, size_t keep) {
  crawl.pages = static_cast<int64_t>(graph.page_count());
  crawl.links = static_cast<int64_t>(graph.link_count());
  make_newest(database, crawl, keep);
  write_pages(database, crawl.id, graph, notes.contents);
  write_links(database, crawl.id, graph);
  write_notes(database, crawl.id, notes);
  if (crawl.id > 1) delete_unused_documents(database);
}

void finish_as_repeat(const Database& database, Crawl crawl, const Crawl& last, size_t keep) {
  crawl.pages = last.pages;
  crawl.links = last.links;
  crawl.rows_of = last.rows_of;
  share_structures(database, last.id, crawl.id);
  make_newest(database, crawl, keep);
  delete_unused_documents(database);
}

void forget_inputs(const Database& database, int64_t crawl) {
  database.run("UPDATE crawls SET inputs = NULL WHERE id = ?", crawl);
}

void write_tree_rows(const Database& database, int64_t crawl, const Tree& tree) {
  Statement insert(database, "INSERT INTO tree_rows VALUES (?, ?, ?, ?, ?, ?)");
  for (const PageId page : Ids<PageId>(tree.branches.size())) {
    if (!tree.has(page)) continue;
    const PageId parent = tree.parents[page];
    insert.run(crawl, page, parent.exists() ? to_value(uint32_t{parent}) : Value(),
               tree.branches[page].known_level(), tree.names[page], tree.known_evidence(page));
  }
}

void delete_crawl(const Database& database, int64_t id) {
  delete_structures(database, id);
  const int64_t rows_of =
      database.integer("SELECT coalesce(rows_of, id) FROM crawls WHERE id = ?", id);
  database.run("DELETE FROM visits WHERE crawl = ?", id);
  database.run("DELETE FROM crawls WHERE id = ?", id);
  if (database.integer("SELECT count(*) FROM crawls WHERE coalesce(rows_of, id) = ?", rows_of) > 0)
    return;
  for (const char* table : {"page_rows", "text_rows", "link_rows", "content_rows", "redirect_rows",
                            "problem_rows", "tree_rows", "asset_rows"}) {
    database.run(fmt::format("DELETE FROM {} WHERE crawl = ?", table), rows_of);
  }
}

}  // namespace sitepath
