#include <fmt/core.h>

#include <atomic>
#include <csignal>
#include <filesystem>
#include <random>
#include <thread>

#include "tests/support/crawl_test.h"
#include "tests/support/tree_site.h"

namespace sitepath {
namespace {

constexpr int kPages = 150;

class Scheduled : public CrawlTest {
 protected:
  void SetUp() override {
    server.otherwise([this](const Asked& asked) {
      eventually([&] { return !stalls || asked.target != "/100"; });
      return tree_page(asked, kPages);
    });
  }
  Lines dump(const std::string& db = "site.db") const {
    return sql(
        "select * from pages; select * from links; select * from redirects; select * from contents",
        db);
  }
  // A crawl that is under way, and stays so until `stalls` is cleared.
  std::unique_ptr<Process> stalled_crawl() {
    stalls = true;
    server.forget_requests();
    auto process =
        std::make_unique<Process>("exec sitepath " + crawl_arguments(), scratch.folder());
    EXPECT_TRUE(eventually([&] { return server.count("/100") > 0; }));
    return process;
  }

  std::atomic<bool> stalls = false;
};

TEST_F(Scheduled, KillsAtRandomPointsEndInTheSameGraph) {
  crawl("--db unbroken.db");
  const size_t total = server.requests().size();
  std::mt19937 random(7);
  for (int round = 0; round < 4; ++round) {
    const std::string options = fmt::format("--db {}.db --delay 0.004", round);
    for (const int signal : {SIGKILL, SIGINT, SIGKILL, SIGTERM}) {
      server.forget_requests();
      Process process(
          "sitepath " + crawl_arguments(options) + " & echo $! >pid; wait $!; touch done",
          scratch.folder());
      const size_t point = random() % total;
      ASSERT_TRUE(eventually([&] {
        return std::filesystem::exists(scratch.path("done")) ||
               (server.requests().size() > point && std::filesystem::exists(scratch.path("pid")));
      }));
      shell(fmt::format("test -e done || kill -{} $(cat pid)", signal));
      process.wait();
      shell("rm -f done pid");
    }
    crawl(options);
    EXPECT_EQ(dump(fmt::format("{}.db", round)), dump("unbroken.db"));
    EXPECT_EQ(
        rows(fmt::format("query 'select p where p matches \"word*\"' --db {}.db", round)).size(),
        kPages);
  }
}

TEST_F(Scheduled, AKilledCrawlResumesAndLeavesNoParserBehind) {
  const std::unique_ptr<Process> process = stalled_crawl();
  ASSERT_TRUE(eventually(
      [&] { return sql("select count(*) >= 140 from visits where document > 0") == Lines{"1"}; }));
  const Lines children = lines_of(
      shell(fmt::format("cat /proc/{}/task/*/children | tr ' ' '\\n'", process->id())).out);
  process->signal(SIGKILL);
  process->wait();
  EXPECT_THAT(children, Not(IsEmpty()));
  for (const std::string& child : children)
    EXPECT_TRUE(eventually(
        [&] { return shell("grep -q 'State:.[^Z]' /proc/" + child + "/status").status != 0; }));
  EXPECT_THAT(fails(2, "query _"), HasSubstr("no finished crawl"));
  stalls = false;
  server.forget_requests();
  const auto logged = [&] { return std::stoul(sql("select count(*) from visits").at(0)); };
  const size_t before = logged();
  crawl();
  // Nothing that was logged is asked for again, but for robots.txt.
  EXPECT_LE(server.requests().size(), logged() - before + 1);
  EXPECT_EQ(pages().size(), kPages);
}

TEST_F(Scheduled, ReadersKeepTheLastCrawlAndASecondWriterIsRefused) {
  crawl();
  const Lines before = dump();
  const std::unique_ptr<Process> process = stalled_crawl();
  EXPECT_EQ(query("* via down").size(), kPages);
  EXPECT_EQ(dump(), before);
  EXPECT_THAT(fails(3, crawl_arguments()), HasSubstr("another sitepath is already writing"));
  EXPECT_THAT(fails(3, "labels set X down"), HasSubstr("locked"));
  process->signal(SIGTERM);
  const Outcome outcome = process->wait();
  EXPECT_EQ(outcome.status, 3);
  EXPECT_THAT(outcome.err, HasSubstr("the same command goes on from here"));
  stalls = false;
}

TEST_F(Scheduled, ALaterCrawlFetchesOnlyWhatHasChanged) {
  server.on("/5", Reply{.body = "dated " + links_to({"/16", "/17", "/18", "/old.html"}),
                        .headers = {{"Last-Modified", "Mon, 06 Mar 2017 04:02:06 GMT"}}});
  server.page("/old.html", "<p>vanishing");
  crawl();
  const Lines first = dump();
  EXPECT_THAT(crawl(), HasSubstr("151 unchanged"));
  EXPECT_EQ(dump(), first);
  EXPECT_EQ(server.requests_for("/5").back().header("If-Modified-Since"),
            "Mon, 06 Mar 2017 04:02:06 GMT");
  EXPECT_THAT(sql("select count(*) from documents"), ElementsAre("151"));
  server.page("/5", "renewed " + links_to({"/16", "/17", "/18"}));
  crawl();
  EXPECT_EQ(pages().size(), kPages);
  EXPECT_THAT(
      query("select p where p matches (\"dated\" or \"vanishing\" or \"renewed\" or \"word9\")"),
      ElementsAre("/5", "/9"));
  EXPECT_THAT(local(rows("search vanishing --crawl 2")), ElementsAre(HasSubstr("/old.html")));
}

TEST_F(Scheduled, TheFileStopsGrowing) {
  std::mt19937 random(1);
  std::vector<uintmax_t> sizes;
  for (int night = 0; night < 14; ++night) {
    std::string text;
    for (int word = 0; word < 20'000; ++word) text += fmt::format("w{} ", random());
    server.page("/", text);
    crawl("--keep 2");
    sizes.push_back(std::filesystem::file_size(scratch.path("site.db")));
  }
  EXPECT_THAT(sql("select count(*) from crawls; select count(*) from documents"),
              ElementsAre("2", "2"));
  EXPECT_LE(sizes[13], sizes[7] * 5 / 4);
}

TEST_F(Scheduled, ABadCrawlNeverReplacesAGoodOne) {
  crawl();
  const Lines good = dump();
  server.otherwise([](const Asked& asked) {
    return asked.target.size() == 3 && asked.target[1] > '2' ? Reply{.status = 500}
                                                             : tree_page(asked, kPages);
  });
  EXPECT_THAT(fails(3, crawl_arguments("--retries 0 --max-error-share 0.1")),
              HasSubstr("Nothing was published"));
  server.on("/", Reply{.status = 404});
  EXPECT_THAT(fails(3, crawl_arguments()), HasSubstr("status 404"));
  EXPECT_THAT(fails(3, fmt::format("crawl http://127.0.0.1:{}/ --retries 0", free_port())),
              HasSubstr("connect"));
  EXPECT_EQ(dump(), good);
}

TEST_F(Scheduled, AFullDiskLosesNothing) {
  crawl();
  const Lines good = dump();
  server.page("/7", "<p>new");
  for (const int kilobytes : {40, 150, 300}) {
    const Outcome outcome =
        shell(fmt::format("ulimit -f {}; sitepath {}", kilobytes, crawl_arguments()));
    EXPECT_EQ(outcome.status, 3) << kilobytes;
    EXPECT_THAT(outcome.err, HasSubstr("disk"));
    EXPECT_EQ(dump(), good);
  }
  crawl();
  EXPECT_THAT(query("select p where p matches \"new\""), ElementsAre("/7"));
}

TEST_F(Scheduled, AFileThatIsNotOursOrIsDamagedIsLeftUntouched) {
  crawl();
  shell("cp site.db newer.db; head -c 100000 site.db >cut.db; echo 'some notes of mine' >text.db");
  sql("pragma user_version = 4", "newer.db");
  sql("create table mine(x)", "other.db");
  for (const auto& [file, message] : {std::pair("newer.db", "newer version"),
                                      {"cut.db", "damaged"},
                                      {"text.db", "not a sitepath database"},
                                      {"other.db", "not a sitepath database"}}) {
    const std::string before = scratch.read(file);
    EXPECT_THAT(fails(2, crawl_arguments(std::string("--db ") + file)), HasSubstr(message));
    EXPECT_THAT(fails(2, std::string("query _ --db ") + file), HasSubstr(message));
    EXPECT_TRUE(scratch.read(file) == before) << file;
  }
  // A small graph lies in its header, and a larger one in chunks.
  sql("update structures set header = substr(header, 1, 40) || zeroblob(8) || substr(header, 49)");
  EXPECT_THAT(fails(2, "query _"), HasSubstr("damaged"));
  shell("seq 9000 | sed 's/^/r\\ta\\t/' | sitepath import - --db large.db");
  sql("update chunks set data = zeroblob(length(data))", "large.db");
  EXPECT_THAT(fails(2, "query _ --db large.db"), HasSubstr("checksum"));
}

TEST_F(Scheduled, AJobsPathMayStartWithAVariable) {
  scratch.write("jobs/job.toml",
                "start = '" + server.url() + "'\nmax_pages = 1\ndb = '${DATA}/kept.db'");
  EXPECT_EQ(shell("DATA=$PWD sitepath crawl --config jobs/job.toml && test -f kept.db").status, 0);
}

}  // namespace
}  // namespace sitepath
