// Files of the released format versions must open, whole, for good.
//
// format-1.db.gz has an import that is large enough for chunks, then two crawls of the sample site
// with a label, a written schema, a T-index and a view. format-1-stopped.db.gz has every variety of
// definition, a crawl of the ten pages of http://garden.test/, and a second that lacks the last.
// format-2.db.gz has such an import and the same definitions, then a rendered crawl of the sample
// application, a crawl of the sample site, and a crawl of http://garden.test/ that lacks its last
// page. format-2-faults.db.gz has two crawls of a site with a value in every field and a fault of
// most kinds, and format-2-faults.txt has commands with what sitepath 1.1 printed for them.
#include "graph/store/format.h"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <nlohmann/json.hpp>

#include "graph/store/definitions.h"
#include "graph/store/directory.h"
#include "tests/support/program.h"
#include "tests/support/test_server.h"

namespace sitepath {
namespace {

class ReleasedFile : public ProgramTest {
 protected:
  void unpack(const std::string& name) const {
    ASSERT_EQ(shell("rm -f site.db*; gunzip <'" SITEPATH_SOURCE "/tests/graph/" + name +
                    ".db.gz' >site.db")
                  .status,
              0);
  }
  // A crawl goes on only within a week of its start.
  void make_recent() const {
    sql("update crawls set started = strftime('%s') where finished is null");
  }
  std::string version() const { return sql("pragma user_version").at(0); }

