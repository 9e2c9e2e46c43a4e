#include "base/wording.h"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "base/ascii.h"
#include "base/edit_distance.h"

namespace sitepath {

std::string with_commas(uint64_t number) {
  std::string digits = std::to_string(number);
  for (size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  return digits;
}

std::string counted(uint64_t number, std::string_view noun, std::string_view plural) {
  if (number != 1 && !plural.empty()) return fmt::format("{} {}", with_commas(number), plural);
  return fmt::format("{} {}{}", with_commas(number), noun, number == 1 ? "" : "s");
}

std::string byte_size(uint64_t bytes) {
  if (bytes < 1000) return counted(bytes, "byte");
  const auto size = static_cast<double>(bytes);
  if (size < 1e6) return fmt::format("{:.1f} kB", size / 1e3);
  return size < 1e9 ? fmt::format("{:.1f} MB", size / 1e6) : fmt::format("{:.1f} GB", size / 1e9);
}

std::string suggestion(std::string_view name, const std::vector<std::string>& known) {
  constexpr size_t kComparedLength = 64;
  const std::string wanted = to_lower(name.substr(0, kComparedLength));
  const std::string* nearest = nullptr;
  // A single letter is near none but itself in another case. A longer name may have a slip, and one
  // more for every six letters.
  size_t least = (wanted.size() < 2 ? 0 : 1 + wanted.size() / 6) + 1;
  for (const std::string& candidate : known) {
    const std::string other = to_lower(candidate.substr(0, kComparedLength));
    size_t distance = edit_distance(wanted, other, least);
    if (wanted.size() > 2 && other.starts_with(wanted)) distance = std::min<size_t>(distance, 1);
    if (distance < least) {
      least = distance;
      nearest = &candidate;
    }
  }
  return nearest == nullptr ? "" : fmt::format("; did you mean '{}'?", *nearest);
}

std::string system_message() { return std::generic_category().message(errno); }

}  // namespace sitepath
