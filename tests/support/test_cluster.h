// A PostgreSQL server of the test's own on loopback, and workers for it.
#pragma once

#include <deque>
#include <optional>

#include "tests/support/program.h"

namespace sitepath {

class TestCluster {
 public:
  TestCluster();
  ~TestCluster();
  TestCluster(const TestCluster&) = delete;
  TestCluster& operator=(const TestCluster&) = delete;

  std::string url() const;
  std::string flag() const { return " --cluster " + url(); }
  Process& add_worker(const std::string& options = "");

  // Stops the server as a crash would. Starting waits until it answers.
  void crash_server();
  void start_server();

 private:
  Scratch data_;
  int port_;
  std::optional<Process> server_;
  std::deque<Process> workers_;
};

}  // namespace sitepath
