#include "base/table.h"

#include <fmt/core.h>

#include <set>

namespace sitepath {

std::string to_text(const Value& value) {
  return std::visit(
      []<class T>(const T& held) {
        if constexpr (std::is_same_v<T, Null>) {
          return std::string();
        } else {
          return fmt::format("{}", held);
        }
      },
      value);
}

std::vector<size_t> rows_missing_from(const Table& other, const Table& table) {
  std::set<std::vector<Value>> known;
  for (size_t row = 0; row < other.size(); ++row)
    known.emplace(other[row].begin(), other[row].end());
  std::vector<size_t> missing;
  for (size_t row = 0; row < table.size(); ++row) {
    if (!known.contains({table[row].begin(), table[row].end()})) missing.push_back(row);
  }
  return missing;
}

}  // namespace sitepath
