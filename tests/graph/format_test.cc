// Files of the released format versions must open, whole, for good. Each has an import that is
// large enough for chunks, then two crawls of the sample site with a label, a written schema, a
// T-index and a view.
#include <nlohmann/json.hpp>

#include "tests/support/program.h"

namespace sitepath {
namespace {

class FormatVersion1 : public ProgramTest {
 protected:
  void SetUp() override {
    ASSERT_EQ(shell("gunzip <'" SITEPATH_SOURCE "/tests/graph/format-1.db.gz' >site.db").status, 0);
  }

  void expect_herbs(const std::string& query, const std::string& plan) const {
    const auto answer =
        nlohmann::json::parse(ok("query --format json --plan " + plan + " " + query));
    EXPECT_EQ(answer["stats"]["plan"], plan);
    EXPECT_EQ(
        answer["rows"].dump(),
        R"([["http://localhost/plants/herbs/basil.html"],["http://localhost/plants/herbs/thyme.html"]])")
        << plan;
  }

  void expect_every_structure() const {
    for (const char* plan : {"naive", "index", "views"})
      expect_herbs("'*.Recipes.Herb via down'", plan);
    expect_herbs("'*.Recipes.Herb via down' --schema garden", "extents");
    EXPECT_THAT(rows("index list"), Contains(HasSubstr("*.Recipes x <path> y")));
    EXPECT_THAT(rows("query 'select y where *.Recipes.x in DB, Herb.y in x' --plan index"),
                testing::SizeIs(2));
    EXPECT_THAT(ok("search mulch"), HasSubstr("/guide/mulch.html"));
  }
};

TEST_F(FormatVersion1, AnswersFromEveryStructure) {
  expect_every_structure();
  EXPECT_THAT(sql("select count(*) from links"), ElementsAre("159"));
  EXPECT_THAT(rows("report broken --crawl 2"), ElementsAre(HasSubstr("calendar.html")));
  EXPECT_THAT(rows("query a --crawl 1"), testing::SizeIs(2500));
  EXPECT_THAT(rows("diff"), IsEmpty());
}

TEST_F(FormatVersion1, TakesANewCrawlAndKeepsItsDefinitions) {
  ok("crawl '" SITEPATH_SOURCE "/samples/site'");
  EXPECT_THAT(rows("crawls").at(0), testing::StartsWith("4\t"));
  expect_every_structure();
}

}  // namespace
}  // namespace sitepath
