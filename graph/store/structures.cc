#include "graph/store/structures.h"

#include <array>
#include <bit>
#include <utility>

#include "base/compression.h"
#include "graph/store/format_1.h"

namespace sitepath {
namespace {

static_assert(std::endian::native == std::endian::little,
              "columns are stored as they lie in memory");

using Checksum = std::array<char, 8>;

Checksum checksum_of(std::string_view bytes) { return std::bit_cast<Checksum>(hash_bytes(bytes)); }

// From the first chunk of each column that these headers name to the number of its chunks.
std::map<int64_t, int64_t> runs_in(Statement headers) {
  std::map<int64_t, int64_t> runs;
  while (headers.next()) {
    for (const auto& [name, member] : Directory::unpack(headers.bytes(0)).members) {
      if (member.first_chunk != 0) runs[member.first_chunk] = member.chunk_count();
    }
  }
  return runs;
}

}  // namespace

// All the columns of some structures share one statement, which is prepared when first needed.
class StructureReader::Chunks {
 public:
  explicit Chunks(std::shared_ptr<const Database> database) : database_(std::move(database)) {}

  // Fills `bytes` from `begin` on in a column of `column_size` bytes.
  void read(const ColumnBytes::Home& home, size_t column_size, size_t begin,
            std::span<char> bytes) {
    if (!select_)
      select_.emplace(*database_, "SELECT data, id FROM chunks WHERE id >= ? ORDER BY id");
    int64_t id = home.first_chunk + static_cast<int64_t>(begin / home.chunk_size);
    for (select_->with(id); !bytes.empty(); ++id) {
      if (!select_->next() || select_->integer(1) != id)
        database_->fail_damaged("a chunk is missing");
      const size_t skipped = begin % home.chunk_size;
      const size_t size = std::min(home.chunk_size, column_size - (begin - skipped));
      const std::string_view stored = select_->bytes(0);
      const std::string_view data = stored.substr(0, size);
      if (!std::ranges::equal(stored.substr(data.size()), checksum_of(data)))
        database_->fail_damaged("a checksum does not match");
      const size_t copied = data.copy(bytes.data(), bytes.size(), skipped);
      begin += copied;
      bytes = bytes.subspan(copied);
    }
    select_->reset();
  }

 private:
  std::shared_ptr<const Database> database_;
  std::optional<Statement> select_;
};

StructureWriter::StructureWriter(const Database& database, int64_t crawl)
    : database_(database),
      crawl_(crawl),
      next_chunk_(database.integer("SELECT max(id) FROM chunks") + 1) {
  old_runs_ = runs_in(database.query("SELECT header FROM structures WHERE crawl = ?", crawl));
  // Only crawls that share their rows can share chunks.
  for (const auto& [first, count] : runs_in(database.query(
           "SELECT header FROM structures WHERE crawl IN (SELECT id FROM crawls WHERE id != ?1 AND "
           "rows_of = (SELECT rows_of FROM crawls WHERE id = ?1))",
           crawl)))
    kept_runs_.insert(first);
  database.run("DELETE FROM structures WHERE crawl = ?", crawl);
}

void StructureWriter::put_value(const std::string& name, std::string bytes) {
  const size_t size = bytes.size();
  directory_.members[name] = {.size = size, .bytes = std::move(bytes)};
}

void StructureWriter::put_column(const std::string& name, size_t item_size, ColumnBytes& bytes) {
  StoredMember& member = directory_.members[name] = {item_size, bytes.size()};
  if (const ColumnBytes::Home home = bytes.home();
      home.database == &database_ && old_runs_.contains(home.first_chunk)) {
    member.first_chunk = home.first_chunk;
    member.chunk_size = home.chunk_size;
    kept_runs_.insert(home.first_chunk);
    return;
  }
  const std::string_view all(bytes.read(0, bytes.size()), bytes.size());
  if (all.size() <= kLargestInDirectory) {
    member.bytes = all;
    return;
  }
  member.first_chunk = next_chunk_;
  member.chunk_size = ColumnBytes::kChunkSize;
  Statement insert(database_, "INSERT INTO chunks VALUES (?, ?)");
  std::string chunk;
  for (size_t start = 0; start < all.size(); start += ColumnBytes::kChunkSize) {
    chunk = all.substr(start, ColumnBytes::kChunkSize);
    const Checksum checksum = checksum_of(chunk);
    chunk.append(checksum.begin(), checksum.end());
    insert.run(next_chunk_++, Blob{chunk});
  }
}

void StructureWriter::add_row(StructureKind kind, std::string_view name, std::string_view problem) {
  directory_.record_version = kRecordVersion;
  database_.run("INSERT INTO structures VALUES (?, ?, ?, ?, ?)", crawl_, name_of(kind), name,
                problem, Blob{std::exchange(directory_, {}).pack()});
}

void StructureWriter::finish() {
  for (const auto& [first, count] : old_runs_) {
    if (!kept_runs_.contains(first))
      database_.run("DELETE FROM chunks WHERE id >= ?1 AND id < ?1 + ?2", first, count);
  }
}

std::vector<StructureReader> StructureReader::all(const std::shared_ptr<const Database>& database,
                                                  int64_t crawl, StructureKind kind) {
  std::vector<StructureReader> readers;
  const auto chunks = std::make_shared<Chunks>(database);
  if (is_format_1(*database)) {
    for (Directory& directory : format_1_directories(*database, crawl, name_of(kind)))
      readers.push_back({database, chunks, std::move(directory)});
    return readers;
  }
  Statement rows = database->query(
      "SELECT header FROM structures WHERE crawl = ? AND kind = ? AND problem = '' ORDER BY name",
      crawl, name_of(kind));
  while (rows.next()) readers.push_back({database, chunks, Directory::unpack(rows.bytes(0))});
  return readers;
}

const StoredMember* StructureReader::find(const std::string& name, size_t item_size) const {
  const auto found = directory_.members.find(name);
  if (found == directory_.members.end()) return nullptr;
  if (found->second.item_size != item_size)
    database_->fail_damaged(fmt::format("the items of '{}' have {} bytes, not {}", name,
                                        found->second.item_size, item_size));
  return &found->second;
}

std::shared_ptr<ColumnBytes> StructureReader::bytes_of(const StoredMember& member) const {
  if (member.first_chunk == 0) {
    const auto bytes =
        std::make_shared<std::vector<char>>(member.bytes.begin(), member.bytes.end());
    return std::make_shared<ColumnBytes>(bytes, bytes->data(), bytes->size());
  }
  const ColumnBytes::Home home{database_.get(), member.first_chunk, member.chunk_size};
  return std::make_shared<ColumnBytes>(
      member.size, home,
      [chunks = chunks_, home, size = member.size](size_t begin, std::span<char> bytes) {
        chunks->read(home, size, begin, bytes);
      });
}

std::map<std::string, std::string> unbuilt_structures(const Database& database, int64_t crawl,
                                                      StructureKind kind) {
  std::map<std::string, std::string> problems;
  Statement rows = database.query(
      "SELECT name, problem FROM structures WHERE crawl = ? AND kind = ? AND problem != ''", crawl,
      name_of(kind));
  while (rows.next()) problems[rows.text(0)] = rows.text(1);
  return problems;
}

void share_structures(const Database& database, int64_t from, int64_t to) {
  database.run(
      "INSERT INTO structures SELECT ?, kind, name, problem, header FROM structures WHERE crawl = "
      "?",
      to, from);
}

void delete_structures(const Database& database, int64_t crawl) {
  StructureWriter(database, crawl).finish();
}

}  // namespace sitepath
