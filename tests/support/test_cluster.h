// A PostgreSQL database of the test's own on loopback, and workers for it.
#pragma once

#include <deque>
#include <optional>

#include "tests/support/program.h"

namespace sitepath {

class TestCluster {
 public:
  // scripts/test starts one server for all tests. Without that, each test has its own.
  enum class Server { kShared, kOwn };

  explicit TestCluster(Server server = Server::kShared);
  ~TestCluster();
  TestCluster(const TestCluster&) = delete;
  TestCluster& operator=(const TestCluster&) = delete;

  std::string url() const;
  std::string flag() const { return " --cluster " + url(); }
  Process& add_worker(const std::string& options = "");

  // These two are for a server of its own. The first stops it as a crash would. Starting waits
  // until it answers.
  void crash_server();
  void start_server();

 private:
  Scratch data_;
  int port_;
  std::string database_ = "postgres";
  std::optional<Process> server_;
  std::deque<Process> workers_;
};

}  // namespace sitepath
