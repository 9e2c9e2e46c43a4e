// Writes pruned automata back in the query language.
#pragma once

#include <optional>

#include "optimizer/plan.h"
#include "query/class_description.h"

namespace sitepath {

class PathWriter {
 public:
  explicit PathWriter(const Alphabet& alphabet) : alphabet_(alphabet), describer_(alphabet) {}

  // A path that, under `via`, is equivalent to the automaton, which must have no label variables
  // or views. Nothing if it would be too long to read.
  std::optional<Path> write(const Automaton& automaton, const std::optional<Test>& via) const;

  // The path of `original`, with each step narrowed to the classes that `pruned` takes there. It
  // accepts all that `pruned` does and nothing that `original` does not, and is as small as that.
  static Automaton projection(const Automaton& pruned, const Automaton& original);

 private:
  Path write_step(const Transition& step, const ClassSet& via) const;

  const Alphabet& alphabet_;

  ClassDescriber describer_;
};

// The plan's query, with each path replaced by the automaton that the plan carries for it, which
// must be one without view steps. It has the same rows on this crawl.
Query pruned_query(const Plan& plan, const Alphabet& alphabet);

}  // namespace sitepath
