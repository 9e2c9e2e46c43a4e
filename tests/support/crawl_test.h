// For tests that crawl a server on loopback with the real program.
#pragma once

#include <optional>

#include "tests/support/program.h"
#include "tests/support/test_cluster.h"
#include "tests/support/test_server.h"

namespace sitepath {

class CrawlTest : public ProgramTest {
 protected:
  // The same tests run a second time with this variable set.
  CrawlTest() {
    if (std::getenv("SITEPATH_TEST_CLUSTER") == nullptr) return;
    cluster.emplace().add_worker();
    cluster->add_worker();
  }

  // Fails the test unless the crawl succeeds. Returns standard error.
  std::string crawl(const std::string& options = "", const std::string& start = "/") {
    return fails(0, crawl_arguments(options, start));
  }
  std::string crawl_arguments(const std::string& options = "", const std::string& start = "/") {
    return "crawl '" + server.url(start) + "' " + options + (cluster ? cluster->flag() : "");
  }

  // With the server's origin left out.
  Lines local(Lines lines) const {
    for (std::string& line : lines) {
      for (size_t at = 0; (at = line.find(server.url("/"))) != std::string::npos;)
        line.erase(at, server.url("").size());
    }
    return lines;
  }
  Lines pages(const std::string& db = "site.db") const {
    return local(sql("select url, status from pages order by 1", db));
  }
  Lines links(const std::string& db = "site.db") const {
    return local(sql("select source, target from links order by 1, 2", db));
  }
  Lines problems() const { return local(sql("select kind, url, detail from problems order by 2")); }
  Lines query(const std::string& text) const { return local(rows("query '" + text + "'")); }

  TestServer server;
  std::optional<TestCluster> cluster;
};

}  // namespace sitepath
