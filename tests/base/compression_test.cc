// What is stored comes back whole, or is known to be damaged.
#include "base/compression.h"

#include <gtest/gtest.h>
#include <xxhash.h>

#include <random>

#include "base/error.h"

namespace sitepath {
namespace {

std::string prose_of_size(size_t size) {
  std::mt19937 random(size);
  std::string text;
  while (text.size() < size) text += "word" + std::to_string(random() % 50) + '\0';
  return text.substr(0, size);
}

TEST(Compression, IsUndoneWhicheverWayItWasDone) {
  for (const size_t size : {0, 1, 15, 16, 17, 1000, 300'000}) {
    const std::string text = prose_of_size(size);
    EXPECT_EQ(decompress(compress(text)), text);
    EXPECT_EQ(decompress(compress_quickly(text)), text);
  }
  EXPECT_LT(compress_quickly(prose_of_size(300'000)).size(), 200'000);
}

// A file that one processor has written must pass its checksums on any other.
TEST(Compression, TheHashIsTheLibrarysOnEveryProcessor) {
  const std::string text = prose_of_size(5000);
  for (size_t size = 0; size < text.size(); ++size)
    ASSERT_EQ(hash_bytes(std::string_view(text).substr(1, size)), XXH3_64bits(&text[1], size))
        << size;
}

TEST(Compression, AQuickRecordThatIsCutOrChangedAnywhereIsRefused) {
  const std::string packed = compress_quickly(prose_of_size(400));
  for (size_t at = 0; at < packed.size(); ++at) {
    EXPECT_THROW(decompress(packed.substr(0, at)), InputError) << at;
    std::string changed = packed;
    changed[at] = static_cast<char>(changed[at] ^ 0x40);
    EXPECT_THROW(decompress(changed), InputError) << at;
  }
  EXPECT_THROW(decompress(packed + "x"), InputError);
}

}  // namespace
}  // namespace sitepath
