#include "base/numbers.h"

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

}  // namespace sitepath
