// The tree, or a part of it, as rows.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "base/table.h"
#include "graph/graph.h"
#include "indexer/word_index.h"

namespace sitepath {

// The page of the tree at this URL, or the one that stands for it. Throws InputError if there is
// none.
PageId find_in_tree(const Graph& graph, std::string_view url);

constexpr size_t kAllLevels = ~size_t{0};

// The pages under `top`, or all, in the tree's order and down to `depth` levels below it.
struct TreeRow {
  PageId page;
  size_t depth = 0;
  bool is_last_child = false;
};
std::vector<TreeRow> tree_rows(const Tree& tree, std::optional<PageId> top, size_t depth);

// Columns: url, parent, level, name, evidence, pages. The last counts the page and all below it.
Table tree_table(const Graph& graph, const std::vector<TreeRow>& rows);

// Leaves only the hits that lie under the page at `url`, if that is not empty.
void keep_hits_under(const Graph& graph, std::string_view url, std::vector<SearchHit>& hits);

}  // namespace sitepath
