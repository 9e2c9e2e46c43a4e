#include "experiments/experiments.h"

#include <nlohmann/json.hpp>

#include "tests/support/program.h"

namespace sitepath {
namespace {

using Experiments = ProgramTest;
using nlohmann::json;

TEST_F(Experiments, Figure16IsTheSameOnEveryRunAndEachPlanSavesLinks) {
  const std::string printed = ok("experiments fernandez-suciu --output out --format json");
  EXPECT_EQ(printed, ok("experiments fernandez-suciu --format json"));
  const int pages = std::stoi(sql("select count(*) from pages", "out/lab.db")[0]);
  const int links = std::stoi(sql("select count(*) from links", "out/lab.db")[0]);
  EXPECT_NEAR(pages, 9000, 450);
  EXPECT_NEAR(links, 43'000, 2150);
  const json table = json::parse(printed)["tables"][0];
  ASSERT_EQ(table["rows"].size(), 9);
  for (const json& row : table["rows"]) {
    if (row[1] == "published") continue;
    EXPECT_LT(row[3], row[2]) << row;
    EXPECT_EQ(row[4], links) << row;
    EXPECT_LT(row[5], row[4]) << row;
    EXPECT_LE(row[6], row[5]) << row;
    EXPECT_LE(row[7], row[5]) << row;
  }
  for (const size_t written : {1, 4, 7})
    EXPECT_LE(table["rows"][written + 1][5], table["rows"][written][5]) << written;
  EXPECT_EQ(lines_of(scratch.read("out/fernandez-suciu-16.csv")).size(), 10);
  EXPECT_EQ(shell("/usr/bin/python3 -c 'import xml.dom.minidom as x; "
                  "x.parse(\"out/fernandez-suciu-16.svg\")'")
                .status,
            0);
}

TEST(CyclicAreas, TheInferredSchemaPrunesNearlyAsWellAsTheIdeal) {
  const Table table = pruning_of_areas({101, 102, 103}).table;
  for (size_t row = 0; row < table.size(); ++row) {
    EXPECT_GE(std::get<double>(table[row][6]), 1);
    EXPECT_LE(std::get<double>(table[row][6]), 1.5);
  }
}

TEST_F(Experiments, MeasureAnySite) {
  ok("import " +
     scratch.write("edges.tsv", "r\ta\tx\nr\ta\ty\nx\tb\tu\ny\tb\tv\nr\tc\tw\nw\tc\tz\n"));
  scratch.write("queries.txt", "# One query.\n*.b\n");
  const json tables =
      json::parse(ok("experiments --db site.db --queries queries.txt --format json"))["tables"];
  EXPECT_EQ(tables[0]["rows"],
            json::parse(R"j([["*.b", "all (inferred)", null, 2, 6, 4, 0, 4]])j"));
  EXPECT_EQ(tables[1]["rows"][1], json::parse(R"(["all links", 4, 3, 3])"));
  scratch.write("queries.txt", "a\n\nnope\n");
  EXPECT_THAT(fails(2, "experiments --queries queries.txt"), HasSubstr("queries.txt:3"));
}

}  // namespace
}  // namespace sitepath