  // All that the three crawls answer, through every stored structure and SQL view.
  Lines answers() const {
    Lines all =
        sql("select * from pages; select * from links; select * from redirects; select * from "
            "contents; select * from problems");
    for (const char* command :
         {"crawls", "labels", "index list", "view list", "schema list", "schema show garden",
          "schema extents down", "search mulch", "query a --crawl 1 --plan index",
          "query '* via down' --crawl 2 --plan extents", "report broken --crawl 2"})
      all.push_back(ok(command));
    return all;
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

class FormatVersion1 : public ReleasedFile {
 protected:
  void SetUp() override { unpack("format-1"); }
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

TEST_F(FormatVersion1, HasATreeOnlyOnceItIsCrawledAgain) {
  for (const char* command : {"tree", "query '_ via tree'", "query 'select p.parent where p in DB'",
                              "query '[under \"/\"]'"})
    EXPECT_THAT(fails(2, command), testing::HasSubstr("crawl again")) << command;
  ok("crawl '" SITEPATH_SOURCE "/samples/site'");
  EXPECT_THAT(sql("select parent from tree where name = 'Herbs'"),
              testing::ElementsAre("http://localhost/plants/"));
  EXPECT_THAT(ok("explain '*.Herbs via tree' --plan index"),
              testing::HasSubstr("the index 'tree'"));
  EXPECT_THAT(ok("diff"), testing::Not(testing::HasSubstr("moved")));
}

TEST_F(FormatVersion1, DoesNotJudgeACheckOfWhatItNeverRecorded) {
  scratch.write("job.toml",
                "[[check]]\nname = 'lang'\nquery = 'select p where p.lang = null'\n[[check]]\nname "
                "= 'tree'\nquery = '_ via tree'");
  EXPECT_THAT(rows("check --config job.toml"), ElementsAre(HasSubstr("skip"), HasSubstr("skip")));
}

TEST_F(FormatVersion1, IsNotChangedByAReader) {
  const std::string before = scratch.read("site.db");
  answers();
  expect_every_structure();
  EXPECT_TRUE(scratch.read("site.db") == before);
  EXPECT_EQ(shell("ls site.db*").out, "site.db\n");
}

TEST_F(FormatVersion1, AnswersTheSameOnceMigrated) {
  const Lines before = answers();
  { const Writer writer(scratch.path("site.db"), Writer::IfMissing::kFail); }
  EXPECT_EQ(version(), "3");
  EXPECT_EQ(answers(), before);
  expect_every_structure();
  EXPECT_THAT(sql("pragma integrity_check"), ElementsAre("ok"));
}

TEST_F(FormatVersion1, FreesItsChunksWhenItsCrawlsAreDropped) {
  EXPECT_THAT(sql("select count(*) > 0 from chunks"), ElementsAre("1"));
  ok("crawl '" SITEPATH_SOURCE "/samples/site' --keep 1");
  // No chunk is left but those of the new crawl's own columns.
  int64_t used = 0;
  const std::shared_ptr<const Database> database = open_for_reading(scratch.path("site.db"));
  Statement rows =
      database->query("SELECT header FROM structures WHERE crawl = (SELECT crawl FROM newest)");
  while (rows.next()) {
    for (const auto& [name, member] : Directory::unpack(rows.bytes(0)).members)
      used += member.chunk_count();
  }
  EXPECT_EQ(database->integer("SELECT count(*) FROM chunks"), used);
}

// A limit on the size of files stops the migration at each page that it writes. With the signal
// ignored that looks like a full disk, and otherwise it kills the process in mid-write.
TEST_F(FormatVersion1, LosesNothingToAKillOrAFullDiskWhileItMigrates) {
  const auto essentials = [&] {
    return ok("query a --crawl 1 --plan index --count") + ok("view list") +
           ok("schema show garden");
  };
  const std::string before = essentials();
  for (const auto on_limit : {SIG_DFL, SIG_IGN}) {
    unpack("format-1");
    int stops = 0;
    for (rlim_t bytes = 40'000; version() == "1"; bytes += 16'384) {
      ASSERT_LT(bytes, 1'000'000);
      const pid_t child = fork();
      if (child == 0) {
        const rlimit limit{bytes, bytes};
        const rlimit no_core{0, 0};
        setrlimit(RLIMIT_FSIZE, &limit);
        setrlimit(RLIMIT_CORE, &no_core);
        static_cast<void>(std::signal(SIGXFSZ, on_limit));
        message_of<Unfinished>(
            [&] { const Writer writer(scratch.path("site.db"), Writer::IfMissing::kFail); });
        _exit(0);
      }
      waitpid(child, nullptr, 0);
      ASSERT_EQ(essentials(), before) << bytes;
      stops += version() == "1" ? 1 : 0;
    }
    EXPECT_GE(stops, 3);
    EXPECT_THAT(sql("pragma integrity_check"), ElementsAre("ok"));
  }
}

TEST_F(FormatVersion1, KeepsEveryVarietyOfDefinition) {
  unpack("format-1-stopped");
  for (const char* format : {"1", "3"}) {
    EXPECT_EQ(version(), format);
    const Definitions definitions = Definitions::load(*open_for_reading(scratch.path("site.db")));
    EXPECT_THAT(definitions.all<LabelDefinition>(),
                ElementsAre(LabelDefinition{"Beds", std::nullopt},
                            LabelDefinition{"First", R"(url like "/beds/1")", true},
                            LabelDefinition{"Second", R"(url like "/beds/2")"}));
    EXPECT_THAT(definitions.all<IndexDefinition>(),
                testing::IsSupersetOf({IndexDefinition{"down", "<path> x", "down", 0, false, true},
                                       IndexDefinition{"similar", "<path> x", "", 5000, true}}));
    EXPECT_THAT(definitions.all<SchemaDefinition>(), Contains(SchemaDefinition{"small", "", 3}));
    EXPECT_THAT(definitions.all<ViewDefinition>(), Contains(ViewDefinition{"two", "Second", 77}));
    EXPECT_THAT(rows("schema list"), Contains("w\twritten\t\t2\t3\tok"));
    EXPECT_THAT(rows("view list"),
                Contains(HasSubstr("not in use: column 1: there is no label 'Third'")));
    const Writer writer(scratch.path("site.db"), Writer::IfMissing::kFail);
  }
}

TEST_F(FormatVersion1, GoesOnWithAStoppedCrawl) {
  unpack("format-1-stopped");
  make_recent();
  // The proxy stands in for the site, whose address is part of what was stored.
  TestServer proxy;
  proxy.page("http://garden.test/beds/9", "<p>plant9");
  EXPECT_THAT(fails(0, "crawl http://garden.test/ --delay 0 --proxy " + proxy.url()),
              HasSubstr("9 pages that an earlier version of sitepath read"));
  EXPECT_EQ(proxy.count("http://garden.test/") + proxy.count("http://garden.test/beds/8"), 0);
  EXPECT_THAT(rows("crawls"), ElementsAre(testing::StartsWith("2\t"), testing::StartsWith("1\t")));
  EXPECT_THAT(rows(R"(query 'select p where _.p in DB, p matches "plant*"')"), testing::SizeIs(9));
  EXPECT_THAT(rows("query 'First | Second'"), testing::SizeIs(2));

  // What the old reader made of a page is not taken for unchanged, and what this one made is.
  Lines beds;
  for (int bed = 1; bed <= 9; ++bed) beds.push_back("/beds/" + std::to_string(bed));
  proxy.page("http://garden.test/", links_to(beds));
  EXPECT_THAT(ok("crawl http://garden.test/ --delay 0 --format json --proxy " + proxy.url()),
              HasSubstr(R"("unchanged":1,)"));
}

class FormatVersion2 : public ReleasedFile {
 protected:
  void SetUp() override { unpack("format-2"); }

  void expect_all_that_it_holds() const {
    expect_every_structure();
    EXPECT_EQ(ok("query --count 'a*' --crawl 1"), "3000\n");
    EXPECT_THAT(rows("query 'select p.name where *.Pulses.p in DB via tree' --crawl 2"),
                ElementsAre("Beans", "Peas", "Pulses"));
    EXPECT_THAT(run("audit --crawl 2 --format tsv").out,
                HasSubstr("lentils.json, answers 404\tsamples/app/index.html"));
    EXPECT_THAT(sql("select parent from tree where url like '%/basil.html'"),
                ElementsAre(HasSubstr("/plants/")));
  }
};

TEST_F(FormatVersion2, AnswersAllThatItHoldsBeforeAndAfterAWrite) {
  expect_all_that_it_holds();
  ok("labels set Soil 'url like \"/guide/soil*\"'");
  expect_all_that_it_holds();
}

TEST_F(FormatVersion2, PrintsWhatItsOwnReleaseDidBeforeAndAfterAWrite) {
  unpack("format-2-faults");
  const std::string expected =
      shell("cat '" SITEPATH_SOURCE "/tests/graph/format-2-faults.txt'").out;
  const auto transcript = [&] {
    std::string text;
    for (const std::string& line : lines_of(expected)) {
      if (line.starts_with("$ ")) text += line + "\n" + shell(line.substr(2)).out;
    }
    return text;
  };
  ASSERT_THAT(expected, HasSubstr("$ sitepath audit"));
  EXPECT_EQ(transcript(), expected);
  ok("labels set Saw 'url like \"/tools/saw\"'");
  EXPECT_EQ(transcript(), expected);
}

TEST_F(FormatVersion2, GoesOnWithAStoppedCrawl) {
  make_recent();
  TestServer proxy;
  proxy.page("http://garden.test/beds/9", "<p>plant9");
  fails(0, "crawl http://garden.test/ --delay 0 --keep 4 --proxy " + proxy.url());
  EXPECT_EQ(proxy.count("http://garden.test/") + proxy.count("http://garden.test/beds/8"), 0);
  EXPECT_THAT(rows(R"(query 'select p where _.p in DB, p matches "plant*"')"), testing::SizeIs(9));
  EXPECT_THAT(rows("crawls"), testing::SizeIs(4));
}

}  // namespace
}  // namespace sitepath
