#include <fmt/core.h>

#include <array>
#include <random>

#include "base/error.h"
#include "base/wording.h"
#include "experiments/experiments.h"
#include "graph/edge_list.h"
#include "indexer/index_builder.h"
#include "site/labelling.h"

namespace sitepath {
namespace {

size_t non_leaves(const Adjacency& links) {
  size_t count = 0;
  for (const NodeId node : Ids<NodeId>(links.node_count()))
    count += links.out[node].empty() ? 0 : 1;
  return count;
}

// Null for an index that does not fit the default budget whole.
Value index_size(const Graph& graph, const std::string& form, const std::string& via) {
  try {
    const IndexLevel level = build_index({"", form, via}, graph).levels.back();
    return level.is_cut ? Value() : to_value(non_leaves(level.links));
  } catch (const BudgetSpent&) {
    return Null();
  }
}

void add_row(Table& table, const std::string& name, const Graph& graph,
             const std::string& via = "") {
  const Adjacency links =
      via.empty() ? graph.links : graph.links.restricted_to(*graph.alphabet.find(via));
  table.add(name, non_leaves(links), index_size(graph, "<path> x", via),
            index_size(graph, "* x <path> y", via));
}

// Entries of several types, with fields that may be missing. Authors and venues are shared between
// entries, so the graph is not a tree.
Graph bibliography(size_t entries) {
  constexpr std::array kTypes{"article", "inproceedings", "book", "techreport"};
  constexpr std::array kVenues{"journal", "booktitle", "publisher", "institution"};
  std::mt19937 random(1999);
  std::string edges;
  const auto link = [&](const std::string& from, std::string_view label, const std::string& to) {
    edges += fmt::format("{}\t{}\t{}\n", from, label, to);
  };
  const auto field = [&](const std::string& owner, const std::string& name) {
    link(owner, name, owner + "/" + name);
  };
  for (size_t i = 0; i < entries; ++i) {
    const std::string entry = fmt::format("entry{}", i);
    const size_t type = random() % kTypes.size();
    link("root", kTypes[type], entry);
    field(entry, "title");
    field(entry, "year");
    for (const char* optional : {"pages", "month", "note"}) {
      if (random() % 2 == 0) field(entry, optional);
    }
    const std::string venue = fmt::format("{}{}", kVenues[type], random() % (1 + entries / 40));
    link(entry, kVenues[type], venue);
    field(venue, "name");
    for (size_t authors = 1 + random() % 3; authors > 0; --authors) {
      const std::string person = fmt::format("person{}", random() % entries);
      link(entry, random() % 10 == 0 ? "editor" : "author", person);
      field(person, "first");
      field(person, "last");
    }
  }
  Graph graph = build_graph(parse_edge_list(edges, {}, "the bibliography").draft);
  label_graph(graph, {});
  return graph;
}

ExperimentResult sizes_result(std::string name, std::string title) {
  return {std::move(name),
          std::move(title),
          "Sizes are non-leaf nodes. An index that does not fit its budget has none.",
          Table({"data", "graph", "1-index", "2-index"}),
          1,
          {"graph", "1-index", "2-index"}};
}

}  // namespace

ExperimentResult index_sizes(const Site& site) {
  ExperimentResult result = sizes_result("index-sizes", "Index sizes on " + site.crawl.source);
  add_row(result.table, "via down", site.graph, "down");
  add_row(result.table, "all links", site.graph);
  return result;
}

ExperimentResult table_1(const Site& lab) {
  ExperimentResult result = sizes_result("milo-suciu-1", "Milo and Suciu, Table 1: index sizes");
  result.table.add("published: BibTeX", 150, 40, 50);
  for (const size_t entries : {100, 1000, 10'000, 100'000})
    add_row(result.table, "synthetic: " + counted(entries, "entry", "entries"),
            bibliography(entries));
  result.table.add("published: a web site", 1521, 198, 1100);
  add_row(result.table, "synthetic: the lab, via down", lab.graph, "down");
  add_row(result.table, "synthetic: the lab, all links", lab.graph);
  return result;
}

}  // namespace sitepath
