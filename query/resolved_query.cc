#include "query/resolved_query.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "base/ascii.h"
#include "base/bounds.h"
#include "base/sorted.h"
#include "base/wording.h"
#include "query/comparison.h"
#include "query/compile.h"
#include "query/ground.h"
#include "query/located_error.h"
#include "query/printer.h"

namespace sitepath {
namespace {

using Scope = std::map<std::string, VariableId>;

void require_pages_of_unders(const ViaPath& route, const Graph& graph) {
  std::vector<Test> comparisons;
  collect_comparisons(route, comparisons);
  for (const Test& test : comparisons) {
    if (test.kind == Test::Kind::kUnder && !graph.find_page(test.value))
      throw LocatedError(test.offset, "there is no page {} in this crawl",
                         print_string(test.value));
  }
}

// A path by itself has no variable, so the `p` of `*.Guides.p via tree` is read as a label.
void refuse_variable_in_short_form(ViaPath route, const Alphabet& alphabet) {
  if (route.path.kind != Path::Kind::kSequence) return;
  const Path last = route.path.parts.back();
  const std::string& name = last.test.value;
  if (last.kind != Path::Kind::kTest || last.test.kind != Test::Kind::kName || name == kTreeName ||
      alphabet.names.find(name) || is_upper(name[0]) ||
      (name.size() > 2 && !suggestion(name, alphabet.usable_names()).empty()))
    return;
  route.path.parts.pop_back();
  route.path = Path::joined(Path::Kind::kSequence, std::move(route.path.parts));
  throw LocatedError(
      last.offset,
      "there is no label '{}'. A path by itself needs no variable: '{}' is short for "
      "'select {} where {}'",
      name, print(route), print_name(name), print(Condition{.variable = name, .route = route}));
}

class Resolver {
 public:
  Resolver(const Alphabet& alphabet, const Graph* graph) : alphabet_(alphabet), graph_(graph) {}

  ResolvedQuery run(const Query& outermost) {
    Scope scope;
    for (const Query* query = &outermost; query != nullptr;
         query = query->subquery.empty() ? nullptr : query->subquery.data()) {
      for (const Item& item : query->items) {
        const VariableId variable = declare(item.variable, scope);
        result_.variables[variable].selected = true;
        result_.columns.push_back({print(item), variable, item.field});
        items_.push_back(&item);
      }
      add_conditions(query->conditions, scope, result_.top);
    }
    for (size_t i = 0; i < items_.size(); ++i) {
      const VariableId variable = result_.columns[i].variable;
      if (result_.variables[variable].is_text() && result_.uses(variable, result_.top) == 0)
        throw LocatedError(items_[i]->offset, "'{}' is selected, but occurs in no condition",
                           items_[i]->variable);
    }
    return std::move(result_);
  }

 private:
  VariableId add_variable(const std::string& name) {
    std::string unique = name;
    const auto is_taken = [&] {
      note_work(result_.variables.size());
      return std::ranges::count(result_.variables, unique, &Variable::name) > 0;
    };
    for (int suffix = 2; !name.empty() && is_taken(); ++suffix)
      unique = fmt::format("{}_{}", name, suffix);
    result_.variables.push_back({unique});
    return VariableId(result_.variables.size() - 1);
  }

  VariableId declare(const std::string& name, Scope& scope) {
    const auto found = scope.find(name);
    return found != scope.end() ? found->second : scope[name] = add_variable(name);
  }

  // A `not` sees the variables of the conditions beside it, wherever they stand. Its own are local.
  void add_conditions(const std::vector<Condition>& conditions, Scope& scope, Block& block) {
    for (const Condition& condition : conditions) {
      if (condition.kind == Condition::Kind::kPath) {
        block.paths.push_back(result_.paths.size());
        result_.paths.push_back(resolve_path(condition, scope));
      } else if (condition.kind == Condition::Kind::kMatches) {
        block.words.push_back(result_.words.size());
        result_.words.push_back({declare(condition.variable, scope), condition.words});
      } else if (condition.kind == Condition::Kind::kField) {
        static_cast<void>(FieldTest(condition.comparison));  // Reports a bad pattern.
        block.fields.push_back({declare(condition.variable, scope), condition.comparison});
      }
    }
    for (const Condition& condition : conditions) {
      if (condition.kind != Condition::Kind::kNot) continue;
      Scope inner_scope = scope;
      Block inner;
      add_conditions(condition.negated, inner_scope, inner);
      for (const auto& [name, variable] : scope) {
        if (result_.uses(variable, inner) > 0) inner.shared.push_back(variable);
      }
      block.negations.push_back(std::move(inner));
    }
  }

