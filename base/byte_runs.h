// Looks at a text 64 bytes at a time, as a bit for each byte.
//
// A loop that reads to the end of each word makes the processor guess wrongly about once a word,
// and over a whole site that costs more than all else that is done with the words. Here the bytes
// are tested without a branch, and the ends of words are found by counting zeros.
//
// A test must be plain arithmetic on a char, such as is_digit(), so that the compiler can turn it
// into vector instructions. A ByteSet is not.
#pragma once

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <utility>

namespace sitepath {

constexpr size_t kBlockBytes = 64;

// Bit i is the top bit of bytes[i], for 16 bytes.
[[gnu::always_inline]] inline uint64_t top_bits(const uint8_t* bytes) {
#ifdef __SSE2__
  return _mm_movemask_epi8(_mm_loadu_si128(reinterpret_cast<const __m128i*>(bytes)));
#else
  std::array<uint64_t, 2> halves{};
  std::memcpy(halves.data(), bytes, sizeof halves);
  // The product has the top bit of each of the eight bytes in its own top byte.
  for (uint64_t& half : halves) half = (half & 0x8080808080808080) * 0x0002040810204081 >> 56;
  return halves[0] | halves[1] << 8;
#endif
}

// Bit i says whether `test` holds for bytes[i]. They fill one vector register.
template <class Test>
[[gnu::always_inline]] inline uint64_t sixteen_bits_where(const char* bytes, const Test& test) {
  std::array<uint8_t, 16> passes;
  for (size_t i = 0; i < passes.size(); ++i) passes[i] = test(bytes[i]) ? 0xFF : 0;
  return top_bits(passes.data());
}

// The same for a block of kBlockBytes.
template <class Test>
[[gnu::always_inline]] inline uint64_t bits_where(const char* block, const Test& test) {
  return sixteen_bits_where(block, test) | sixteen_bits_where(block + 16, test) << 16 |
         sixteen_bits_where(block + 32, test) << 32 | sixteen_bits_where(block + 48, test) << 48;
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
  for (; start + 16 <= text.size(); start += 16) {
    if (const uint64_t bits = sixteen_bits_where(&text[start], test))
      return start + std::countr_zero(bits);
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

// Appends map(c) for each byte of the text, except for a space that would follow another. With
// `follows_space`, a space at the start is left out too. A block is mapped as a whole, and then
// copied in the few stretches that lie between such spaces.
template <class Map>
void append_single_spaced(std::string_view text, const Map& map, bool follows_space,
                          std::string& out) {
  size_t size = out.size();
  // Each copy is of a whole block, since that takes no branch. The next one writes over the excess.
  out.resize(size + text.size() + kBlockBytes);
  std::array<char, 2 * kBlockBytes> mapped{};
  for_each_block(text, [&](const char* block, size_t start) {
    for (size_t i = 0; i < kBlockBytes; ++i) mapped[i] = map(block[i]);
    const uint64_t spaces = bits_where(mapped.data(), [](char c) { return c == ' '; });
    uint64_t kept = ~(spaces & (spaces << 1 | uint64_t{follows_space}));
    follows_space = spaces >> (kBlockBytes - 1) != 0;
    if (text.size() - start < kBlockBytes) kept &= (uint64_t{1} << (text.size() - start)) - 1;
    while (kept != 0) {
      const int first = std::countr_zero(kept);
      std::memcpy(&out[size], &mapped[first], kBlockBytes);
      size += std::countr_one(kept >> first);
      kept &= kept + (uint64_t{1} << first);  // The carry clears this stretch.
    }
  });
  out.resize(size);
}

}  // namespace sitepath
