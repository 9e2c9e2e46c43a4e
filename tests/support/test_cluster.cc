#include "tests/support/test_cluster.h"

#include <fmt/core.h>

#include <csignal>
#include <cstdlib>

#include "base/compression.h"
#include "crawler/cluster/postgres.h"
#include "tests/support/test_server.h"

namespace sitepath {

TestCluster::TestCluster(Server server) {
  const char* shared = std::getenv("SITEPATH_TEST_POSTGRES_PORT");
  if (server == Server::kOwn || shared == nullptr) {
    port_ = free_port();
    start_server();
    return;
  }
  port_ = std::stoi(shared);
  const std::string name = fmt::format("test_{:x}", hash_bytes(data_.folder()));
  Postgres(url()).run(("CREATE DATABASE " + name).c_str());
  database_ = name;
}

TestCluster::~TestCluster() {
  workers_.clear();
  crash_server();
}

std::string TestCluster::url() const {
  return fmt::format("postgresql://sitepath@127.0.0.1:{}/{}", port_, database_);
}

Process& TestCluster::add_worker(const std::string& options) {
  return workers_.emplace_back("exec sitepath worker" + flag() + " " + options, data_.folder());
}

void TestCluster::crash_server() {
  if (!server_) return;
  server_->signal(SIGQUIT);
  server_->wait();
  server_.reset();
}

void TestCluster::start_server() {
  server_.emplace(
      fmt::format("exec '" SITEPATH_SOURCE "/scripts/postgres' . {} -c fsync=off", port_),
      data_.folder());
  EXPECT_TRUE(
      eventually([&] { return message_of<Outage>([&] { Postgres{url()}; }) == "nothing thrown"; }));
}

}  // namespace sitepath
