// Seeded random graphs and queries. Links have the texts a, A, b and c, and the labels below
// overlap on purpose.
#pragma once

#include <map>
#include <random>

#include "tests/oracle/model.h"

namespace oracle {

// By name: what the product is told that each label means, and the test that it is.
struct NamedLabel {
  std::string definition;
  Test test;
};
const std::map<std::string, NamedLabel>& named_labels();

inline const Test& label(const std::string& name) { return named_labels().at(name).test; }
Test down();

// Which parts of the language the paths may use.
struct Features {
  bool inverse = true;
  bool variables = true;
  bool comparisons = true;
  bool tree = false;    // Graphs get a tree, and queries use it. They must be for the latest graph.
  bool counts = false;  // Queries count, and have orders and limits.
};

class Generator {
 public:
  explicit Generator(unsigned seed, Features features = {}) : random_(seed), features_(features) {}

  int below(int bound) { return static_cast<int>(random_() % bound); }
  bool one_in(int odds) { return below(odds) == 0; }
  template <class T>
  T pick(const std::vector<T>& choices) {
    return choices[below(static_cast<int>(choices.size()))];
  }

  Graph graph(int most_pages = 7);
  Test test(int depth = 1);
  Test via();
  Path path(int depth = 3);
  Condition words_condition(const std::string& variable);
  Query query(const Graph& graph);

 private:
  using PageTest = std::pair<std::string, std::function<bool(const Graph&, int)>>;

  Path simple_path();
  PageTest words(int depth);
  Condition condition(const Graph& graph, const std::vector<std::string>& variables, int depth);

  Count count(const Graph& graph, const std::vector<std::string>& variables, int depth);
  void add_counts_and_order(const Graph& graph, const std::vector<std::string>& variables,
                            const std::vector<std::string>& items, Query& query);

  std::mt19937 random_;
  Features features_;
  int pages_ = 1;  // Of the latest graph.
};

}  // namespace oracle
