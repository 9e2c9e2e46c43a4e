// Stores a graph, schema, index or view as a directory and checksummed chunks, and gives it back
// with columns that load as they are read.
//
// A structure names its members in `static void columns(auto& self, auto& member)`. Each is a
// Column, another structure, a vector of structures, or a value that base/codec.h can write. A name
// that has been released keeps its meaning and its item size for good; what is new gets a new name.
#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>
#include <type_traits>
#include <vector>

#include "base/codec.h"
#include "graph/column.h"
#include "graph/store/database.h"
#include "graph/store/directory.h"
#include "graph/store/structure_kind.h"

namespace sitepath {

template <class T>
concept HasColumns = requires(T& structure, int& visitor) { T::columns(structure, visitor); };

// The items of a column are stored as they lie in memory. A class must therefore state its size,
// so that adding a member to it stops the build and does not garble old files.
template <class T>
constexpr size_t stored_size() {
  static_assert(std::is_trivially_copyable_v<T>);
  if constexpr (std::is_class_v<T>) {
    static_assert(sizeof(T) == T::kStoredSize, "a stored item may not change; add a column");
    static_assert(std::has_unique_object_representations_v<T>, "a stored item may have no padding");
  } else if constexpr (std::is_enum_v<T>) {
    static_assert(sizeof(T) == 1, "a stored enumeration is one byte");
  }
  return sizeof(T);
}

// Replaces all the structures of a crawl, inside the caller's transaction. A column that was loaded
// from this crawl stays in the chunks that it has, so only what has changed is written.
class StructureWriter {
 public:
  StructureWriter(const Database& database, int64_t crawl);

  template <HasColumns T>
  void add(StructureKind kind, std::string_view name, const T& structure) {
    put("", structure);
    add_row(kind, name, "");
  }
  // Records why a structure could not be built.
  void add_unbuilt(StructureKind kind, std::string_view name, std::string_view problem) {
    add_row(kind, name, problem);
  }

  // Frees the chunks that only the replaced structures used, and no other crawl.
  void finish();

 private:
  template <class T>
  void put(const std::string& name, const Column<T>& column) {
    put_column(name, stored_size<T>(), column.bytes());
  }
  template <HasColumns T>
  void put(const std::string& name, const std::vector<T>& parts) {
    put(name, parts.size());
    for (size_t i = 0; i < parts.size(); ++i) put(member_name(name, std::to_string(i)), parts[i]);
  }
  template <class T>
  void put(const std::string& name, const T& value) {
    if constexpr (HasColumns<T>) {
      const auto member = [&](const char* part, const auto& held) {
        this->put(member_name(name, part), held);
      };
      T::columns(value, member);
    } else {
      put_value(name, encode(value));
    }
  }
  void put_column(const std::string& name, size_t item_size, ColumnBytes& bytes);
  void put_value(const std::string& name, std::string bytes);
  void add_row(StructureKind kind, std::string_view name, std::string_view problem);

  const Database& database_;
  int64_t crawl_;
  int64_t next_chunk_;
  Directory directory_;
  std::map<int64_t, int64_t> old_runs_;  // From the first chunk of each column to their number.
  std::set<int64_t> kept_runs_;
};

class StructureReader {
 public:
  // A reader for each structure of this kind that could be built, in order of name.
  static std::vector<StructureReader> all(const std::shared_ptr<const Database>& database,
                                          int64_t crawl, StructureKind kind);

  template <HasColumns T>
  T read() const {
    T structure;
    get("", structure);
    return structure;
  }

 private:
  class Chunks;

  StructureReader(std::shared_ptr<const Database> database, std::shared_ptr<Chunks> chunks,
                  Directory directory)
      : database_(std::move(database)),
        chunks_(std::move(chunks)),
        directory_(std::move(directory)) {}

  template <class T>
  void get(const std::string& name, Column<T>& column) const {
    if (const StoredMember* member = find(name, stored_size<T>()))
      column = Column<T>(bytes_of(*member));
  }
  template <HasColumns T>
  void get(const std::string& name, std::vector<T>& parts) const {
    size_t count = 0;
    get(name, count);
    parts.resize(count);
    for (size_t i = 0; i < count; ++i) get(member_name(name, std::to_string(i)), parts[i]);
  }
  template <class T>
  void get(const std::string& name, T& value) const {
    if constexpr (HasColumns<T>) {
      const auto member = [&](const char* part, auto& held) {
        this->get(member_name(name, part), held);
      };
      T::columns(value, member);
    } else if (const StoredMember* stored = find(name, 0)) {
      Decoder(stored->bytes, directory_.record_version).get(value);
    }
  }
  // Null if the structure was stored without it. Another item size means that the file is damaged.
  const StoredMember* find(const std::string& name, size_t item_size) const;
  std::shared_ptr<ColumnBytes> bytes_of(const StoredMember& member) const;

  std::shared_ptr<const Database> database_;
  std::shared_ptr<Chunks> chunks_;
  Directory directory_;
};

template <HasColumns T>
std::vector<T> load_structures(const std::shared_ptr<const Database>& database, int64_t crawl,
                               StructureKind kind) {
  std::vector<T> structures;
  for (const StructureReader& reader : StructureReader::all(database, crawl, kind))
    structures.push_back(reader.read<T>());
  return structures;
}

// From the name of each structure of this kind that could not be built to the reason.
std::map<std::string, std::string> unbuilt_structures(const Database& database, int64_t crawl,
                                                      StructureKind kind);

// Gives the crawl `to` the structures of `from`, without a copy of their chunks. The two must have
// the same Crawl::rows_of before either is changed or deleted.
void share_structures(const Database& database, int64_t from, int64_t to);

void delete_structures(const Database& database, int64_t crawl);

}  // namespace sitepath
