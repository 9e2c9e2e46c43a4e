// Texts keep their numbers while an interner grows.
#include "base/interner.h"

#include <gtest/gtest.h>

#include <string>

namespace sitepath {
namespace {

TEST(Interner, FindsJustTheTextsThatItWasGiven) {
  std::vector<std::string> all{""};
  for (int i = 0; i < 300; ++i) all.push_back("text " + std::to_string(i));
  const std::vector<std::string_view> texts(all.begin(), all.end());
  Interner interner;
  for (size_t known = 0; known < texts.size(); ++known) {
    for (size_t i = 0; i < texts.size(); ++i)
      ASSERT_EQ(interner.find(texts[i]), i < known ? std::optional<uint32_t>(i) : std::nullopt)
          << known;
    interner.intern(texts[known]);
  }
}

}  // namespace
}  // namespace sitepath
