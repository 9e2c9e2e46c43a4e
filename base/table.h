// A tabular result, independent of the format in which it is printed.
#pragma once

#include <cstdint>
#include <deque>
#include <initializer_list>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <variant>
#include <vector>

namespace sitepath {

using Null = std::monostate;
using Value = std::variant<Null, bool, int64_t, double, std::string_view>;

// A null is "".
std::string to_text(const Value& value);

inline Value text_or_null(std::string_view text) { return text.empty() ? Value() : Value(text); }

template <class Number>
  requires std::is_arithmetic_v<Number>
Value to_value(Number number) {
  if constexpr (std::is_integral_v<Number> && !std::is_same_v<Number, bool>) {
    return static_cast<int64_t>(number);
  } else {
    return number;
  }
}

class Table {
 public:
  // Texts given to append() must live as long as the table, for instance inside `owner`.
  Table() = default;
  explicit Table(std::vector<std::string> columns, std::shared_ptr<const void> owner = nullptr)
      : columns_(std::move(columns)), owner_(std::move(owner)) {}
  Table(Table&&) = default;
  Table& operator=(Table&&) = default;

  const std::vector<std::string>& columns() const { return columns_; }
  size_t size() const { return columns_.empty() ? 0 : cells_.size() / columns_.size(); }
  std::span<const Value> operator[](size_t row) const {
    return std::span(cells_).subspan(row * columns_.size(), columns_.size());
  }

  // Adds a row, copying its texts.
  template <class... Cells>
  void add(const Cells&... cells) {
    (append(keep(cells)), ...);
  }
  void add_row(std::span<const Value> row) {
    for (const Value& cell : row) append(keep(cell));
  }

  // Adds one cell, without a copy.
  void append(const Value& cell) { cells_.push_back(cell); }
  void reserve(size_t rows) { cells_.reserve(rows * columns_.size()); }
  void truncate(size_t rows) { cells_.resize(std::min(rows, size()) * columns_.size()); }

  // A value whose text, if it has one, the table owns.
  template <class T>
  Value keep(const T& cell) {
    if constexpr (std::is_same_v<T, Value>) {
      return std::visit([this](const auto& held) { return this->keep(held); }, cell);
    } else if constexpr (requires { cell.has_value(); }) {
      return cell ? keep(*cell) : Value();
    } else if constexpr (std::is_convertible_v<T, std::string_view>) {
      return std::string_view(texts_.emplace_back(cell));
    } else if constexpr (std::is_arithmetic_v<T>) {
      return to_value(cell);
    } else {
      return cell;
    }
  }

 private:
  std::vector<std::string> columns_;
  std::vector<Value> cells_;
  std::deque<std::string> texts_;
  std::shared_ptr<const void> owner_;
};

// The positions, in ascending order, of the rows of `table` that `other` lacks.
std::vector<size_t> rows_missing_from(const Table& other, const Table& table);

}  // namespace sitepath
