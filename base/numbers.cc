#include "base/numbers.h"

#include <array>

#include "base/ascii.h"
#include "base/error.h"

namespace sitepath {

uint64_t parse_count(std::string_view text, uint64_t least) {
  constexpr int64_t kMost = 1'000'000'000'000'000;
  std::string digits = to_lower(text);
  if (digits.ends_with('b')) digits.pop_back();
  if (const size_t power =
          digits.size() < 2 ? std::string::npos : std::string_view("kmg").find(digits.back());
      power != std::string::npos) {
    digits = std::string(trim(std::string_view(digits).substr(0, digits.size() - 1))) +
             std::string(3 * (power + 1), '0');
  }
  const int64_t count = parse_integer(digits).value_or(-1);
  if (count < static_cast<int64_t>(least) || count > kMost)
    throw InputError("expected a whole number of at least {}, but found '{}'", least, text);
  return static_cast<uint64_t>(count);
}

double parse_seconds(std::string_view text) {
  const double seconds = parse_decimal(text).value_or(-1);
  if (seconds < 0) throw InputError("expected a number of seconds, but found '{}'", text);
  return seconds;
}

double parse_time_limit(std::string_view text) {
  const double seconds = parse_seconds(text);
  if (seconds == 0) throw InputError("a time limit must be more than 0");
  return seconds;
}

double parse_duration(std::string_view text) {
  constexpr std::array<double, 4> kSeconds{1, 60, 3600, 24 * 3600};
  const size_t unit =
      text.empty() ? std::string_view::npos : std::string_view("smhd").find(to_lower(text.back()));
  const bool has_unit = unit != std::string_view::npos;
  const double number =
      parse_decimal(trim(text.substr(0, text.size() - (has_unit ? 1 : 0)))).value_or(-1);
  if (number < 0)
    throw InputError("expected a time such as 90s, 30m, 12h or 7d, but found '{}'", text);
  return number * (has_unit ? kSeconds[unit] : 1);
}

}  // namespace sitepath
