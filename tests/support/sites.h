// Sites for tests of the engine: from the oracle's graphs, and from edges written in a line.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <variant>
#include <vector>

#include "optimizer/engine.h"
#include "pipeline/derivation.h"
#include "tests/oracle/generator.h"
#include "tests/support/scratch.h"

namespace sitepath {

using AnyDefinition =
    std::variant<LabelDefinition, SchemaDefinition, IndexDefinition, ViewDefinition>;

// The automatic choice, and every technique.
std::vector<std::optional<Technique>> all_plans();

// With the oracle's labels, default schemas and indexes, and `more`.
Definitions oracle_definitions(const std::vector<AnyDefinition>& more = {});

// Without words.
Site site_in_memory(const oracle::Graph& graph, const Definitions& definitions);

// Published to a file and read back, with its words.
Site stored_site(const oracle::Graph& graph, const Definitions& definitions,
                 const std::string& path);

// The same, with the oracle's tree. Throws if a definition does not hold.
Site stored_site_with_tree(const oracle::Graph& graph, const Definitions& definitions,
                           const std::string& path);

// `edges` is such as "1 a 2, 2 b 3". The root is the first source.
Graph graph_of(std::string_view edges);
Site site_of(std::string_view edges, const std::vector<AnyDefinition>& more = {});

// Cells are parted by spaces.
Lines rows_of(const Answer& answer);
Lines ask(const Site& site, std::string_view query, std::optional<Technique> plan = std::nullopt);

// In the oracle's form.
std::set<std::string> row_set(const Answer& answer);
std::string describe(const oracle::Graph& graph);

// Whether every plan gives the oracle's rows, in the same order.
testing::AssertionResult all_plans_agree(const Site& site, const oracle::Graph& graph,
                                         const oracle::Query& query,
                                         const std::string& schema = "");

}  // namespace sitepath
