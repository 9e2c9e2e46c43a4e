// The table of the words that guesses rest on.
#include "base/cue_words.h"

#include <gmock/gmock.h>

#include "base/pattern.h"
#include "html/attribute_words.h"

namespace sitepath {
namespace {

TEST(CueWords, FitWholeTextsUnlessTheyHaveAStar) {
  EXPECT_TRUE(is_cue(Cue::kSignOut, "abmelden"));
  EXPECT_FALSE(is_cue(Cue::kSignOut, "howtologout"));
  EXPECT_TRUE(is_cue(Cue::kNavName, "topnav"));
  EXPECT_FALSE(is_cue(Cue::kNavName, "navy"));
  EXPECT_TRUE(is_cue(Cue::kNavName, "breadcrumbs"));
  EXPECT_TRUE(is_cue(Cue::kLaterPageLink, "see older posts"));
  EXPECT_TRUE(
      Pattern::regex("^" + pattern_for(Cue::kIndexHeadingPattern) + "$").matches("all pages"));
}

// A word without a stem would never be looked at.
TEST(CueWords, HoldTheStemsThatAreSoughtFirst) {
  using enum Cue;
  for (const auto& [cue, stems] : {std::pair(kUpLink, kUpLinkStem),
                                   {kAsideName, kRegionPart},
                                   {kFooterName, kRegionPart},
                                   {kNavName, kRegionPart}}) {
    ASSERT_FALSE(words_for(cue).empty());
    for (const std::string_view word : words_for(cue))
      EXPECT_TRUE(Keywords(stems).occur_in(word)) << word;
  }
}

}  // namespace
}  // namespace sitepath
