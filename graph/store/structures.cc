#include "graph/store/structures.h"

#include <array>
#include <bit>
#include <cstring>

#include "base/compression.h"

namespace sitepath {
namespace {

static_assert(std::endian::native == std::endian::little,
              "columns are stored as they lie in memory");

// A column this small costs less to read with the header than to fetch by itself.
constexpr size_t kLargestInHeader = 8192;

using Checksum = std::array<char, 8>;

Checksum checksum_of(std::string_view bytes) { return std::bit_cast<Checksum>(hash_bytes(bytes)); }

}  // namespace

StructureWriter::StructureWriter(const Database& database)
    : database_(database),
      first_chunk_(database.integer("SELECT max(id) FROM chunks") + 1),
      next_chunk_(first_chunk_) {}

void StructureWriter::put_bytes(std::string_view bytes) {
  header_.put(bytes.size());
  if (bytes.size() <= kLargestInHeader) return header_.put(std::string(bytes));
  Statement insert(database_, "INSERT INTO chunks VALUES (?, ?)");
  for (size_t start = 0; start < bytes.size(); start += ColumnBytes::kChunkSize) {
    std::string chunk(bytes.substr(start, ColumnBytes::kChunkSize));
    const Checksum checksum = checksum_of(chunk);
    chunk.append(checksum.begin(), checksum.end());
    insert.run(next_chunk_++, Blob{chunk});
  }
}

void StructureWriter::finish(const StructureKey& key, std::string_view problem) {
  database_.run("INSERT INTO structures VALUES (?, ?, ?, ?, ?, ?, ?)", key.crawl, key.kind,
                key.name, problem, first_chunk_, next_chunk_ - first_chunk_,
                Blob{compress(header_.take())});
}

StructureReader::StructureReader(std::shared_ptr<const Database> database, int64_t first_chunk,
                                 std::string_view header)
    : database_(std::move(database)),
      next_chunk_(first_chunk),
      header_bytes_(decompress(header)),
      header_(header_bytes_) {}

std::shared_ptr<ColumnBytes> StructureReader::get_bytes() {
  size_t size = 0;
  header_.get(size);
  if (size <= kLargestInHeader) {
    const auto bytes = std::make_shared<std::string>();
    bytes->reserve(32);  // On the heap, where it is aligned for any item.
    header_.get(*bytes);
    return std::make_shared<ColumnBytes>(bytes, bytes->data(), bytes->size());
  }
  const int64_t first = next_chunk_;
  next_chunk_ +=
      static_cast<int64_t>((size + ColumnBytes::kChunkSize - 1) / ColumnBytes::kChunkSize);
  return std::make_shared<ColumnBytes>(
      size, [database = database_, first](size_t chunk, std::span<char> bytes) {
        Checksum stored{};
        database->read_blob("chunks", "data", first + static_cast<int64_t>(chunk), bytes, stored);
        if (stored != checksum_of({bytes.data(), bytes.size()}))
          database->fail_damaged("a checksum does not match");
      });
}

std::vector<StructureStatus> unbuilt_structures(const Database& database, int64_t crawl) {
  std::vector<StructureStatus> unbuilt;
  Statement rows = database.query(
      "SELECT kind, name, problem FROM structures WHERE crawl = ? AND problem != '' ORDER BY kind, "
      "name",
      crawl);
  while (rows.next()) unbuilt.push_back({rows.text(0), rows.text(1), rows.text(2)});
  return unbuilt;
}

void delete_structures(const Database& database, int64_t crawl) {
  Statement rows =
      database.query("SELECT first_chunk, chunk_count FROM structures WHERE crawl = ?", crawl);
  while (rows.next())
    database.run("DELETE FROM chunks WHERE id >= ?1 AND id < ?1 + ?2", rows.integer(0),
                 rows.integer(1));
  database.run("DELETE FROM structures WHERE crawl = ?", crawl);
}

}  // namespace sitepath
