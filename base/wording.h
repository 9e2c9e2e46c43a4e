// Pieces of messages for people.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace sitepath {

// "10,244"
std::string with_commas(uint64_t number);

// "1 page", "10,244 pages". The plural defaults to the noun and an s.
std::string counted(uint64_t number, std::string_view noun, std::string_view plural = "");

// "1.5 MB"
std::string byte_size(uint64_t bytes);

// "; did you mean 'Library'?" for the nearest known name, or "" if none is near.
std::string suggestion(std::string_view name, const std::vector<std::string>& known);

// What errno means.
std::string system_message();

}  // namespace sitepath
