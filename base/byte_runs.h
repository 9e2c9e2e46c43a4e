// Looks at a text 64 bytes at a time, as a bit for each byte.
//
// A loop that reads to the end of each word makes the processor guess wrongly about once a word,
// and over a whole site that costs more than all else that is done with the words. Here the bytes
// are tested without a branch, and the ends of words are found by counting zeros.
//
// A test must be plain arithmetic on a char, such as is_digit(), so that the compiler can turn it
// into vector instructions. A ByteSet is not.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>
#include <utility>

namespace sitepath {

constexpr size_t kBlockBytes = 64;

// Bit i says whether `test` holds for block[i]. The block must have kBlockBytes.
template <class Test>
[[gnu::always_inline]] inline uint64_t bits_where(const char* block, const Test& test) {
  std::array<uint8_t, kBlockBytes> passes;
  for (size_t i = 0; i < kBlockBytes; ++i) passes[i] = test(block[i]) ? 1 : 0;
  uint64_t bits = 0;
#pragma GCC unroll 8
  for (size_t i = 0; i < kBlockBytes; i += 8) {
    uint64_t eight = 0;
    std::memcpy(&eight, &passes[i], sizeof eight);
    // The product has the lowest bit of each of the eight bytes in its top byte.
    bits |= eight * 0x0102040810204080 >> 56 << i;
  }
  return bits;
}

// Calls visit(block, start) for each kBlockBytes of the text. The last block is filled up with
// NULs, of which there is at least one.
template <class Visit>
[[gnu::always_inline]] inline void for_each_block(std::string_view text, const Visit& visit) {
  std::array<char, kBlockBytes> last{};
  for (size_t start = 0; start <= text.size(); start += kBlockBytes) {
    const bool is_whole = start + kBlockBytes <= text.size();
    if (!is_whole) text.copy(last.data(), last.size(), start);
    visit(is_whole ? text.data() + start : last.data(), start);
  }
}

// The first position from `start` on at which `test` holds, or else the size of the text.
template <class Test>
size_t first_where(std::string_view text, size_t start, const Test& test) {
  for (; start + kBlockBytes <= text.size(); start += kBlockBytes) {
    if (const uint64_t bits = bits_where(&text[start], test)) return start + std::countr_zero(bits);
  }
  while (start < text.size() && !test(text[start])) ++start;
  return start;
}

// Calls visit(begin, end), in order, for each longest run of bytes that pass one of the tests. No
// byte may pass two of them, and NUL none.
template <class Visit, class... Tests>
void for_each_run(std::string_view text, const Visit& visit, const Tests&... tests) {
  std::array<uint64_t, sizeof...(Tests)> passed_before{};  // By the byte before the block.
  size_t begin = 0;
  bool is_in_run = false;
  for_each_block(text, [&](const char* block, size_t start) {
    const std::array passed{bits_where(block, tests)...};
    uint64_t begins = 0;
    uint64_t ends = 0;
    for (size_t i = 0; i < passed.size(); ++i) {
      const uint64_t follows = passed[i] << 1 | passed_before[i];
      begins |= passed[i] & ~follows;
      ends |= follows & ~passed[i];
      passed_before[i] = passed[i] >> (kBlockBytes - 1);
    }
    const auto take_first = [start](uint64_t& bits) {
      return start + std::countr_zero(std::exchange(bits, bits & (bits - 1)));
    };
    for (; ends != 0; is_in_run = false) {
      if (!is_in_run) begin = take_first(begins);
      visit(begin, take_first(ends));
    }
    if (begins == 0) return;
    begin = take_first(begins);
    is_in_run = true;
  });
}

}  // namespace sitepath
