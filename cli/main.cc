#include "cli/program.h"
#include "crawler/html/parser_process.h"

int main(int argc, char** argv) {
  sitepath::serve_parser_if_asked(argc, argv);
  return sitepath::run_program({argv + 1, argv + argc});
}
