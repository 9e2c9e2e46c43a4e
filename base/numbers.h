// Numbers that users type. Each function throws an InputError that says what it expected.
#pragma once

#include <cstdint>
#include <string_view>

namespace sitepath {

// A whole number, perhaps followed by K, M or G, for powers of 1000, and B: "50MB".
uint64_t parse_count(std::string_view text, uint64_t least);

// Zero or more, and more than zero.
double parse_seconds(std::string_view text);
double parse_time_limit(std::string_view text);

// In seconds. The number may be followed by s, m, h or d: "12h".
double parse_duration(std::string_view text);

}  // namespace sitepath
