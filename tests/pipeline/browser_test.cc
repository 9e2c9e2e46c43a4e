// The browser's life: how it starts, what replaces it, and that nothing of it is left.
#include <unistd.h>

#include <atomic>
#include <csignal>

#include "tests/support/render_test.h"

namespace sitepath {
namespace {

class BrowserLife : public RenderTest {
 protected:
  // A crawl whose second page waits for data until `stalls` is cleared. Its profiles lie in tmp/.
  std::unique_ptr<Process> stalled_crawl() {
    serve_routes({{"home", links_to({"#/a"})}});
    server.on("/content/a.txt", [this](const Asked&) {
      eventually([&] { return !stalls; });
      return text(prose("a") + " arrived");
    });
    auto process = std::make_unique<Process>(
        "mkdir -p tmp; TMPDIR=$PWD/tmp JOB_SECRET=hunter2 exec sitepath " +
            crawl_arguments("--render --timeout 60"),
        scratch.folder());
    EXPECT_TRUE(eventually([&] { return server.count("/content/a.txt") > 0; }));
    return process;
  }
  // The processes of this test's browser whose arguments also match `pattern`.
  Lines browser_processes(const std::string& pattern = "") const {
    return lines_of(
        shell(fmt::format("pgrep -f '^/.*chrom.*{}.*{}/tmp/'", pattern, scratch.folder())).out);
  }
  void expect_to_survive(int signal, const std::string& pattern) {
    const std::unique_ptr<Process> process = stalled_crawl();
    const Lines victims = browser_processes(pattern);
    EXPECT_THAT(victims, Not(IsEmpty()));
    for (const std::string& victim : victims) kill(std::stoi(victim), signal);
    stalls = false;
    outcome = process->wait();
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_THAT(found_by("arrived"), ElementsAre("/#/a"));
    EXPECT_THAT(problems(), IsEmpty());
    EXPECT_THAT(browser_processes(), IsEmpty());
    EXPECT_EQ(shell("ls tmp").out, "");
  }

  std::atomic<bool> stalls = true;
};

TEST_F(BrowserLife, OneThatIsKilledIsReplaced) {
  expect_to_survive(SIGKILL, "");
  EXPECT_THAT(outcome.err, HasSubstr("another takes its place"));
}

TEST_F(BrowserLife, OneThatHangsIsReplaced) {
  expect_to_survive(SIGSTOP, "");
  EXPECT_THAT(outcome.err, HasSubstr("another takes its place"));
}

TEST_F(BrowserLife, APageWhoseTabIsKilledIsTriedAgain) {
  expect_to_survive(SIGKILL, "--type=renderer");
}

TEST_F(BrowserLife, ItIsConfinedAndNothingOfItOutlivesAKilledCrawl) {
  const std::unique_ptr<Process> process = stalled_crawl();
  const Lines browser = browser_processes();
  EXPECT_THAT(browser, Not(IsEmpty()));
  EXPECT_EQ(shell("grep -c hunter2 /proc/" + browser.at(0) + "/environ").out, "0\n");
  EXPECT_NE(shell("ls tmp").out, "");
  for (const std::string& each : browser) kill(std::stoi(each), SIGSTOP);
  process->signal(SIGKILL);
  outcome = process->wait();
  stalls = false;
  EXPECT_TRUE(
      eventually([&] { return browser_processes().empty() && shell("ls tmp").out.empty(); }));
  if (geteuid() == 0) {
    EXPECT_THAT(outcome.err, HasSubstr("without its sandbox, which it cannot use as root"));
  }
}

TEST_F(BrowserLife, TheKernelRefusesItInternetSockets) {
  // This stands in for a browser. It only makes a socket, and connects it to nothing.
  scratch.write("browser",
                "#!/usr/bin/python3\nimport "
                "socket\nsocket.socket(socket.AF_UNIX)\nsocket.socket(socket.AF_INET)\n");
  shell("chmod +x browser");
  serve("/");
  EXPECT_THAT(fails(3, crawl_arguments("--render --browser ./browser")),
              HasSubstr("cannot render with ./browser: it has ended, saying: PermissionError"));
}

TEST_F(BrowserLife, WithoutOneTheErrorNamesThePackage) {
  outcome = shell("PATH=/nowhere " + program_path() + " " + crawl_arguments("--render"));
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("Install the package chromium"));
  EXPECT_THAT(fails(2, crawl_arguments("--render --browser ./none")),
              HasSubstr("no program './none'"));
  EXPECT_EQ(shell("ls").out, "");
}

TEST_F(BrowserLife, PagesThatNeverSettleAreListedAndTheCrawlGoesOn) {
  serve("/", {links_to({"/endless", "/restless", "/sound"})});
  serve("/endless", {"<script>while (true) console.log('more')</script>"});
  serve("/restless", {"<a href=/beyond>on</a><script>setInterval(() => document.title = "
                      "Math.random(), 5)</script>"});
  serve("/sound");
  serve("/beyond");
  EXPECT_THAT(crawl("--render --timeout 15"), HasSubstr("did not settle"));
  EXPECT_THAT(problems(),
              ElementsAre("unsettled|/endless|it did not settle within 15 s (timeout)",

                          "unsettled|/restless|it did not settle within 15 s (timeout)"));
  EXPECT_THAT(pages(), Contains("/beyond|200"));
}

TEST_F(BrowserLife, APageThatAsksWithoutEndIsStopped) {
  serve("/", {"<script>(async () => { for (let n = 0; ; ++n) await fetch('/more' + n).catch(() => "
              "{}) })()</script>"});
  crawl("--render --settle 2 --limit page_requests=20");
  EXPECT_THAT(problems(),
              ElementsAre("unsettled|/|it made more than 20 requests (limits.page_requests)"));
  EXPECT_EQ(server.count("/more20"), 0);
}

TEST_F(BrowserLife, AWorkerWithoutOneTakesNoJobThatRenders) {
  serve_routes({{"home", ""}});
  TestCluster own;
  const Process worker("PATH=/nowhere exec " + program_path() + " worker" + own.flag(),
                       scratch.folder());
  crawl(own.flag());
  server.forget_requests();
  EXPECT_THAT(fails(3, crawl_arguments("--render --cluster-wait 4" + own.flag())),
              HasSubstr("no worker with a browser"));
  EXPECT_THAT(server.requests(), IsEmpty());
}

}  // namespace
}  // namespace sitepath
