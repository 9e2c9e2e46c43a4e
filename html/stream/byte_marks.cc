#include "html/stream/byte_marks.h"

namespace sitepath {
namespace {

// This is a sum, since the compiler makes branches of `||` and then no vector instructions.
template <char... Wanted>
constexpr bool is_among(char c) {
  uint8_t matches = 0;
  ((matches += c == Wanted), ...);
  return matches != 0;
}

// The white space is among the bytes that cannot be printed, so the two tests differ for all the
// others.
constexpr auto is_unusual = [](char c) {
  const bool is_unprintable = static_cast<uint8_t>(c - ' ') > '~' - ' ';
  return is_unprintable != is_among<'\n', '\t', '\f', '\r'>(c);
};

}  // namespace

ByteMarks::ByteMarks(std::string_view text) {
  blocks_.reserve(text.size() / kBlockBytes + 1);
  for_each_block(text, [&](const char* block, size_t) {
    blocks_.push_back({bits_where(block, [](char c) { return is_among<'<', '&', '\r'>(c); }),
                       bits_where(block, [](char c) { return is_among<'"', '\'', '&', '\r'>(c); }),
                       bits_where(block, is_unusual)});
  });
  MarkedBlock& last = blocks_.back();
  for (uint64_t* bits : {&last.in_text, &last.in_value, &last.unusual})
    *bits |= uint64_t{1} << text.size() % kBlockBytes;
}

}  // namespace sitepath
