// The cost model: how many links a traversal will look at, estimated from stored statistics.
//
// It does what the traversal would, but with a number of pages in each state of the automaton in
// place of the pages themselves. It assumes that the links of a class are spread evenly over the
// pages: if 100 of 1,000 pages are in a state, a step over a class of 5,000 links takes 500 of
// them. Start pages and loops are where that goes most wrong, and have rules of their own.
//
// The estimates only have to put candidates in the right order. One takes time linear in the
// classes on the automaton's transitions, and reads no link.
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
    double pages;    // How many there are.
    double degree;   // The links that each has, in the direction of the first step.
    bool is_anchor;  // Few pages, but chosen because much lies beyond them.
  };
  struct Estimate {
    Cost cost;
    double answers = 0;  // The pages that it ends on.
  };

  // For paths over `edges`, which are the graph's links or those of its tree.
  CostModel(const Graph& graph, const Adjacency& edges);

  // This many pages of which nothing is known, so that each has the mean number of links.
  Start anywhere(double pages) const;
  // These very pages. If they are few, their links are counted.
  Start at(std::span<const PageId> pages, bool backward, bool is_anchor) const;

  // `views` are the pairs that the automaton's view steps take.
  Estimate traversal(const Automaton& automaton, const Start& start,
                     std::span<const Adjacency> views = {}) const;

  double pages() const { return pages_; }
  double links() const { return links_; }

 private:
  // What the statistics say about one transition.
  struct Step {
    double links = 0;        // In the whole graph, those that it could take.
    double next_degree = 0;  // The mean number of links of the pages that they lead to.
    bool ends = false;       // It only leads deeper, so repeating it cannot cycle.
  };
  Step describe(const Transition& transition, std::span<const Adjacency> views) const;
  double loop_growth(const Step& step, bool from_anchor) const;

  const Graph& graph_;
  const Adjacency& edges_;
  double pages_;
  double links_;
  ClassSet deeper_;  // The classes whose edges lead away from the roots.
};

}  // namespace sitepath
