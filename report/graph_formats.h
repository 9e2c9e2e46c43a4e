// A subgraph in the languages of other graph tools. docs/reports.md lists the attributes.
#pragma once

#include <functional>
#include <string_view>

#include "report/subgraph.h"

namespace sitepath {

using TextSink = std::function<void(std::string_view)>;

void write_graphml(const Subgraph& subgraph, const TextSink& write);
void write_dot(const Subgraph& subgraph, const TextSink& write);
void write_ntriples(const Subgraph& subgraph, const TextSink& write);

}  // namespace sitepath
