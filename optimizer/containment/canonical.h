// Conjunctive queries and their canonical databases (Florescu, Levy and Suciu, §3).
//
// A canonical database has a node for each variable, and for each atom a chain of links that spells
// one of its words. One query is contained in another exactly when the other has a match, with the
// same head, in every canonical database of the one.
#pragma once

#include <optional>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "base/budget.h"
#include "query/resolved_query.h"

namespace sitepath {

// The mark of a root. That of `page("/a")` is "page /a"; any other is a condition as written.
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
  std::vector<VariableId> pages;  // The variables in use, of each kind.
  std::vector<VariableId> text_variables;
  // By variable: conditions on one page, which are equal only if they are written alike.
  std::vector<std::set<std::string>> marks;

  // From some of a query's paths, without its other conditions. An atom whose steps all go
  // backwards is turned round.
  static ConjunctiveQuery of(const ResolvedQuery& query, std::span<const size_t> paths,
                             std::vector<VariableId> head);

  void mark(VariableId variable, std::string condition);
};

// Texts are numbers here. Links with equal ones have equal text.
using TextNumber = int;
constexpr TextNumber kUniqueText = -1;  // No other link has it.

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
  std::vector<int> head;                     // Nodes, and texts for label variables.
  std::vector<bool> head_is_node;

  // `texts` has a value for each label variable. Unique texts get numbers from `first_unique` up.
  static CanonicalDatabase of(const ConjunctiveQuery& query,
                              const std::vector<const LetterWord*>& words,
                              const std::vector<TextNumber>& texts, TextNumber first_unique);

  // The same with all roots made one node.
  CanonicalDatabase with_one_root() const;
};

}  // namespace sitepath
