// Immutable arrays that are either built in memory or read from the store a chunk at a time, as
// they are touched. A query therefore pays only for the parts of a graph that it visits. Copies
// share their contents. A stored column must not be read from two threads at once.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace sitepath {

// The bytes of a column. A stored one is read in pieces, each a run of the chunks that one read has
// touched, until those add up to a quarter of it. Then it is read
// whole. What has been handed out stays valid.
class ColumnBytes {
 public:
  // With their checksums, four chunks of this size fill one page of the file. It is a multiple of
  // every item's alignment. A query that touches pages all over a large site pays for each chunk,
  // so they are small.
  static constexpr size_t kChunkSize = 4064;

  // Fills `bytes` with those of the column from `begin` on.
  using Loader = std::function<void(size_t begin, std::span<char> bytes)>;

  // Where the chunks of a stored column lie, so that storing it there again need not copy them.
  struct Home {
    const void* database = nullptr;
    int64_t first_chunk = 0;
    size_t chunk_size = 0;
  };

  ColumnBytes(std::shared_ptr<void> owner, void* data, size_t size);
  ColumnBytes(size_t size, Home home, Loader loader);

  size_t size() const { return size_; }
  const Home& home() const { return home_; }
  const char* read(size_t begin, size_t end) {
    const bool is_at_hand = begin >= at_hand_.begin && end <= at_hand_.end;
    return is_at_hand ? at_hand_.bytes + (begin - at_hand_.begin) : read_stored(begin, end);
  }

  bool is_in_memory() const { return !loader_; }

 private:
  // Some of the column's bytes, in memory.
  struct Stretch {
    size_t begin = 0;
    size_t end = 0;
    const char* bytes = nullptr;
  };

  const char* read_stored(size_t begin, size_t end);
  void bring_to_hand(size_t begin, size_t end);
  // The longest that has been read from the start of this chunk on. It may be empty.
  Stretch stretch_from(size_t chunk) const;
  void load_piece(size_t first_chunk, size_t end_chunk);
  void load_whole();
  std::span<char> load(size_t begin, size_t end);

  std::vector<std::shared_ptr<void>> blocks_;
  // The whole column, once it is in memory. Until then it is the stretch that was used last, in
  // which the next read mostly lies too.
  Stretch at_hand_;
  size_t size_;
  Home home_;
  Loader loader_;  // It is dropped once the whole has been read.
  // For each chunk that has been read, the bytes from its start to the end of its piece.
  std::unordered_map<size_t, std::span<char>> pieces_;
  size_t piece_bytes_ = 0;
};

template <class T>
class Column {
 public:
  Column() : Column(std::vector<T>()) {}
  explicit Column(std::shared_ptr<ColumnBytes> bytes) : bytes_(std::move(bytes)) {}
  explicit Column(std::vector<T> items) {
    const auto owner = std::make_shared<std::vector<T>>(std::move(items));
    bytes_ = std::make_shared<ColumnBytes>(owner, owner->data(), owner->size() * sizeof(T));
  }

  size_t size() const { return bytes_->size() / sizeof(T); }
  bool empty() const { return size() == 0; }
  const T& operator[](size_t index) const { return slice(index, index + 1)[0]; }
  std::span<const T> slice(size_t begin, size_t end) const {
    return {reinterpret_cast<const T*>(bytes_->read(begin * sizeof(T), end * sizeof(T))),
            end - begin};
  }
  std::span<const T> all() const { return slice(0, size()); }
  std::vector<T> copy() const { return {all().begin(), all().end()}; }
  ColumnBytes& bytes() const { return *bytes_; }
  // The same for copies of a column, and for no others.
  const void* identity() const { return bytes_.get(); }

 private:
  std::shared_ptr<ColumnBytes> bytes_;
};

// Throws Unfinished if rows with this many items in all could not be found by 32-bit offsets.
void require_addressable(size_t items);

// Rows of varying length, laid end to end.
template <class T>
struct Lists {
  Column<uint32_t> starts{std::vector<uint32_t>(1, 0)};
  Column<T> items;

  size_t size() const { return starts.size() - 1; }
  size_t length(size_t row) const { return starts[row + 1] - starts[row]; }
  std::span<const T> operator[](size_t row) const {
    const std::span<const uint32_t> bounds = starts.slice(row, row + 2);
    return items.slice(bounds[0], bounds[1]);
  }

  static void columns(auto& self, auto& member) {
    member("starts", self.starts);
    member("items", self.items);
  }
};

template <class T>
class ListsBuilder {
 public:
  void reserve(size_t rows, size_t items) {
    require_addressable(items);
    starts_.reserve(rows + 1);
    items_.reserve(items);
  }
  template <class Row>
  void add(const Row& row) {
    require_addressable(items_.size() + row.size());
    items_.insert(items_.end(), row.begin(), row.end());
    starts_.push_back(static_cast<uint32_t>(items_.size()));
  }
  Lists<T> finish() { return {Column(std::move(starts_)), Column(std::move(items_))}; }

 private:
  std::vector<uint32_t> starts_{0};
  std::vector<T> items_;
};

// The rows row_of(0) to row_of(count - 1). They are measured first, since an array that grows by
// doubling leaves as much behind as it holds.
template <class T, class RowOf>
Lists<T> make_lists(size_t count, const RowOf& row_of) {
  size_t items = 0;
  for (size_t i = 0; i < count; ++i) items += row_of(i).size();
  ListsBuilder<T> builder;
  builder.reserve(count, items);
  for (size_t i = 0; i < count; ++i) builder.add(row_of(i));
  return builder.finish();
}

template <class T, class Rows>
Lists<T> make_lists(const Rows& rows) {
  return make_lists<T>(rows.size(), [&](size_t i) -> decltype(auto) { return rows[i]; });
}

// Groups `count` items into `rows` rows by a stable counting sort.
template <class T, class RowOf, class ItemOf>
Lists<T> group_into_lists(size_t rows, size_t count, RowOf row_of, ItemOf item_of) {
  require_addressable(count);
  std::vector<uint32_t> starts(rows + 2, 0);
  for (size_t i = 0; i < count; ++i) ++starts[row_of(i) + 2];
  for (size_t row = 2; row < starts.size(); ++row) starts[row] += starts[row - 1];
  std::vector<T> items(count);
  for (size_t i = 0; i < count; ++i) items[starts[row_of(i) + 1]++] = item_of(i);
  starts.pop_back();
  return {Column(std::move(starts)), Column(std::move(items))};
}

struct Strings : Lists<char> {
  std::string_view operator[](size_t row) const {
    const std::span<const char> text = Lists<char>::operator[](row);
    return {text.data(), text.size()};
  }

  // A binary search, for sorted strings.
  std::optional<size_t> find(std::string_view text) const;
};

class Interner;
// In the order of their numbers.
Strings strings_of(const Interner& texts);

}  // namespace sitepath
