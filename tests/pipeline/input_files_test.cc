#include <fmt/core.h>

#include "graph/edge_list.h"
#include "pipeline/job.h"
#include "pipeline/job_file.h"
#include "tests/support/program.h"

namespace sitepath {
namespace {

class InputFiles : public ProgramTest {
 protected:
  std::string job_error(const std::string& text) const {
    return message_of<InputError>([&] { read_job_file(scratch.write("job.toml", text)); });
  }
};

TEST_F(InputFiles, AFaultInAJobNamesItsLine) {
  EXPECT_THAT(job_error("start = []\n\nmax_page = 3"),
              HasSubstr("job.toml:3: unknown key 'max_page'; did you mean 'max_pages'?"));
  EXPECT_THAT(job_error("[limits]\nnestin = 3"), HasSubstr("job.toml:2: unknown key 'nestin'"));
  EXPECT_THAT(job_error("[[check]]\nnmae = 'x'\nquery = '_'"),
              HasSubstr("job.toml:2: unknown key 'nmae'"));
  EXPECT_THAT(job_error("delay = -1"),
              HasSubstr("job.toml:1: delay: expected a number of seconds"));
  EXPECT_THAT(job_error("ignore_robots = 'yes'"), HasSubstr("must be true or false"));
  EXPECT_THAT(job_error("[labels]\nA = 'url like'"),
              HasSubstr("job.toml:2: column 9: expected a string"));
  EXPECT_THAT(job_error("[regions]\nnav = ['div > ul']"),
              HasSubstr("job.toml:2: 'div > ul' is not a simple selector"));
  EXPECT_THAT(job_error("db = \"a\nb"), HasSubstr("job.toml:1:"));
  EXPECT_THAT(job_error("\ndb = 'caf\xE9'"), HasSubstr("job.toml:2: this is not UTF-8"));
}

TEST_F(InputFiles, FlagsOverrideTheJobAndPathsAreBesideIt) {
  scratch.write("jobs/www/index.html", "<a href=a.html>a</a><a href=b.html>b</a>");
  scratch.write("jobs/job.toml", "start = 'www'\ndb = 'out.db'\nmax_pages = 1");
  ok("crawl --max-pages 2 --config jobs/job.toml");
  EXPECT_THAT(sql("select count(status) from pages", "jobs/out.db"), ElementsAre("2"));
}

TEST_F(InputFiles, TheShippedJobsAreValid) {
  EXPECT_THAT(read_job_file(SITEPATH_SOURCE "/configs/job.toml").crawl.scope.start,
              ElementsAre("https://docs.example.org/"));
}

TEST_F(InputFiles, WindowsAndSpreadsheetFormsReadAsCleanOnes) {
  scratch.write("clean", "home\tcafé\tsay \"hi\"\nhome\tb\t2\n");
  scratch.write("job", "[labels]\nX = 'café'\n");
  scratch.write(
      "quoted",
      "source\tlabel\ttarget\n\n\"home\"\t\"café\"\t\"say \"\"hi\"\"\"\t\t\n\t\t\n home \tb\t2");
  const auto answer = [&](const std::string& edges, const std::string& job) {
    ok("import " + edges + " --config " + job);
    return ok("query 'select p, $t, q where $t.q in p, X.q in DB'");
  };
  const std::string expected = answer("clean", "job");
  EXPECT_THAT(expected, HasSubstr("home  café  say \"hi\""));
  EXPECT_EQ(answer("quoted", "job"), expected);
  EXPECT_EQ(
      answer(scratch.write("reordered", "Source\tTarget\tLabel\nhome\tsay \"hi\"\tcafé\n"), "job"),
      expected);
  for (const char* filter : {"sed 's/$/\\r/'", "tr '\\n' '\\r'", R"(sed '1s/^/\xef\xbb\xbf/')",
                             "iconv -t UTF-16", "iconv -t UTF-16BE"}) {
    shell(fmt::format("{0} <clean >edges; {0} <job >job2", filter));
    EXPECT_EQ(answer("edges", "job2"), expected) << filter;
  }
}

TEST(EdgeList, NamesTheLineAndTheCause) {
  const auto error = [](std::string_view text, const Lines& roots = {}) {
    return message_of<InputError>([&] { parse_edge_list(text, roots, "f"); });
  };
  EXPECT_THAT(error("1\ta\t2\n1\ta\n"),
              HasSubstr("f:2: expected source<TAB>label<TAB>target, but found 2 cells"));
  EXPECT_THAT(error("1|a|2"),
              HasSubstr("f:1: expected source<TAB>label<TAB>target, but found bars"));
  EXPECT_THAT(error("1\ta\t2\n1;a;2"), HasSubstr("semicolons"));
  EXPECT_THAT(
      error("1,a,2\n1,a,b,2"),
      HasSubstr("f:2: expected source,label,target, but found 4 cells where the first row has 3"));
  EXPECT_THAT(error("1\t\"a\tb\"\t2"), HasSubstr("a quoted cell holds a tab"));
  EXPECT_THAT(error("1,a,2;b;3"), HasSubstr("both commas and semicolons"));
  EXPECT_THAT(error("\n"), HasSubstr("no edges"));
  EXPECT_THAT(error("1\ta\t2", {"3"}), HasSubstr("the root '3' is not a node"));
}

// The edges as "source label target", and then the warnings.
Lines edges_and_warnings(std::string_view text) {
  EdgeList list = parse_edge_list(text, {}, "f");
  Lines lines;
  for (const LinkDraft& link : list.draft.links)
    lines.push_back(fmt::format("{} {} {}", list.draft.urls[list.draft.pages[link.source].url],
                                list.draft.texts[link.text],
                                list.draft.urls[list.draft.pages[link.target].url]));
  lines.insert(lines.end(), list.warnings.begin(), list.warnings.end());
  return lines;
}

TEST(EdgeList, ReadsCsvFurtherColumnsAndATitle) {
  for (const char* text :
       {"1,\"a, \"\"b\"\"\",2\n2,c,3\n", "1;\"a, \"\"b\"\"\";2;;\n\n2;c;3",
        "sep=|\n1|a, \"b\"|2\n2|c|3",
        "# Some, more, words\nweight,Target,source,label\n9,2,1,\"a, \"\"b\"\"\"\n,3,2,c"})
    EXPECT_THAT(edges_and_warnings(text), ElementsAre("1 a, \"b\" 2", "2 c 3")) << text;
  EXPECT_THAT(edges_and_warnings("1,\"a\nb\",2"), ElementsAre("1 a\nb 2"));
  EXPECT_THAT(edges_and_warnings("1\ta\t2\t0.5\n2\tb\t3\t7"),
              ElementsAre("1 a 2", "2 b 3", HasSubstr("f:1: only the first three cells")));
  for (const char* text :
       {"Links of my site\n\nsource\tlabel\ttarget\n1\ta\t2", "Links of my site,,\n1,a,2"})
    EXPECT_THAT(edges_and_warnings(text),
                ElementsAre("1 a 2", "f:1: taken for a title, and left out: Links of my site"));
}

TEST_F(InputFiles, AnEdgeListWithANameInTwoUnicodeFormsGetsAWarning) {
  EXPECT_THAT(
      fails(0, "import " + scratch.write("edges", "home\ta\tcaf\u00E9\ncafe\u0301\ta\tend")),
      HasSubstr("'caf\u00E9' is written in two Unicode forms"));
}

TEST_F(InputFiles, TheCrontabFindsTheProgramWhereverItIsInstalled) {
  EXPECT_THAT(lines_of(read_file(SITEPATH_SOURCE "/configs/crontab", 10'000)),
              Contains("PATH=/usr/local/bin:/usr/bin:/bin"));
}

}  // namespace
}  // namespace sitepath
