// What only a cluster can get wrong. The crawl tests also run through one; see CrawlTest.
#include <algorithm>
#include <csignal>
#include <thread>

#include "base/ascii.h"
#include "crawler/cluster/board.h"
#include "tests/support/crawl_test.h"

namespace sitepath {
namespace {

class Cluster : public CrawlTest {
 protected:
  static constexpr int kPages = 150;

  void SetUp() override {
    cluster.emplace();
    server.otherwise([](const Asked& asked) {
      const int64_t page = parse_integer(asked.target.substr(1)).value_or(0);
      std::this_thread::sleep_for(std::chrono::milliseconds(20));
      // Without its own number, the second half of the site would only repeat the first.
      return Reply{links_to({std::to_string((2 * page + 1) % kPages),
                             std::to_string((2 * page + 2) % kPages)}) +
                   asked.target};
    });
  }

  std::string command() { return "exec sitepath " + crawl_arguments("--concurrency 2"); }

  void wait_for_requests(size_t count) {
    ASSERT_TRUE(eventually([&] { return server.requests().size() >= count; }));
  }

  std::string value(const char* sql) const { return Postgres(cluster->url()).run(sql)[0][0]; }

  void expect_the_graph_of_one_machine(Process& submitter) {
    const Outcome outcome = submitter.wait();
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_EQ(
        value("SELECT ((SELECT count(*) FROM sitepath_jobs) + (SELECT count(*) FROM sitepath_tasks)"
              " + (SELECT count(*) FROM sitepath_hosts))::text"),
        "0");
    ok("crawl " + server.url() + " --db alone.db");
    EXPECT_GE(pages().size(), kPages);
    EXPECT_EQ(pages(), pages("alone.db"));
    EXPECT_EQ(ok("export --format jsonl"), ok("export --format jsonl --db alone.db"));
  }
};

TEST_F(Cluster, LosesNothingWhenAWorkerIsKilled) {
  const Process& first = cluster->add_worker();
  Process submitter(command(), scratch.folder());
  wait_for_requests(40);
  first.signal(SIGKILL);
  cluster->add_worker();
  expect_the_graph_of_one_machine(submitter);
}

TEST_F(Cluster, AWorkerThatWakesLateLeavesTheHostAlone) {
  const Process& first = cluster->add_worker();
  Process submitter(command(), scratch.folder());
  wait_for_requests(60);
  first.signal(SIGSTOP);
  cluster->add_worker();
  ASSERT_TRUE(eventually([&] { return server.count("/robots.txt") == 2; }));
  first.signal(SIGCONT);
  ASSERT_TRUE(eventually([&] { return value("SELECT count(*)::text FROM sitepath_jobs") == "0"; }));
  // Only what was on its way at the stop is fetched twice, not the sleeper's whole queue.
  EXPECT_LT(server.requests().size(), kPages + 25);
  expect_the_graph_of_one_machine(submitter);
}

TEST_F(Cluster, LosesNothingWhenTheSubmitterIsKilled) {
  cluster->add_worker();
  Process killed(command(), scratch.folder());
  wait_for_requests(100);
  killed.signal(SIGKILL);
  killed.wait();
  Process submitter(command(), scratch.folder());
  expect_the_graph_of_one_machine(submitter);
}

TEST_F(Cluster, LosesNothingWhenPostgresCrashes) {
  cluster.emplace(TestCluster::Server::kOwn);
  cluster->add_worker();
  cluster->add_worker();
  Process submitter(command(), scratch.folder());
  for (const size_t requests : {30, 90}) {
    wait_for_requests(requests);
    cluster->crash_server();
    cluster->start_server();
  }
  expect_the_graph_of_one_machine(submitter);
}

TEST_F(Cluster, TwoJobsTakeTurnsOnOneHost) {
  cluster->add_worker();
  cluster->add_worker();
  const std::string gentle = "sitepath " + crawl_arguments("--concurrency 1 --max-pages 20");
  EXPECT_EQ(shell(gentle + " --db other.db & " + gentle + " && wait $!").status, 0);
  EXPECT_EQ(server.most_at_once(), 1);
  EXPECT_EQ(pages(), pages("other.db"));
}

TEST_F(Cluster, OnlyALeaseThatHoldsCanWrite) {
  Board board(cluster->url());
  const std::string job = board.open_job("owner", "run", {});
  const Task task{.url = "http://a.test/it's \"\\"};
  board.post_tasks(job, {task, task});
  const std::vector<Board::Lease> late = board.lease_hosts(job, 5);
  ASSERT_EQ(late.size(), 1);
  EXPECT_THAT(board.lease_hosts(job, 5), IsEmpty());
  const auto tasks = board.tasks(job, late, 5);
  ASSERT_EQ(tasks.size(), 1);

  Postgres(cluster->url()).run("UPDATE sitepath_hosts SET held_until = now()");
  EXPECT_THAT(board.renew({late[0].fence}), IsEmpty());
  board.post_visits({{tasks[0].id, {task, 500}}}, {late[0].fence});
  const std::vector<Board::Lease> next = board.lease_hosts(job, 5);
  ASSERT_EQ(next.size(), 1);
  board.post_visits({{tasks[0].id, {task, 500}}}, {late[0].fence});
  EXPECT_THAT(board.visits(job), IsEmpty());
  board.post_visits({{tasks[0].id, {task, 200}}}, {next[0].fence});
  EXPECT_EQ(board.visits(job).at(0).content.status, 200);
}

TEST_F(Cluster, SecretsComeFromTheWorkerAndGoOnlyToTheirSite) {
  const std::string job = scratch.write(
      "job.toml", "start = ['" + server.url() + "']\nheaders = ['X-Key: hunter2']\nmax_pages = 3");
  cluster->add_worker("--config " +
                      scratch.write("plain.toml", "start = ['" + server.url() + "']"));
  EXPECT_THAT(fails(3, "crawl --config job.toml --cluster-wait 1" + cluster->flag()),
              HasSubstr("no worker with this site's secrets"));
  EXPECT_THAT(server.requests(), IsEmpty());

  cluster->add_worker("--config " + job);
  ok("crawl --config job.toml" + cluster->flag());
  EXPECT_EQ(server.requests_for("/1").at(0).header("X-Key"), "hunter2");

  // The write-ahead log has everything that was ever stored.
  const std::string data = value("SELECT current_setting('data_directory')");
  EXPECT_EQ(shell("grep -rq " + server.url("") + " " + data).status, 0);
  EXPECT_EQ(shell("grep -rq hunter2 " + data).status, 1);
}

TEST_F(Cluster, AWorkerLendsNoSecretsAndMixesNone) {
  const TestServer other;
  const auto config = [&](const std::string& name, const std::string& url) {
    return " --config " +
           scratch.write(name, "start = ['" + url + "']\ncookies = 'id=" + name + "'");
  };
  cluster->add_worker(config("one", server.url()) + config("two", other.url()));
  crawl("--max-pages 1");
  EXPECT_EQ(server.requests_for("/").at(0).header("Cookie"), "");
  EXPECT_THAT(fails(3, crawl_arguments(other.url() + " --cookies a=b --cluster-wait 2")),
              HasSubstr("none takes the job"));
  EXPECT_THAT(other.requests(), IsEmpty());
}

TEST_F(Cluster, AStoppedJobIsOverBeforeTheNextBeginsOnItsHost) {
  cluster->add_worker();
  Process first("exec sitepath " + crawl_arguments("--delay 0.1 --user-agent first --db first.db"),
                scratch.folder());
  wait_for_requests(3);
  Process second(
      "exec sitepath " + crawl_arguments("--delay 0.1 --user-agent second --max-pages 15"),
      scratch.folder());
  ASSERT_TRUE(eventually([&] { return value("SELECT count(*)::text FROM sitepath_jobs") == "2"; }));
  first.signal(SIGTERM);
  EXPECT_EQ(second.wait().status, 0);
  EXPECT_TRUE(std::ranges::is_sorted(
      server.requests(), {}, [](const Asked& asked) { return asked.header("User-Agent"); }));
}

TEST_F(Cluster, SaysWhatIsMissing) {
  cluster.emplace(TestCluster::Server::kOwn);
  EXPECT_THAT(fails(3, crawl_arguments("--cluster-wait 1")), HasSubstr("no worker"));
  EXPECT_THAT(server.requests(), IsEmpty());
  EXPECT_THAT(fails(2, "worker --cluster 'postgresql://me:hunter2@[x'"), Not(HasSubstr("hunter2")));
  cluster->crash_server();
  EXPECT_THAT(fails(3, crawl_arguments()), HasSubstr("cannot reach PostgreSQL"));
  EXPECT_THAT(fails(3, "worker" + cluster->flag()), HasSubstr("cannot reach PostgreSQL"));
}

TEST_F(Cluster, AWorkerOutlastsAPostgresThatIsReadOnlyForAWhile) {
  cluster.emplace(TestCluster::Server::kOwn);
  cluster->add_worker();
  Process submitter(command(), scratch.folder());
  wait_for_requests(30);
  Postgres admin(cluster->url());
  const auto set_read_only = [&](const std::string& value) {
    admin.run(("ALTER SYSTEM SET default_transaction_read_only = " + value).c_str());
    admin.run("SELECT pg_reload_conf()::text");
  };
  set_read_only("on");
  // Once a write has failed, the worker and the submitter let go of their connections.
  EXPECT_TRUE(eventually([&] {
    return admin.run(
               "SELECT count(*)::text FROM pg_stat_activity WHERE application_name = 'sitepath'")
               [0][0] == "1";
  }));
  set_read_only("off");
  expect_the_graph_of_one_machine(submitter);
}

TEST_F(Cluster, AHungPostgresIsAnOutageAndIsConnectedToAgain) {
  Postgres postgres(cluster->url(), 0.5);
  std::string backend;
  const auto ask = [&] {
    return message_of<Outage>(
        [&] { backend = postgres.run("SELECT pg_backend_pid()::text")[0][0]; });
  };
  ASSERT_TRUE(eventually([&] { return ask() == "nothing thrown"; }));
  const std::string hung = backend;
  kill(std::stoi(hung), SIGSTOP);
  EXPECT_EQ(ask(), "PostgreSQL has stopped answering");
  EXPECT_TRUE(eventually([&] { return ask() == "nothing thrown"; }));
  EXPECT_NE(backend, hung);
  kill(std::stoi(hung), SIGCONT);
}

TEST_F(Cluster, AWorkerUsesItsOwnProxyAndCertificates) {
  make_certificate();
  TestServer proxy(scratch.path("cert.pem"), scratch.path("key.pem"));
  proxy.page(server.url(), "<title>Proxied</title>");
  cluster->add_worker("--proxy " + proxy.url() + " --ca-file " + scratch.path("cert.pem"));
  crawl();
  EXPECT_THAT(sql("select title from pages"), ElementsAre("Proxied"));
  EXPECT_THAT(server.requests(), IsEmpty());
}

TEST_F(Cluster, AWorkerTrustsASiteByItsOwnCertificates) {
  make_certificate();
  TestServer secure(scratch.path("cert.pem"), scratch.path("key.pem"));
  secure.page("/", "<p>x");
  cluster->add_worker("--ca-file " + scratch.path("cert.pem"));
  ok("crawl " + secure.url() + cluster->flag());
}

using ClusterUrl = ProgramTest;

TEST_F(ClusterUrl, NoPartOfAPasswordIsPrinted) {
  for (const std::string password : {"hun/ter2", "hun@ter2", "1/hunter2", "hun/ter2?x"}) {
    const std::string said =
        fails(2, "worker --cluster 'postgresql://localhost:" + password + "@127.0.0.1:1/db'");
    EXPECT_THAT(said, Not(testing::AnyOf(HasSubstr("hun"), HasSubstr("ter2")))) << password;
  }
}

}  // namespace
}  // namespace sitepath
