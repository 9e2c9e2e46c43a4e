// A child process that parses pages, so that a page which makes gumbo abort, spin or swell costs
// one process and not the crawl. The child is this same program, started again with a private
// argument; it dies with its parent.
#pragma once

#include <sys/types.h>

#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/file.h"
#include "html/page.h"

namespace sitepath {

// Every program that crawls calls this first in main(). In a parser child it never returns.
void serve_parser_if_asked(int argc, const char* const* argv);

struct ParseResult {
  std::optional<PackedDocument> document;
  std::string failure;  // Why there is no document.
  bool was_streamed = false;
  // The error that a rendered page's request for its own content got, if that is the failure.
  // Otherwise it is 0, and a failure means that the page has passed a limit.
  int content_status = 0;

  static auto fields(auto& self) {
    return std::tie(self.document, self.failure, self.was_streamed, self.content_status);
  }
};

struct PageToParse {
  PageHeaders headers;
  std::string body;
};

// For use by one thread, with which the child ends. Only cancel() is for others.
class ParserProcess {
 public:
  explicit ParserProcess(ParseOptions options) : options_(std::move(options)) {}
  ~ParserProcess();
  ParserProcess(const ParserProcess&) = delete;
  ParserProcess& operator=(const ParserProcess&) = delete;

  // A result for each page. A page that ends the child gets a problem, and the others do not
  // suffer from it. Starts a child if there is none. Throws Unfinished if that fails, or if the
  // work is cancelled.
  std::vector<ParseResult> parse(std::span<const PageToParse> pages);

  // Ends the work in hand, of which each page may take seconds, and refuses any more.
  void cancel();

 private:
  // Nothing if the child has died.
  std::optional<std::vector<ParseResult>> ask_child(std::span<const PageToParse> pages);
  ParseResult parse_alone(const PageToParse& page);
  void start();
  int stop();

  ParseOptions options_;
  Descriptor socket_;
  std::string answer_;  // The last one. Its room serves for the next.
  std::mutex mutex_;    // It guards changes to the next two.
  pid_t child_ = 0;
  bool is_cancelled_ = false;
};

}  // namespace sitepath
