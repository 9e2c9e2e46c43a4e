// What a path's `via` lets it walk on: the links, or else the edges of the tree.
#pragma once

#include <optional>
#include <string_view>

#include "graph/alphabet.h"
#include "query/syntax.h"

namespace sitepath {

// In `via`, this name stands for the tree, unless the graph has a label that is called so.
constexpr std::string_view kTreeName = "tree";

struct Ground {
  bool is_tree = false;
  ClassSet classes;          // Those of all the links, or of all the tree's edges.
  std::optional<Test> test;  // What else the `via` asks of each step.
};

// Whether the `via` is `tree` or `tree & TEST`, whatever that name means.
bool names_tree(const std::optional<Test>& via);

// Throws LocatedError for the tree of a graph that has none.
Ground ground_of(const std::optional<Test>& via, const Alphabet& alphabet);

// Throws LocatedError, pointing at `offset`, if the graph has no tree.
void require_tree_at(size_t offset, const Alphabet& alphabet);

}  // namespace sitepath
