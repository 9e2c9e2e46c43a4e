// Prunes the paths of a query by a schema. Finds the states that each variable can be in, and
// keeps of each path's product only what leads from its source's states to its target's.
//
// The invariant behind every method here: in any solution, all the states in which the query's own
// paths bring it to a variable's page are kept. Paths may bring it there in different states,
// whose extents then overlap, so two conditions on one variable need not agree on a state.
#pragma once

#include <deque>
#include <optional>
#include <span>
#include <vector>

#include "optimizer/pruning/product.h"

namespace sitepath {

// What is known of a block's variables before its paths are looked at. By variable.
struct BlockStart {
  // The states in which a variable starts: those of the anchor, of the enclosing block, or
  // `unknown` for one that nothing leads to. Set for enough variables to reach all the others.
  std::vector<std::optional<NodeSet>> seeds;
  // The states that the word index leaves possible: this is the product S ⊓ W.
  std::vector<NodeSet> allowed;
};

// The outcome for one block.
struct BlockStates {
  struct Ends {
    NodeSet from;
    NodeSet to;
  };
  std::vector<NodeSet> of_variable;
  std::vector<Ends> of_path;  // Like block.paths.
};

class Pruner {
 public:
  using Method = BlockStates (*)(Pruner&, const Block&, const BlockStart&);

  // `paths` are the automata of the query's paths, which may be narrower than those it holds.
  Pruner(const Schema& schema, const ResolvedQuery& query, const std::vector<Automaton>& paths,
         std::span<const PageList> word_hits, Budget& budget);

  // Prunes every block, outermost first, and gives the pruned path for each of query.paths.
  std::vector<Product::Pruned> prune(Method method);

  BlockStart start_of(const Block& block, const std::vector<NodeSet>& outer = {}) const;

  const Schema& schema() const { return schema_; }
  const ResolvedQuery& query() const { return query_; }
  Product& product(size_t path) { return products_[path]; }
  Budget& budget() { return budget_; }
  uint64_t schema_edges_read() const;

  void count_binding() {
    ++bindings_checked_;
    budget_.spend(2 * products_.size());
  }
  uint64_t bindings_checked() const { return bindings_checked_; }

 private:
  void prune_block(Method method, const Block& block, const std::vector<NodeSet>& outer,
                   std::vector<Product::Pruned>& pruned);
  NodeSet states_holding(std::span<const PageId> pages) const;

  const Schema& schema_;
  const ResolvedQuery& query_;
  std::span<const PageList> word_hits_;
  Budget& budget_;
  std::deque<Product> products_;
  uint64_t bindings_checked_ = 0;
};

}  // namespace sitepath
