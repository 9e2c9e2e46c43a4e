#include "graph/store/format.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <filesystem>

#include "base/error.h"
#include "base/wording.h"

namespace sitepath {
namespace {

namespace fs = std::filesystem;

constexpr int kApplicationId = 0x53495445;  // "SITE"

constexpr std::string_view kTables = R"sql(
CREATE TABLE crawls(
  id INTEGER PRIMARY KEY AUTOINCREMENT, source TEXT NOT NULL, job TEXT NOT NULL,
  parser TEXT NOT NULL, started INTEGER NOT NULL, finished INTEGER, pages INTEGER, links INTEGER);
CREATE TABLE definitions(
  kind TEXT NOT NULL, name TEXT NOT NULL, text TEXT NOT NULL, via TEXT NOT NULL,
  budget INTEGER NOT NULL, variant TEXT NOT NULL, PRIMARY KEY(kind, name)) WITHOUT ROWID;
INSERT INTO definitions VALUES
  ('schema', 'all', '', '', 0, 'default'), ('schema', 'down', '', 'down', 0, 'default'),
  ('index', 'all', '<path> x', '', 0, 'default'), ('index', 'down', '<path> x', 'down', 0, 'default');

CREATE TABLE visits(
  id INTEGER PRIMARY KEY, crawl INTEGER NOT NULL, task TEXT NOT NULL, document INTEGER NOT NULL,
  record BLOB NOT NULL);
CREATE TABLE documents(id INTEGER PRIMARY KEY, outline BLOB NOT NULL, text BLOB NOT NULL);
CREATE VIRTUAL TABLE words USING fts5(title, body, content = '', tokenize = 'ascii');

CREATE TABLE structures(
  crawl INTEGER NOT NULL, kind TEXT NOT NULL, name TEXT NOT NULL, problem TEXT NOT NULL,
  first_chunk INTEGER NOT NULL, chunk_count INTEGER NOT NULL, header BLOB NOT NULL,
  PRIMARY KEY(crawl, kind, name));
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

CREATE VIEW newest(crawl) AS SELECT max(id) FROM crawls WHERE finished IS NOT NULL;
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

void require_file(const std::string& path) {
  std::error_code ignored;
  if (!fs::exists(path, ignored)) {
    throw InputError(
        "there is no database at {}; make one with 'sitepath crawl URL', or name another with --db",
        path);
  }
  if (!fs::is_regular_file(path, ignored)) throw InputError("{} is not a sitepath database", path);
}

void check_identity(const Database& database) {
  if (database.integer("PRAGMA application_id") != kApplicationId)
    throw InputError("{} is not a sitepath database", database.path());
  const int64_t version = database.integer("PRAGMA user_version");
  if (version > kFormatVersion) {
    throw InputError(
        "{} was written by a newer version of sitepath (format {}; this one reads format {})",
        database.path(), version, kFormatVersion);
  }
  if (version < 1) database.fail_damaged("it has no format version");
}

void check_soundness(const Database& database) {
  Statement check = database.query("PRAGMA quick_check(1)");
  if (check.next() && check.bytes(0) != "ok")
    database.fail_damaged("SQLite's check of its pages failed");
}

// Write-ahead logging needs files beside the database, which a read-only folder cannot take.
bool can_only_be_read_in_place(const std::string& path) {
  std::error_code ignored;
  return access(fs::absolute(path).parent_path().c_str(), W_OK) != 0 &&
         !fs::exists(path + "-wal", ignored);
}

}  // namespace

std::shared_ptr<const Database> open_for_reading(const std::string& path) {
  require_file(path);
  auto database = std::make_shared<Database>(path, can_only_be_read_in_place(path)
                                                       ? Database::Mode::kReadUnchanging
                                                       : Database::Mode::kRead);
  // Chunks are copied out once. A small cache reuses its buffers where a large one would fault.
  database->script("BEGIN; PRAGMA cache_size = 32");
  check_identity(*database);
  return database;
}

Writer::Writer(const std::string& path, IfMissing if_missing) {
  std::error_code ignored;
  const bool existed = fs::exists(path, ignored);
  if (existed || if_missing == IfMissing::kFail) require_file(path);
  lock_ = Descriptor(open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
  if (!lock_.is_open()) throw InputError("cannot write {}: {}", path, system_message());
  if (flock(lock_.get(), LOCK_EX | LOCK_NB) != 0) {
    throw Unfinished("{} is locked: another sitepath is already writing to it; queries still work",
                     path);
  }
  database_ = std::make_shared<Database>(path, Database::Mode::kWrite);
  // The first read rolls back a creation that was cut short, which leaves the file empty.
  database_->script("PRAGMA page_size = 16384; PRAGMA user_version");
  if (fs::file_size(path) == 0 && if_missing == IfMissing::kCreate) {
    database_->script(
        fmt::format("BEGIN; PRAGMA application_id = {}; PRAGMA user_version = {}; {} COMMIT",
                    kApplicationId, kFormatVersion, kTables));
  } else {
    check_identity(*database_);
    check_soundness(*database_);
  }
  database_->script(
      "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA secure_delete = OFF;"
      "PRAGMA cache_size = -16384; PRAGMA journal_size_limit = 0; PRAGMA temp_store = MEMORY");
  created_ = !existed;
}

Writer::~Writer() {
  try {
    if (!created_ || database_->integer("SELECT count(*) FROM crawls") > 0) return;
    const std::string path = database_->path();
    database_.reset();
    unlink(path.c_str());
  } catch (const Error&) {
    // The error that brought us here is the one to report.
    return;
  }
}

}  // namespace sitepath