  // Gives the label variables in a path their unique names.
  void rename_text_variables(Path& path, const Scope& scope) const {
    if (path.kind == Path::Kind::kVariable)
      path.variable = result_.variables[scope.at(path.variable)].name;
    for (Path& part : path.parts) rename_text_variables(part, scope);
  }

  PathCondition resolve_path(const Condition& condition, Scope& scope) {
    PathCondition path{.route = condition.route, .written_source = condition.source};
    path.automaton = compile(condition.route, alphabet_, [&](const std::string& name) {
      return path.text_variables.emplace_back(declare(name, scope));
    });
    path.is_on_tree = ground_of(condition.route.via, alphabet_).is_tree;
    if (graph_ != nullptr) require_pages_of_unders(condition.route, *graph_);
    sort_unique(path.text_variables);
    rename_text_variables(path.route.path, scope);
    path.source = path.is_anchored() ? add_variable("") : declare(condition.source.name, scope);
    path.target = declare(condition.variable, scope);
    if (graph_ == nullptr || !path.is_anchored()) return path;
    if (path.is_rooted()) {
      path.anchor = graph_->roots.copy();
    } else if (const std::optional<PageId> page = graph_->find_page(condition.source.name)) {
      path.anchor = {path.is_on_tree ? graph_->stand_in_for(*page) : *page};
    } else {
      throw LocatedError(condition.source.offset, "there is no page {} in this crawl",
                         print_string(condition.source.name));
    }
    return path;
  }

  const Alphabet& alphabet_;
  const Graph* graph_;
  ResolvedQuery result_;
  std::vector<const Item*> items_;
};

std::vector<Condition> conditions_of(const ResolvedQuery& query, const Block& block) {
  std::vector<Condition> conditions;
  for (const size_t path : block.paths) conditions.push_back(to_syntax(query, query.paths[path]));
  for (const size_t index : block.words) {
    const auto& [variable, words] = query.words[index];
    conditions.push_back({.kind = Condition::Kind::kMatches,
                          .variable = query.variables[variable].name,
                          .words = words});
  }
  for (const auto& [variable, comparison] : block.fields) {
    conditions.push_back({.kind = Condition::Kind::kField,
                          .variable = query.variables[variable].name,
                          .comparison = comparison});
  }
  for (const Block& inner : block.negations)
    conditions.push_back({.kind = Condition::Kind::kNot, .negated = conditions_of(query, inner)});
  return conditions;
}

bool is_compared_in(const Block& block, Field field) {
  return std::ranges::any_of(
             block.fields,
             [&](const FieldCondition& each) { return each.comparison.field == field; }) ||
         std::ranges::any_of(block.negations,
                             [&](const Block& inner) { return is_compared_in(inner, field); });
}

}  // namespace

ColumnType ResolvedQuery::type_of(const ResultColumn& column) const {
  if (variables[column.variable].is_text()) return ColumnType::kLinkText;
  return column.field.value_or(Field::kUrl) == Field::kUrl ? ColumnType::kPage : ColumnType::kField;
}

size_t ResolvedQuery::uses(VariableId variable, const Block& block) const {
  note_work(1 + block.paths.size());
  size_t count = 0;
  for (const size_t index : block.paths) {
    const PathCondition& path = paths[index];
    count += std::ranges::count(std::array{path.source, path.target}, variable) +
             std::ranges::count(path.text_variables, variable);
  }
  count += std::ranges::count_if(block.words,
                                 [&](size_t index) { return words[index].variable == variable; });
  count += std::ranges::count(block.fields, variable, &FieldCondition::variable);
  for (const Block& inner : block.negations) count += uses(variable, inner);
  return count;
}

bool ResolvedQuery::reads(Field field) const {
  return is_compared_in(top, field) || std::ranges::any_of(columns, [&](const ResultColumn& each) {
           return each.field == field;
         });
}

ResolvedQuery resolve(const Query& query, const Alphabet& alphabet, const Graph* graph) {
  if (query.is_short) refuse_variable_in_short_form(query.conditions[0].route, alphabet);
  return Resolver(alphabet, graph).run(query);
}

Condition to_syntax(const ResolvedQuery& query, const PathCondition& path) {
  Condition condition{.variable = query.variables[path.target].name,
                      .route = path.route,
                      .source = path.written_source};
  if (!path.is_anchored()) condition.source.name = query.variables[path.source].name;
  return condition;
}

Query to_syntax(const ResolvedQuery& query) {
  Query syntax{.conditions = conditions_of(query, query.top)};
  for (const ResultColumn& column : query.columns)
    syntax.items.push_back({query.variables[column.variable].name, column.field});
  return syntax;
}

}  // namespace sitepath
