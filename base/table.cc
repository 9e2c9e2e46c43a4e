#include "base/table.h"

#include <fmt/core.h>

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

}  // namespace sitepath
