// The classes of links that can exist, for questions about all graphs and not just one. Whether
// `Guide` is contained in `!Blog` depends on whether any link could have both labels.
#pragma once

#include <string>
#include <vector>

#include "graph/graph.h"
#include "query/syntax.h"

namespace sitepath {

// The labels, comparisons and pages that some queries mention.
struct Vocabulary {
  std::vector<std::string> names;
  std::vector<Test> comparisons;
  std::vector<std::string> pages;

  void add(const Test& test);
  void add(const ViaPath& route);
  void add(const Query& query);

 private:
  void add(const Path& path);
  void add(const std::vector<Condition>& conditions);
};

struct Letters {
  Alphabet alphabet;
  // By class: the text that all its links have, or "" if they may have any.
  std::vector<std::string> texts;

  // The classes of any imported graph. There a link has one name, so no class has two, and one
  // class has none. Built-in labels and comparisons other than `text =` may hold with anything.
  // Throws BudgetSpent if that makes too many combinations.
  static Letters open(const Vocabulary& vocabulary);

  // The classes of one site, in which labels overlap and imply each other as they do there.
  static Letters of_site(const Alphabet& alphabet);
};

// The graph's classes, split so that each either passes or fails each of the vocabulary's
// comparisons. If `graph` is null, those of Letters::open().
Letters letters_for(const Vocabulary& vocabulary, const Graph* graph);

}  // namespace sitepath
