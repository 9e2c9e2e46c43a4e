#include <nlohmann/json.hpp>

#include "cli/program.h"
#include "tests/support/program.h"

namespace sitepath {
namespace {

class Output : public ProgramTest {
 protected:
  void SetUp() override {
    scratch.write(
        "edges.tsv",
        "home\ta\tone, \"two\"\nhome\ta\t=SUM(A1)\nhome\tb\t\x1B[2Jx\u009B\nhome\tc\t日本\n");
    ok("import edges.tsv");
  }
};

TEST_F(Output, ComesInEveryFormat) {
  const std::string query = "query 'select p, p.depth, p.status where a.p in DB' --format ";
  EXPECT_EQ(ok(query + "table"),
            "p           p.depth  p.status\n=SUM(A1)          1\none, \"two\"        1\n");
  EXPECT_EQ(ok(query + "csv"), "p,p.depth,p.status\n'=SUM(A1),1,\n\"one, \"\"two\"\"\",1,\n");
  EXPECT_EQ(ok(query + "tsv"), "p\tp.depth\tp.status\n'=SUM(A1)\t1\t\none, \"two\"\t1\t\n");
  EXPECT_EQ(lines_of(ok(query + "jsonl"))[0],
            R"json({"p":"=SUM(A1)","p.depth":1,"p.status":null})json");
  const nlohmann::json json = nlohmann::json::parse(ok(query + "json --plan naive"));
  EXPECT_EQ(json["columns"].dump(), R"(["p","p.depth","p.status"])");
  EXPECT_EQ(json["rows"][1].dump(), R"(["one, \"two\"",1,null])");
  EXPECT_EQ(json["stats"]["plan"], "naive");
  EXPECT_EQ(json["stats"]["edges"], 2);
  EXPECT_EQ(json["stats"]["summary_edges"], 0);
  EXPECT_TRUE(json["stats"]["plan_ms"].is_number() && json["stats"]["run_ms"].is_number());
  EXPECT_EQ(ok("query --count _"), "4\n");
}

TEST_F(Output, NeverHoldsControlCodes) {
  for (const std::string format : {"table", "csv", "tsv", "json", "jsonl"}) {
    const std::string out = ok("query b --paths --format " + format);
    EXPECT_THAT(out, HasSubstr("[2Jx"));
    EXPECT_THAT(out, Not(HasSubstr("\x1B")));
    EXPECT_THAT(out, Not(HasSubstr("\u009B")));
  }
  EXPECT_THAT(fails(2, "query $'\"\\x1b[2J'"), Not(HasSubstr("\x1B")));
}

TEST_F(Output, AlignsWideCharacters) {
  EXPECT_EQ(ok("query 'select p, p.depth where c?.p in DB'"),
            "p     p.depth\nhome        0\n日本        1\n");
}

TEST_F(Output, ExitStatusesTellTheKindOfFailure) {
  EXPECT_EQ(ok("query a.a"), "p\n");
  EXPECT_THAT(fails(2, "query a --db missing.db"), HasSubstr("no database at missing.db"));
  EXPECT_THAT(fails(2, "qeury a"), HasSubstr("did you mean 'query'"));
  EXPECT_THAT(fails(2, "query a --limt 3"), HasSubstr("did you mean '--limit'"));
  EXPECT_THAT(fails(2, "query a --limit x"), HasSubstr("--limit: expected a whole number"));
  EXPECT_THAT(fails(2, "query a --plan best"), HasSubstr("not one of auto"));
  EXPECT_THAT(fails(2, "query a via down"), HasSubstr("single quotes"));
  EXPECT_THAT(fails(2, "explain"), HasSubstr("needs QUERY"));
  EXPECT_THAT(fails(2, ""), HasSubstr("Usage"));
  EXPECT_THAT(fails(3, "query a >/dev/full"), HasSubstr("cannot write"));
}

TEST_F(Output, OptionsMayComeAnywhere) {
  EXPECT_EQ(ok("--format csv --db site.db query '[c]'"),
            ok("query --db=site.db '[c]' --format csv"));
  EXPECT_EQ(ok("labels --format csv list"), ok("labels list --format csv"));
}

TEST_F(Output, EveryCommandHasHelpWithAnExample) {
  Context context;
  const std::function<void(const Command&, const std::string&)> check =
      [&](const Command& command, const std::string& path) {
        EXPECT_THAT(ok(path + " --help"), testing::ContainsRegex("Examples?:\n  sitepath " + path));
        for (const Command& subcommand : command.subcommands)
          check(subcommand, path + (path.empty() ? "" : " ") + subcommand.name);
      };
  check(make_program(context), "");
}

}  // namespace
}  // namespace sitepath
