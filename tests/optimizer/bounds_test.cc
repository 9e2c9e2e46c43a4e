#include "base/bounds.h"

#include <fmt/core.h>

#include "optimizer/explanation.h"
#include "tests/support/program.h"
#include "tests/support/sites.h"

namespace sitepath {
namespace {

constexpr Bounds kTimeIsUp{.seconds = 0};

// Queries that are large in different ways.
Lines large_queries() {
  std::string chain = "select x0 where a.x0 in DB";
  for (int i = 0; i < 150; ++i) chain += fmt::format(", *.x{} in x{}", i + 1, i);
  return {"a{10000}",
          "_" + repeated("._", 600),
          "*" + repeated(".a.*", 300),
          "(a.b" + repeated("|a.b", 1000) + ")",
          "((a|b){1,20}.a){1,20}",
          "[text ~ \"x\"" + repeated(" | text ~ \"y+\"", 500) + "]",
          chain};
}

TEST(Bounds, TheTighterOfTwoHolds) {
  const auto allocate = [] { return std::string(1'000'000, 'x').size(); };
  EXPECT_EQ(within({.bytes = 2'000'000}, [&] { return allocate() + allocate() + allocate(); }),
            3'000'000);
  for (const auto& [outer, inner] :
       {std::pair<size_t, size_t>(500'000, 9'000'000), {9'000'000, 500'000}}) {
    const Bounds first{.bytes = outer};
    const Bounds second{.bytes = inner};
    EXPECT_THAT(message_of<Unfinished>([&] { within(first, [&] { within(second, allocate); }); }),
                HasSubstr("limit of 500.0 kB"));
  }
  EXPECT_THROW(within(kTimeIsUp, [] { within({.seconds = 1000}, check_time); }), Unfinished);
  EXPECT_EQ(allocate(), 1'000'000);
  EXPECT_FALSE(is_out_of_time());
}

TEST(Bounds, MemoryIsThatOfAllStructuresTogether) {
  std::vector<std::string> pieces;
  EXPECT_THROW(within({.bytes = 1'000'000},
                      [&] {
                        for (int i = 0; i < 2000; ++i) pieces.emplace_back(1000, 'x');
                      }),
               Unfinished);
  EXPECT_LT(pieces.size(), 1000);
}

TEST(Bounds, PlanningStopsUnderEveryPlan) {
  const Site site = site_of("1 a 2, 2 b 1, 2 a 2", {ViewDefinition{"ab", "a.b"}});
  for (const std::string& query : large_queries()) {
    for (const std::optional<Technique> plan : all_plans()) {
      SCOPED_TRACE(query.substr(0, 40));
      EXPECT_THAT(message_of<Unfinished>(
                      [&] { within(kTimeIsUp, [&] { plan_query(site, query, {plan}); }); }),
                  HasSubstr("timed out"));
      EXPECT_THAT(message_of<Unfinished>(
                      [&] { run_query(site, query, {.plan = {plan}, .memory_bytes = 100'000}); }),
                  HasSubstr("memory limit"));
    }
  }
}

// The query is compiled outside the bounds, so it is the technique itself that has to stop.
TEST(Bounds, EachSourceOfCandidatesStops) {
  const Site site = site_of("1 a 2, 2 b 1, 2 a 2", {ViewDefinition{"ab", "a.b"}});
  const Plan plan = plan_query(site, "(a.b){300}", {Technique::kNaive});
  for (const TechniqueTraits& each : kTechniques) {
    EXPECT_THROW(within(kTimeIsUp, [&] { alternatives_to(plan, site, {}, {each.technique}); }),
                 Unfinished)
        << each.name;
  }
}

TEST_F(ProgramTest, EveryCommandWithAQueryKeepsToItsBounds) {
  const std::string edges = scratch.write("edges.tsv", "r\ta\tr\n");
  ok("import " + edges);
  ok("import " + edges);
  scratch.write("job.toml", "[[check]]\nquery = 'a{10000}'");
  scratch.write("lines", ".explain a{10000}\n");
  for (const std::string command :
       {"query 'a{10000}'", "query 'a{10000}' --count", "explain 'a{10000}'",
        "explain 'a{10000}' --analyze", "diff 'a{10000}'", "export 'a{10000}'",
        "check --config job.toml", "query <lines"}) {
    EXPECT_THAT(fails(3, command + " --max-memory 1MB"), HasSubstr("memory limit of 1.0 MB"));
    EXPECT_THAT(fails(3, command + " --timeout 0.000000001"), HasSubstr("timed out"));
  }
}

// SQLite, which the bounds do not reach, is given only the first words of such a phrase.
TEST_F(ProgramTest, ALongPhraseIsMatchedToItsEnd) {
  const std::string start = repeated("la ", 40);
  scratch.write("site/index.html",
                "<title>" + start + "title</title><p>Do " + start + "ENDING here");
  ok("crawl site");
  for (const auto& [rest, count] : std::vector<std::pair<std::string, size_t>>{{"ending", 1},
                                                                               {"ending here", 1},
                                                                               {"end*", 1},
                                                                               {"title", 1},
                                                                               {"", 1},
                                                                               {"end", 0},
                                                                               {"la", 0},
                                                                               {"title do", 0}}) {
    EXPECT_EQ(rows(fmt::format("query 'select p where p matches \"{}{}\"'", start, rest)).size(),
              count)
        << rest;
  }
}

TEST_F(ProgramTest, ClickPathsCountAgainstTheMemoryLimit) {
  std::string edges;
  for (int i = 0; i < 1000; ++i) edges += fmt::format("{}\ta\t{}\n", i, i + 1);
  ok("import " + scratch.write("edges.tsv", edges));
  ok("query 'a*' --max-memory 2MB");
  EXPECT_THAT(fails(3, "query 'a*' --paths --max-memory 2MB"), HasSubstr("memory limit"));
}

}  // namespace
}  // namespace sitepath
