// A child process that parses pages, so that a page which makes gumbo abort, spin or swell costs
// one process and not the crawl. The child is this same program, started again with a private
// argument; it dies with its parent.
#pragma once

#include <sys/types.h>

#include <optional>
#include <string>
#include <string_view>

#include "base/file.h"
#include "crawler/html/page.h"
#include "crawler/visit.h"

namespace sitepath {

// Every program that crawls calls this first in main(). In a parser child it never returns.
void serve_parser_if_asked(int argc, const char* const* argv);

struct ParseResult {
  std::optional<PackedDocument> document;
  Problem problem;
  bool was_streamed = false;
  int status = 0;  // If it is not 0, it replaces that of the visit.

  static auto fields(auto& self) {
    return std::tie(self.document, self.problem, self.was_streamed, self.status);
  }
};

// For use by one thread, which must outlive it.
class ParserProcess {
 public:
  explicit ParserProcess(ParseOptions options) : options_(std::move(options)) {}
  ~ParserProcess();
  ParserProcess(const ParserProcess&) = delete;
  ParserProcess& operator=(const ParserProcess&) = delete;

  // Starts a child if there is none. Throws Unfinished if that fails.
  ParseResult parse(const PageHeaders& headers, std::string_view body);

 private:
  void start();
  int stop();

  ParseOptions options_;
  Descriptor socket_;
  pid_t child_ = 0;
};

}  // namespace sitepath
