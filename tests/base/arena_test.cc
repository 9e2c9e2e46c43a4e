// Memory from an ArenaScope.
#include "base/arena.h"

#include <gmock/gmock.h>

#include <string>
#include <vector>

namespace sitepath {
namespace {

// There are more of them than the area holds, and some are too large for it.
std::vector<std::string> many_texts(char letter) {
  std::vector<std::string> texts;
  for (size_t i = 0; i < 30'000; ++i)
    texts.emplace_back(i % 1000 == 0 ? 100'000 : i % 2000, letter);
  return texts;
}

template <class Make>
auto in_arena(const Make& make) {
  const ArenaScope scope;
  return make();
}

TEST(ArenaScope, NeverHandsOutWhatIsStillInUse) {
  std::string first = in_arena([] { return std::string(100, 'a'); });
  const std::string second = in_arena([] { return std::string(100, 'b'); });
  EXPECT_TRUE(in_arena([] { return many_texts('c'); }) == many_texts('c'));
  EXPECT_EQ(first, std::string(100, 'a'));

  // Freeing an old block must not make a later one seem free.
  const std::string third = in_arena([] { return std::string(100, 'd'); });
  std::string().swap(first);
  EXPECT_TRUE(in_arena([] { return many_texts('e'); }) == many_texts('e'));
  EXPECT_EQ(second, std::string(100, 'b'));
  EXPECT_EQ(third, std::string(100, 'd'));
}

}  // namespace
}  // namespace sitepath
