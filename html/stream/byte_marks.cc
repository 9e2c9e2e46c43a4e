#include "html/stream/byte_marks.h"

#include <array>

// Highway compiles this file once for each set of instructions. Only its headers are used, so that
// the program has one library less to load; that leaves out its assertions and its dispatcher.
#define HWY_IS_DEBUG_BUILD 0
#define HWY_DISABLED_TARGETS (HWY_SSE4 | HWY_AVX3 | HWY_AVX3_DL)
#define HWY_TARGET_INCLUDE "html/stream/byte_marks.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace sitepath::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// The lanes are signed, so the bytes beyond ASCII are among those that are less than a space.
using Lanes = hn::CappedTag<int8_t, MarkedBlock::kSize>;

HWY_INLINE uint64_t bits_of(hn::Mask<Lanes> mask) {
  std::array<uint8_t, sizeof(uint64_t)> bytes{};
  hn::StoreMaskBits(Lanes(), mask, bytes.data());
  return std::bit_cast<uint64_t>(bytes);
}

HWY_INLINE uint64_t bits_equal(hn::Vec<Lanes> bytes, int8_t wanted) {
  return bits_of(hn::Eq(bytes, hn::Set(Lanes(), wanted)));
}

void mark_blocks(const char* bytes, size_t count, MarkedBlock* blocks) {
  for (size_t i = 0; i < count; ++i, bytes += MarkedBlock::kSize) {
    MarkedBlock block{};
    for (size_t at = 0; at < MarkedBlock::kSize; at += hn::Lanes(Lanes())) {
      const hn::Vec<Lanes> some = hn::LoadU(Lanes(), reinterpret_cast<const int8_t*>(bytes + at));
      const uint64_t returns = bits_equal(some, '\r');
      const uint64_t in_both = bits_equal(some, '&') | returns;
      const uint64_t spaces =
          bits_equal(some, '\n') | bits_equal(some, '\t') | bits_equal(some, '\f') | returns;
      const uint64_t low = bits_of(hn::Lt(some, hn::Set(Lanes(), ' ')));
      block.in_text |= (bits_equal(some, '<') | in_both) << at;
      block.in_value |= (bits_equal(some, '"') | bits_equal(some, '\'') | in_both) << at;
      block.unusual |= ((low & ~spaces) | bits_equal(some, 0x7F)) << at;
    }
    blocks[i] = block;
  }
}

}  // namespace sitepath::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace sitepath {

std::vector<BlockMarker> usable_markers() {
  std::vector<BlockMarker> markers;
#if HWY_TARGETS & HWY_AVX2
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"))
    markers.push_back(N_AVX2::mark_blocks);
#endif
#if HWY_TARGETS & HWY_SSSE3
  if (__builtin_cpu_supports("ssse3")) markers.push_back(N_SSSE3::mark_blocks);
#endif
  markers.push_back(HWY_STATIC_DISPATCH(mark_blocks));
  return markers;
}

ByteMarks::ByteMarks(std::string_view text) : blocks_(text.size() / MarkedBlock::kSize + 1) {
  static const BlockMarker mark = usable_markers().front();
  const size_t whole = blocks_.size() - 1;
  mark(text.data(), whole, blocks_.data());

  std::array<char, MarkedBlock::kSize> padded{};
  padded.fill(' ');
  const size_t rest = text.substr(whole * MarkedBlock::kSize).copy(padded.data(), padded.size());
  MarkedBlock& last = blocks_.back();
  mark(padded.data(), 1, &last);
  for (uint64_t* bits : {&last.in_text, &last.in_value, &last.unusual})
    *bits |= uint64_t{1} << rest;
}

}  // namespace sitepath
#endif
