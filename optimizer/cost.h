// The cost model: how many links a traversal will look at, estimated from stored statistics.
//
// It pushes a number of pages through the automaton. A step multiplies them by the links of its
// classes for each page, up to as many as the classes hold. A loop that can cycle floods all that
// its classes reach, while one within `down` ends with the site's depth.
#pragma once

#include <span>

#include "optimizer/plan.h"

namespace sitepath {

// Steps for each page that is put in a list or a row.
constexpr double kStepsPerPage = 4;
// Steps for each link whose text or URL has to be read and compared.
constexpr double kStepsPerCheck = 10;

class CostModel {
 public:
  struct Start {
    double pages;
    double degree;   // The links that each has, in the direction of the first step.
    bool is_anchor;  // Few pages, but chosen because much lies beyond them.
  };
  struct Estimate {
    Cost cost;
    double answers = 0;
  };

  explicit CostModel(const Graph& graph);

  Start anywhere(double pages) const;
  Start at(std::span<const PageId> pages, bool backward, bool is_anchor) const;

  // `views` are the pairs that the automaton's view steps take.
  Estimate traversal(const Automaton& automaton, const Start& start,
                     std::span<const Adjacency> views = {}) const;

  double pages() const { return pages_; }
  double links() const { return links_; }

 private:
  struct Step {
    double links = 0;
    double next_degree = 0;
    bool ends = false;  // Repeating it cannot cycle.
  };
  Step describe(const Transition& transition, std::span<const Adjacency> views) const;
  double loop_growth(const Step& step, bool from_anchor) const;

  const Graph& graph_;
  double pages_;
  double links_;
  ClassSet down_;
};

}  // namespace sitepath
