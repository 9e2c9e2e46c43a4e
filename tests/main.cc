#include <gtest/gtest.h>

#include <csignal>
#include <cstdlib>

#include "html/parser_process.h"

int main(int argc, char** argv) {
  sitepath::serve_parser_if_asked(argc, argv);
  static_cast<void>(std::signal(SIGPIPE, SIG_IGN));
  // Requests must reach the tests' own servers and nothing else.
  for (const char* name : {"http_proxy", "https_proxy", "HTTPS_PROXY", "all_proxy", "ALL_PROXY",
                           "no_proxy", "NO_PROXY"})
    unsetenv(name);
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
