#include "html/stream/byte_marks.h"

namespace sitepath {
namespace {

// At most one of them is equal, so `!=` does what `||` would. Of that the compiler makes branches,
// and then no vector instructions.
template <char... Wanted>
constexpr bool is_among(char c) {
  return ((c == Wanted) != ...);
}

// The white space is among the bytes that cannot be printed, so the two tests differ for all the
// others.
constexpr auto is_unusual = [](char c) {
  // Adding one makes 0x7F negative, as the bytes above it are.
  const bool is_unprintable = static_cast<int8_t>(c + 1) <= ' ';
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
