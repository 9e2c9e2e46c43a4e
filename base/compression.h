// zstd and LZ4 for what we store, zlib for what sites send, and XXH3 for telling contents apart.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace sitepath {

std::string compress(std::string_view bytes);
// This takes about half the time, for a result that is an eighth larger.
std::string compress_quickly(std::string_view bytes);

// Throws InputError if the bytes are not what one of those two wrote.
std::string decompress(std::string_view bytes);

inline bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }

struct Inflated {
  std::string bytes;
  bool is_whole;  // False if the stream is damaged, is cut short or holds more than the limit.
};

// For the gzip and zlib formats.
Inflated inflate(std::string_view bytes, size_t limit);

uint64_t hash_bytes(std::string_view bytes);

}  // namespace sitepath
