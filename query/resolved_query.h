// A query with its names looked up: variables are numbered, subqueries are flattened into their
// parent, paths are automata and start pages are ids.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "graph/graph.h"
#include "query/automaton.h"
#include "query/syntax.h"

namespace sitepath {

struct Variable {
  std::string name;       // Unique in the query. Empty for the stand-in of `DB` or `page(...)`.
  bool selected = false;  // The rows depend on its value, be it shown, counted or ordered by.

  // Whether it stands for the text of a link, as `$L` does, and not for a page. The language calls
  // this a label variable.
  bool is_text() const { return name.starts_with('$'); }
};

// `route`.target in source. An anchored path has a source variable of its own, which ranges over
// `anchor`.
struct PathCondition {
  ViaPath route;
  Automaton automaton;
  Source written_source;
  VariableId source;
  VariableId target;
  PageList anchor;
  std::vector<VariableId> text_variables;  // Those that its steps name.
  bool is_on_tree = false;

  bool is_anchored() const { return written_source.kind != Source::Kind::kVariable; }
  bool is_rooted() const { return written_source.kind == Source::Kind::kRoots; }
};

struct WordCondition {
  VariableId variable;
  Words words;
};

struct FieldCondition {
  VariableId variable;
  FieldComparison comparison;
};

// A conjunction: the query itself, or the inside of a `not` or of a `count(... where ...)`.
struct Block {
  enum class Role {
    kPlain,     // The query itself. Inside another block, a `not`.
    kCompared,  // A count that is a condition.
    kColumn,    // A count that is selected or ordered by. It is no condition on the rows.
  };

  std::vector<size_t> paths;  // Into ResolvedQuery::paths.
  std::vector<size_t> words;  // Into ResolvedQuery::words.
  std::vector<FieldCondition> fields;
  std::vector<Block> inner;
  std::vector<VariableId> shared;  // The variables of enclosing blocks that occur inside.
  Role role = Role::kPlain;
  VariableId counted = VariableId::none();
  CountTest test;  // For Role::kCompared.
};

enum class ColumnType {
  kPage,      // `p` or `p.url`, shown as the page's URL.
  kLinkText,  // `$L`.
  kField,     // Any other field, such as `p.title`.
  kCount
};

struct ResultColumn {
  std::string heading;
  VariableId variable;
  const Field* field = nullptr;
  Item::Kind kind = Item::Kind::kValue;
  size_t block = 0;  // For a kRowCount: its place in the top block's `inner`.

  // The field that is shown of a page, which is its URL unless another is named.
  const Field& shown_field() const { return field != nullptr ? *field : field_named("url"); }
};

struct ResolvedKey {
  ResultColumn column;
  bool is_descending;
};

struct ResolvedQuery {
  std::vector<Variable> variables;
  std::vector<ResultColumn> columns;
  std::vector<PathCondition> paths;
  std::vector<WordCondition> words;
  Block top;
  std::vector<ResolvedKey> order;
  std::optional<uint64_t> limit;

  ColumnType type_of(const ResultColumn& column) const;

  // How often the variable occurs in the conditions of a block and those inside it.
  size_t uses(VariableId variable, const Block& block) const;

  // Whether the field is selected, compared or ordered by anywhere.
  bool reads(const Field& field) const;

  // Whether all rows must be known before the first can be given, as for an order or a count.
  bool needs_grouping() const;
  // Whether there is a count of either kind, anywhere.
  bool has_counts() const;
};

// Throws LocatedError for an unknown label or page. Without a graph, anchors stay empty.
ResolvedQuery resolve(const Query& query, const Alphabet& alphabet, const Graph* graph);

// An equivalent query, in which each path is that of its condition's `route`.
Query to_syntax(const ResolvedQuery& query);
Condition to_syntax(const ResolvedQuery& query, const PathCondition& path);

}  // namespace sitepath
