// The kinds of thing that are stored for each crawl.
#pragma once

#include <string_view>

#include "base/names.h"

namespace sitepath {

// A label is part of the graph, and has a row of its own only to say why it could not be built.
enum class StructureKind { kGraph, kLabel, kSchema, kIndex, kView };

// The kind as the file and messages have it.
inline std::string_view name_of(StructureKind kind) {
  using enum StructureKind;
  constexpr Names<StructureKind, 5> kNames{{{kGraph, "graph"},
                                            {kLabel, "label"},
                                            {kSchema, "schema"},
                                            {kIndex, "index"},
                                            {kView, "view"}}};
  return name_in(kNames, kind);
}

}  // namespace sitepath
