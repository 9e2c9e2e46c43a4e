#include "optimizer/containment/comparison.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/error.h"
#include "base/wording.h"
#include "optimizer/containment/containment.h"
#include "optimizer/pruning/two_phase.h"
#include "query/automaton_ops.h"
#include "query/located_error.h"
#include "query/parser.h"
#include "query/printer.h"
#include "site/labelling.h"

namespace sitepath {
namespace {

struct Side {
  std::string text;
  ResolvedQuery query;
};

// The query without its `not`s, and with its conditions on words and fields as marks.
ConjunctiveQuery conjunctive_part(const ResolvedQuery& query) {
  std::vector<VariableId> head;
  for (const ResultColumn& column : query.columns) head.push_back(column.variable);
  ConjunctiveQuery result = ConjunctiveQuery::of(query, query.top.paths, head);
  for (const size_t index : query.top.words)
    result.mark(query.words[index].variable, "matches " + print(query.words[index].words));
  for (const auto& [variable, comparison] : query.top.fields)
    result.mark(variable,
                print(Condition{
                    .kind = Condition::Kind::kField, .variable = "p", .comparison = comparison}));
  return result;
}

void require_same_columns(const ResolvedQuery& left, const ResolvedQuery& right) {
  if (left.columns.size() != right.columns.size())
    throw InputError("the queries cannot be compared: one selects {} and the other {}",
                     counted(left.columns.size(), "column"), right.columns.size());
  for (size_t i = 0; i < left.columns.size(); ++i) {
    const auto kind = [i](const ResolvedQuery& query) {
      return std::pair(query.variables[query.columns[i].variable].is_text(),
                       number_of(query.columns[i].shown_field()));
    };
    if (kind(left) != kind(right))
      throw InputError("the queries cannot be compared: '{}' and '{}' are different kinds of value",
                       left.columns[i].heading, right.columns[i].heading);
  }
}

// Accepts every path from a root that a conforming graph can have. A schema says nothing of what
// lies beyond a link outside its `via`, so after such a link anything may follow.
Automaton allowed_paths(Automaton schema, const ClassSet& via, const ClassSet& all) {
  const StateId outside = schema.add_state();
  for (const StateId state : schema.ids()) {
    schema.states[state].accepting = true;
    schema.add(state, state == outside ? all : all - via, outside);
  }
  return schema;
}

class Comparer {
 public:
  Comparer(const ComparisonRequest& request, Vocabulary vocabulary, Letters letters)
      : request_(request), vocabulary_(std::move(vocabulary)), letters_(std::move(letters)) {
    const Alphabet& alphabet = letters_.alphabet;
    if (request.schema != nullptr)
      allowed_ = allowed_paths(automaton_of(*request.schema),
                               ClassSet::of(request.schema->via.all()), alphabet.all());
    if (request.written_schema) {
      const SchemaShape shape = shape_of(*request.written_schema, alphabet);
      allowed_ = allowed_paths(shape.automaton, shape.via, alphabet.all());
    }
  }

  Side side(const std::string& text) const {
    Side side{text, pointing_into(text, [&] {
                return resolve(parse_query(text), letters_.alphabet, nullptr);
              })};
    if (side.query.has_counts() || !side.query.order.empty() || side.query.limit)
      throw InputError(
          "compare reasons about sets of rows, and so not about count, order by or limit: {}",
          text);
    concatenate_conditions(side.query);
    return side;
  }

  Inclusion decide(const Side& smaller, const Side& bigger) const {
    if (print(to_syntax(smaller.query)) == print(to_syntax(bigger.query)))
      return {true, "the same text", {}};
    Inclusion inclusion;
    ConjunctiveQuery small = conjunctive_part(smaller.query);
    ConjunctiveQuery big = conjunctive_part(bigger.query);
    // Leaving a `not` out adds rows. That is safe for the smaller query, but not for the bigger, so
    // with one there nothing can be proved. The bigger then gets a mark that no node has: it
    // matches no database, and so each is tried as a counterexample by running the real queries on
    // it.
    const bool can_prove = bigger.query.top.inner.empty();
    if (!can_prove) big.mark(big.pages.empty() ? VariableId(0) : big.pages[0], "not");
    const bool is_path_from_roots = small.atoms.size() == 1 &&
                                    smaller.query.paths[smaller.query.top.paths[0]].is_rooted() &&
                                    small.atoms[0].automaton.is_plain();
    const Confirm confirm = [&](const CanonicalDatabase& database) {
      // Such a database may not conform to the schema, and would then prove nothing.
      if (allowed_ && !is_path_from_roots) return false;
      for (const CanonicalDatabase& each : {database.with_one_root(), database}) {
        if (!inclusion.counterexample)
          inclusion.counterexample = confirm_difference(to_edge_list(each, letters_, vocabulary_),
                                                        smaller.text, bigger.text);
      }
      return inclusion.counterexample.has_value();
    };
    try {
      Budget budget(request_.budget);
      // On graphs that conform to a schema, only the words that the schema allows can occur, so
      // only those need be words of the bigger query (Fernández and Suciu, Lemma 3.6).
      if (allowed_ && is_path_from_roots)
        small.atoms[0].automaton = intersect(small.atoms[0].automaton, *allowed_, budget);
      const auto [verdict, reason] =
          decide_containment(std::move(small), std::move(big), letters_, confirm, budget);
      if (verdict != Containment::Verdict::kUnknown)
        inclusion.holds = verdict == Containment::Verdict::kYes;
      inclusion.reason = reason;
    } catch (const BudgetSpent& error) {
      inclusion.reason = fmt::format("{}; a larger --budget may decide it", error.what());
    }
    if (!inclusion.holds && std::ranges::any_of(smaller.query.paths, &PathCondition::is_on_tree))
      inclusion.reason =
          "there is no proof, and a counterexample is an edge list, which has no tree";
    if (!inclusion.holds && !can_prove)
      inclusion.reason = "'not' is outside the decidable class, and no counterexample was found";
    if (!inclusion.holds && allowed_ && !is_path_from_roots)
      inclusion.reason =
          "a schema is used only for a single path forwards from DB, and over all graphs there is "
          "no proof";
    return inclusion;
  }

 private:
  const ComparisonRequest& request_;
  Vocabulary vocabulary_;
  Letters letters_;
  std::optional<Automaton> allowed_;
};

}  // namespace

Comparison compare_queries(const ComparisonRequest& request) {
  Vocabulary vocabulary;
  vocabulary.add(parse_query(request.left));
  vocabulary.add(parse_query(request.right));
  if (request.written_schema) {
    vocabulary.add(ViaPath{Path(), parse_optional_test(request.written_schema->via)});
    for (const WrittenEdge& edge : request.written_schema->edges) {
      if (edge.test != kOtherLinks) vocabulary.add(parse_test(edge.test));
    }
  }
  Letters letters;
  try {
    // The edges of a stored schema name the graph's own classes, so those must not be split.
    letters = request.schema != nullptr ? Letters::of_site(request.graph->alphabet)
                                        : letters_for(vocabulary, request.graph);
  } catch (const BudgetSpent& error) {
    return {{std::nullopt, error.what(), {}}, {std::nullopt, error.what(), {}}};
  }
  const Comparer comparer(request, std::move(vocabulary), std::move(letters));
  const Side left = comparer.side(request.left);
  const Side right = comparer.side(request.right);
  require_same_columns(left.query, right.query);
  return {comparer.decide(left, right), comparer.decide(right, left)};
}

}  // namespace sitepath
