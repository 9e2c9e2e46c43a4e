#include "base/allocator.h"
#include "cli/program.h"
#include "crawler/render/browser_process.h"
#include "html/parser_process.h"

// run_program() turns every exception into a status. Only a failure to report one could escape.
// NOLINTNEXTLINE(bugprone-exception-escape)
int main(int argc, char** argv) {
  sitepath::prepare_heap();
  sitepath::serve_parser_if_asked(argc, argv);
  sitepath::keep_browser_if_asked(argc, argv);
  return sitepath::run_program({argv + 1, argv + argc});
}
