// Conjunctive queries and their canonical databases (Florescu, Levy and Suciu, §3).
//
// A conjunctive query is a list of path conditions, called atoms, that must all hold, and a head:
// the variables that it selects. A word of an atom is one sequence of links that its path allows.
//
// A canonical database is a least graph on which the query has a row. It has a node for each
// variable, and for each atom a chain of links that spells one of its words. For `select x, y where
// a.b*.y in x` these are x -a-> y, x -a-> n -b-> y, and so on without end. Every graph on which the
// query has a row holds an image of one of them. So one query is contained in another exactly when
// the other has a match, with the same head, in every canonical database of the one.
#pragma once

#include <set>
#include <span>
#include <string>
#include <vector>

#include "base/budget.h"
#include "query/resolved_query.h"

namespace sitepath {

// A condition on a single page is not reasoned about, but kept as a text, called a mark. A variable
// can match only a node that has all its marks. A root has the mark "root", `page("/a")` gives
// "page /a", and any other condition gives its own text, such as "p.depth > 2".
constexpr std::string_view kRootMark = "root";
constexpr std::string_view kPageMark = "page ";

struct Atom {
  VariableId from;
  VariableId to;
  Automaton automaton;
};

struct ConjunctiveQuery {
  std::vector<Atom> atoms;
  std::vector<VariableId> head;
  // The variables in use: those that stand for pages, and those that stand for texts.
  std::vector<VariableId> pages;
  std::vector<VariableId> text_variables;
  // By variable. Marks are equal only if written alike, so `p.depth > 2` is not known to imply
  // `p.depth > 1`.
  std::vector<std::set<std::string>> marks;

  // Takes some of a query's paths, and none of its other conditions. An atom whose steps all go
  // backwards is turned round, so that `^a.y in x` becomes `a.x in y`.
  static ConjunctiveQuery of(const ResolvedQuery& query, std::span<const size_t> paths,
                             std::vector<VariableId> head);

  void mark(VariableId variable, std::string condition);
};

// All that matters about the texts of links is which are equal, so they are numbers here.
using TextNumber = int;
constexpr TextNumber kUniqueText = -1;  // No other link has it.

// One link of a word.
struct Letter {
  ClassId link_class;
  TextNumber text = kUniqueText;
  bool backward = false;

  friend bool operator==(const Letter&, const Letter&) = default;
};
using LetterWord = std::vector<Letter>;

struct CanonicalDatabase {
  struct Link {
    size_t from;
    size_t to;
    Letter letter;  // If it is backward, the real link runs from `to`.
  };

  std::vector<Link> links;
  std::vector<std::set<std::string>> marks;  // By node.
  std::vector<int> head;                     // A node or a TextNumber for each column.
  std::vector<bool> head_is_node;

  // `words` has a word for each atom. `texts` is by variable, and gives those that stand for texts
  // their values. Each letter with kUniqueText gets a number of its own, from `first_unique` up.
  static CanonicalDatabase of(const ConjunctiveQuery& query,
                              const std::vector<const LetterWord*>& words,
                              const std::vector<TextNumber>& texts, TextNumber first_unique);

  // Each `in DB` gives a root of its own. This makes them one node, as on most sites, which gives a
  // counterexample that is easier to read if the queries still differ on it.
  CanonicalDatabase with_one_root() const;
};

}  // namespace sitepath
