// The names of an enum's values, in a table whose order need not be the enum's.
#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <string_view>

namespace sitepath {

template <class Enum>
struct Named {
  Enum value;
  std::string_view name;
};

template <class Enum, size_t count>
using Names = std::array<Named<Enum>, count>;

template <class Enum, size_t count>
std::string_view name_in(const Names<Enum, count>& names, Enum value) {
  const auto found = std::ranges::find(names, value, &Named<Enum>::value);
  assert(found != names.end());
  return found->name;
}

template <class Enum, size_t count>
Enum value_in(const Names<Enum, count>& names, std::string_view name) {
  const auto found = std::ranges::find(names, name, &Named<Enum>::name);
  assert(found != names.end());
  return found->value;
}

}  // namespace sitepath
