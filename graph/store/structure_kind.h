// The kinds of thing that are stored for each crawl.
#pragma once

#include <string_view>

namespace sitepath {

// A label is part of the graph, and has a row of its own only to say why it could not be built.
enum class StructureKind { kGraph, kLabel, kSchema, kIndex, kView };

// The kind as the file and messages have it: "graph", "label", "schema", "index" or "view".
std::string_view name_of(StructureKind kind);

}  // namespace sitepath
