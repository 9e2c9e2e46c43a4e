// Stores a graph, schema, index or view as a header and a run of checksummed chunks, and gives it
// back with columns that load as they are read. A structure lists its members in
// `static auto columns(auto& self)`; each is a Column, another structure, a vector of structures,
// or something that base/codec.h can write.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "base/codec.h"
#include "graph/column.h"
#include "graph/store/database.h"

namespace sitepath {

struct StructureKey {
  int64_t crawl;
  std::string kind;
  std::string name;
};

template <class T>
concept HasColumns = requires(T& structure) { T::columns(structure); };

class StructureWriter {
 public:
  explicit StructureWriter(const Database& database);

  template <class T>
  void put(const Column<T>& column) {
    static_assert(std::is_trivially_copyable_v<T>);
    put_bytes({reinterpret_cast<const char*>(column.all().data()), column.size() * sizeof(T)});
  }
  template <HasColumns T>
  void put(const std::vector<T>& parts) {
    header_.put(parts.size());
    for (const T& part : parts) put(part);
  }
  template <class T>
  void put(const T& member) {
    if constexpr (HasColumns<T>) {
      std::apply([this](const auto&... inner) { (this->put(inner), ...); }, T::columns(member));
    } else {
      header_.put(member);
    }
  }

  // With a `problem`, records why the structure could not be built.
  void finish(const StructureKey& key, std::string_view problem = "");

 private:
  void put_bytes(std::string_view bytes);

  const Database& database_;
  Encoder header_;
  int64_t first_chunk_;
  int64_t next_chunk_;
};

class StructureReader {
 public:
  StructureReader(std::shared_ptr<const Database> database, int64_t first_chunk,
                  std::string_view header);
  StructureReader(const StructureReader&) = delete;
  StructureReader& operator=(const StructureReader&) = delete;

  template <class T>
  void get(Column<T>& column) {
    column = Column<T>(get_bytes());
  }
  template <HasColumns T>
  void get(std::vector<T>& parts) {
    size_t count = 0;
    header_.get(count);
    parts.resize(count);
    for (T& part : parts) get(part);
  }
  template <class T>
  void get(T& member) {
    if constexpr (HasColumns<T>) {
      std::apply([this](auto&... inner) { (this->get(inner), ...); }, T::columns(member));
    } else {
      header_.get(member);
    }
  }

 private:
  std::shared_ptr<ColumnBytes> get_bytes();

  std::shared_ptr<const Database> database_;
  int64_t next_chunk_;
  std::string header_bytes_;
  Decoder header_;
};

template <class T>
void save_structure(const Database& database, const StructureKey& key, const T& structure) {
  StructureWriter writer(database);
  writer.put(structure);
  writer.finish(key);
}

// Those of one kind that could be built, by name.
template <class T>
std::vector<T> load_structures(const std::shared_ptr<const Database>& database, int64_t crawl,
                               std::string_view kind) {
  std::vector<T> structures;
  Statement rows = database->query(
      "SELECT first_chunk, header FROM structures WHERE crawl = ? AND kind = ? AND problem = '' "
      "ORDER BY name",
      crawl, kind);
  while (rows.next())
    StructureReader(database, rows.integer(0), rows.bytes(1)).get(structures.emplace_back());
  return structures;
}

// Reads every chunk now, so that the structure can outlive its rows.
template <class T>
void load_whole(const T& member) {
  if constexpr (HasColumns<T>) {
    std::apply([](const auto&... inner) { (load_whole(inner), ...); }, T::columns(member));
  } else if constexpr (requires { member.all(); }) {
    member.all();
  }
}

struct StructureStatus {
  std::string kind;
  std::string name;
  std::string problem;
};

// The structures that could not be built, and why.
std::vector<StructureStatus> unbuilt_structures(const Database& database, int64_t crawl);

void delete_structures(const Database& database, int64_t crawl);

}  // namespace sitepath
