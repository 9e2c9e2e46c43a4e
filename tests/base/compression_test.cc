// What is stored comes back whole, or is known to be damaged.
#include "base/compression.h"

#include <gtest/gtest.h>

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
