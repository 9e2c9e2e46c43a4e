// The directory of a stored structure names each of its members, and says where its bytes lie.
// Members are found by name, so a structure can gain one without a new format: a file that lacks it
// gives the default, and a program that does not know it passes it by.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>

namespace sitepath {

// A column this small costs less to read with the directory than to fetch by itself.
constexpr size_t kLargestInDirectory = 1024;

struct StoredMember {
  // The size of each item of a column. It is 0 for a single value, written by base/codec.h.
  uint64_t item_size = 0;
  uint64_t size = 0;        // In bytes.
  int64_t first_chunk = 0;  // The bytes lie in the chunks from this one on; or, if it is 0, below.
  std::string bytes;
  uint64_t chunk_size = 0;  // That of all its chunks but the last.

  int64_t chunk_count() const;
};

struct Directory {
  int record_version = 0;  // That of the single values.
  // A member of a member has a name such as "links.out.starts", and one of a list "levels.0.cuts".
  std::map<std::string, StoredMember, std::less<>> members;

  // The `header` of a row of the table `structures`. Unpacking throws InputError if it is damaged.
  std::string pack() const;
  static Directory unpack(std::string_view header);
};

// "links.out" for the member "out" of "links". The structure itself has an empty name.
std::string member_name(std::string_view whole, std::string_view part);

}  // namespace sitepath
