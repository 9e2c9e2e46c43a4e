// Changing one definition rebuilds only what depends on it, and gives what a fresh start would.
#include "pipeline/derivation.h"

#include "pipeline/publishing.h"
#include "tests/support/program.h"
#include "tests/support/sites.h"

namespace sitepath {
namespace {

class Redefining : public ProgramTest {
 protected:
  void SetUp() override {
    ok("crawl '" SITEPATH_SOURCE "/samples/site'");
    ok("labels set Herb 'url like \"/plants/herbs/**\"'");
    ok("view add herbs Recipes.Herb");
    ok("view add guides Guide.Guide");
    ok("index add '<path> x' --via Diary --name diary");
  }

  template <class Definition>
  Lines work_for(const Definition& definition) const {
    return define(scratch.path("site.db"), definition).attempts;
  }
};

TEST_F(Redefining, AnIndexOrAViewIsBuiltByItself) {
  EXPECT_THAT(work_for(ViewDefinition{"more", "Guide.Plants"}), ElementsAre("view more"));
  EXPECT_THAT(work_for(IndexDefinition{"pairs", "* x <link> y"}), ElementsAre("index pairs"));
  EXPECT_THAT(work_for(SchemaDefinition{"small", "", 3}), ElementsAre("schema small"));
  EXPECT_THAT(drop_definition<ViewDefinition>(scratch.path("site.db"), "more").attempts, IsEmpty());
}

TEST_F(Redefining, ALabelRebuildsWhatNamesItOrReadsItsLinks) {
  const Lines work = work_for(LabelDefinition{"Herb", R"(url like "/plants/herbs/basil*")"});
  EXPECT_THAT(work, testing::IsSupersetOf({"labels", "view herbs", "index down", "schema down"}));
  EXPECT_THAT(work, Not(Contains("view guides")));
  EXPECT_THAT(work, Not(Contains("index diary")));
  EXPECT_THAT(rows("query '*.Recipes.Herb' --plan views"), ElementsAre(HasSubstr("basil")));
}

TEST_F(Redefining, ALabelThatSplitsNoClassKeepsTheIndexes) {
  EXPECT_THAT(work_for(LabelDefinition{"Alias", "Guide | Diary"}),
              ElementsAre("labels", "schema all", "schema content", "schema down", "schema tree"));
}

TEST(DerivingAgain, AgreesWithTheOracleAndWithAFreshStart) {
  const Lines tests{"nav",         "!nav",        "down", R"(text = "a")", R"(text = "b" & nav)",
                    "across | up", R"(text < "")"};
  size_t kept = 0;
  for (unsigned seed = 0; seed < 60; ++seed) {
    oracle::Generator random(seed);
    oracle::Graph graph = random.graph();
    for (auto& page : graph.pages) page.words.clear();  // A site in memory has no word index.
    const auto any_test = [&] { return random.pick(tests); };
    Definitions definitions =
        oracle_definitions({LabelDefinition{"Aaa", any_test()}, LabelDefinition{"Zzz", any_test()},
                            IndexDefinition{"some", "* x <path> y", "Zzz"},
                            SchemaDefinition{"some", any_test()}, ViewDefinition{"some", "Aaa._"}});
    const Derivation first = derive(site_in_memory(graph, definitions).graph, definitions);
    const EarlierDerivation earlier{first.site, definitions, first.unbuilt};
    definitions.set(LabelDefinition{random.one_in(2) ? "Aaa" : "Zzz", any_test()});
    const Derivation again = derive_again(earlier, definitions);
    const Derivation fresh = derive(first.site.graph, definitions);
    kept += fresh.attempts.size() - again.attempts.size();

    for (const Index& index : fresh.site.indexes) {
      const Index& other = *find_named(again.site.indexes, index.name);
      EXPECT_EQ(other.via.copy(), index.via.copy()) << seed;
      EXPECT_EQ(other.size().nodes, index.size().nodes) << seed;
    }
    EXPECT_EQ(again.site.views.at(0).pairs.out.items.copy(),
              fresh.site.views.at(0).pairs.out.items.copy())
        << seed;
    for (int round = 0; round < 3; ++round)
      ASSERT_TRUE(all_plans_agree(again.site, graph, random.query(graph))) << seed;
  }
  EXPECT_GT(kept, 60);
}

TEST_F(Redefining, NoneIsNeededForContentLinksToHaveAnIndex) {
  EXPECT_THAT(run("query '*.Guide.* via content' --plan index --stats").err,
              HasSubstr("plan index followed 0 links"));
}

}  // namespace
}  // namespace sitepath
