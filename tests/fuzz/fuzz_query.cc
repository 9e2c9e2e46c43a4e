#include "graph/edge_list.h"
#include "query/parser.h"
#include "query/printer.h"
#include "query/resolved_query.h"
#include "site/labelling.h"
#include "tests/fuzz/target.h"

// A query that parses must print as one that parses to the same, and must compile or be refused.
int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace sitepath;
  static const Graph graph = [] {
    Graph small = build_graph(parse_edge_list("1\ta\t2\n2\tb\t1", {}, "").draft);
    label_graph(small, {});
    return small;
  }();
  std::string printed;
  try {
    const Query query = parse_query(as_text(data, size));
    printed = print(query);
    resolve(query, graph.alphabet, &graph);
  } catch (const InputError&) {
    if (printed.empty()) return 0;
  }
  try {
    require(print(parse_query(printed)) == printed);
  } catch (const InputError& error) {
    // Printing adds brackets, which can take a query that was at a limit past it.
    require(std::string_view(error.what()).find("limit") != std::string_view::npos);
  }
  return 0;
}
