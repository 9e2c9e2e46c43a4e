#include "graph/store/tables.h"

namespace sitepath {
namespace {

constexpr const char* kTablesSinceFormat1 = R"sql(
CREATE TABLE crawls(
  id INTEGER PRIMARY KEY AUTOINCREMENT, source TEXT NOT NULL, job TEXT NOT NULL,
  parser TEXT NOT NULL, started INTEGER NOT NULL, finished INTEGER, pages INTEGER, links INTEGER,
  inputs TEXT, rows_of INTEGER);

CREATE TABLE visits(
  id INTEGER PRIMARY KEY, crawl INTEGER NOT NULL, task TEXT NOT NULL, document INTEGER NOT NULL,
  record BLOB NOT NULL, version INTEGER NOT NULL DEFAULT 1);
CREATE TABLE documents(
  id INTEGER PRIMARY KEY, outline BLOB NOT NULL, text BLOB NOT NULL,
  version INTEGER NOT NULL DEFAULT 1);
CREATE VIRTUAL TABLE words USING fts5(title, body, content = '', tokenize = 'ascii');

CREATE TABLE chunks(id INTEGER PRIMARY KEY, data BLOB NOT NULL);

CREATE TABLE page_rows(
  crawl INTEGER NOT NULL, id INTEGER NOT NULL, url TEXT NOT NULL, status INTEGER, title TEXT,
  depth INTEGER, content_type TEXT, internal INTEGER NOT NULL, document INTEGER,
  PRIMARY KEY(crawl, id)) WITHOUT ROWID;
CREATE INDEX pages_by_url ON page_rows(crawl, url);
CREATE TABLE text_rows(
  crawl INTEGER NOT NULL, id INTEGER NOT NULL, text TEXT NOT NULL,
  PRIMARY KEY(crawl, id)) WITHOUT ROWID;
CREATE TABLE link_rows(
  crawl INTEGER NOT NULL, source INTEGER NOT NULL, target INTEGER NOT NULL, text INTEGER NOT NULL,
  kind INTEGER NOT NULL, PRIMARY KEY(crawl, source, target, text, kind)) WITHOUT ROWID;
CREATE TABLE content_rows(
  crawl INTEGER NOT NULL, url TEXT NOT NULL, hash TEXT NOT NULL, canonical TEXT,
  PRIMARY KEY(crawl, url)) WITHOUT ROWID;
CREATE TABLE redirect_rows(
  crawl INTEGER NOT NULL, source TEXT NOT NULL, target TEXT NOT NULL, status INTEGER NOT NULL,
  PRIMARY KEY(crawl, source)) WITHOUT ROWID;
CREATE TABLE problem_rows(
  crawl INTEGER NOT NULL, kind TEXT NOT NULL, url TEXT NOT NULL, detail TEXT NOT NULL);

CREATE VIEW pages AS
  SELECT url, status, title, depth, content_type, internal FROM page_rows
  WHERE crawl = (SELECT crawl FROM newest);
CREATE VIEW links AS
  SELECT s.url AS source, t.url AS target, x.text AS text,
    CASE l.kind & 3 WHEN 0 THEN 'content' WHEN 1 THEN 'nav' WHEN 2 THEN 'aside'
      ELSE 'footer' END AS region,
    CASE l.kind >> 2 & 3 WHEN 0 THEN 'down' WHEN 1 THEN 'across' WHEN 2 THEN 'up'
      ELSE 'external' END AS direction
  FROM link_rows l
  JOIN page_rows s ON s.crawl = l.crawl AND s.id = l.source
  JOIN page_rows t ON t.crawl = l.crawl AND t.id = l.target
  JOIN text_rows x ON x.crawl = l.crawl AND x.id = l.text
  WHERE l.crawl = (SELECT crawl FROM newest);
CREATE VIEW redirects AS
  SELECT source, target, status FROM redirect_rows WHERE crawl = (SELECT crawl FROM newest);
CREATE VIEW contents AS
  SELECT url, hash, canonical FROM content_rows WHERE crawl = (SELECT crawl FROM newest);
CREATE VIEW problems AS
  SELECT kind, url, detail FROM problem_rows WHERE crawl = (SELECT crawl FROM newest);
)sql";

constexpr const char* kTablesSinceFormat2 = R"sql(
CREATE TABLE definitions(
  kind TEXT NOT NULL, name TEXT NOT NULL, version INTEGER NOT NULL, record BLOB NOT NULL,
  PRIMARY KEY(kind, name)) WITHOUT ROWID;
CREATE TABLE structures(
  crawl INTEGER NOT NULL, kind TEXT NOT NULL, name TEXT NOT NULL, problem TEXT NOT NULL,
  header BLOB NOT NULL, PRIMARY KEY(crawl, kind, name));

-- By default FTS5 writes a segment for each megabyte and merges every four, which is a third of its
-- work in a fast crawl. A search looks into each segment once, and that costs little. A larger table
-- of words misses the processor's cache more often.
INSERT INTO words(words, rank) VALUES ('hashsize', 2000000), ('automerge', 16), ('crisismerge', 32);

CREATE TABLE document_references(
  id INTEGER PRIMARY KEY, version INTEGER NOT NULL, refs BLOB NOT NULL, ids BLOB NOT NULL);

CREATE TABLE tree_rows(
  crawl INTEGER NOT NULL, id INTEGER NOT NULL, parent INTEGER, level INTEGER, name TEXT NOT NULL,
  evidence TEXT, PRIMARY KEY(crawl, id)) WITHOUT ROWID;
CREATE TABLE asset_rows(
  crawl INTEGER NOT NULL, url TEXT NOT NULL, status INTEGER, content_type TEXT, bytes INTEGER,
  PRIMARY KEY(crawl, url)) WITHOUT ROWID;

-- The id under which the rows of the newest finished crawl lie.
DROP VIEW IF EXISTS newest;
CREATE VIEW newest(crawl) AS
  SELECT coalesce(rows_of, id) FROM crawls WHERE finished IS NOT NULL ORDER BY id DESC LIMIT 1;

-- The owner of a file of format 1 may have given these names to tables or views, which then stay.
CREATE VIEW IF NOT EXISTS assets AS
  SELECT url, status, content_type, bytes FROM asset_rows WHERE crawl = (SELECT crawl FROM newest);
CREATE VIEW IF NOT EXISTS tree AS
  SELECT p.url AS url, q.url AS parent, t.level AS level, t.name AS name, t.evidence AS evidence
  FROM tree_rows t
  JOIN page_rows p ON p.crawl = t.crawl AND p.id = t.id
  LEFT JOIN page_rows q ON q.crawl = t.crawl AND q.id = t.parent
  WHERE t.crawl = (SELECT crawl FROM newest);
)sql";

}  // namespace

void create_tables(const Database& database) {
  database.script(kTablesSinceFormat1);
  create_tables_of_format_2(database);
}

void create_tables_of_format_2(const Database& database) { database.script(kTablesSinceFormat2); }

}  // namespace sitepath
