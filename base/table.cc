#include "base/table.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "base/bounds.h"

namespace sitepath {

std::string to_text(const Value& value) {
  return std::visit(
      []<class T>(const T& held) {
        if constexpr (std::is_same_v<T, Null>) {
          return std::string();
        } else if constexpr (std::is_same_v<T, std::string_view>) {
          return std::string(held);
        } else {
          return fmt::format("{}", held);
        }
      },
      value);
}

std::vector<size_t> rows_missing_from(const Table& other, const Table& table) {
  const auto precedes = [](std::span<const Value> a, std::span<const Value> b) {
    note_work(a.size());
    return std::lexicographical_compare(a.begin(), a.end(), b.begin(), b.end());
  };
  const auto row_of_other = [&](size_t row) { return other[row]; };
  std::vector<size_t> order(other.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, precedes, row_of_other);
  std::vector<size_t> missing;
  for (size_t row = 0; row < table.size(); ++row) {
    if (!std::ranges::binary_search(order, table[row], precedes, row_of_other))
      missing.push_back(row);
  }
  return missing;
}

}  // namespace sitepath
