// Seeded random pairs of queries, for measuring how often containment is decided.
#pragma once

#include <random>
#include <string>
#include <utility>
#include <vector>

namespace sitepath {

// Each query has up to three conditions of up to six steps, over three labels and two label
// variables, with no backward step. Unrelated queries nearly always differ on their shortest words,
// so in half the pairs the second query is the first with one part changed.
class QueryPairs {
 public:
  explicit QueryPairs(unsigned seed) : random_(seed) {}

  std::pair<std::string, std::string> next();

 private:
  struct Conjunct {
    std::vector<std::string> steps;
    std::string target;
    std::string source;
  };

  size_t below(size_t bound) { return random_() % bound; }
  std::string step(int depth);
  Conjunct conjunct();
  std::vector<Conjunct> conjuncts();

  std::mt19937 random_;
};

}  // namespace sitepath
