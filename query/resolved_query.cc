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
    std::vector<const Item*> items;
    for (const Query* query = &outermost; query != nullptr;
         query = query->subquery.empty() ? nullptr : query->subquery.data()) {
      for (const Item& item : query->items) {
        if (item.kind != Item::Kind::kRowCount) declare(item.variable, scope);
        items.push_back(&item);
      }
      add_conditions(query->conditions, scope, result_.top);
    }
    for (const Item* item : items) result_.columns.push_back(column_for(*item, scope));
    for (const OrderKey& key : outermost.order) {
      const auto same = std::ranges::find(result_.columns, print(key.item), &ResultColumn::heading);
      result_.order.push_back(
          {same != result_.columns.end() ? *same : column_for(key.item, scope), key.is_descending});
    }
    result_.limit = outermost.limit;
    return std::move(result_);
  }

 private:
  // All conditions must have been added, so that `scope` has every variable.
  ResultColumn column_for(const Item& item, const Scope& scope) {
    if (item.kind == Item::Kind::kRowCount) {
      const Block& block = result_.top.inner.emplace_back(
          inner_block(item.inner, item.variable, scope, Block::Role::kColumn));
      for (const VariableId variable : block.shared) result_.variables[variable].selected = true;
      return {print(item), block.counted, nullptr, item.kind, result_.top.inner.size() - 1};
    }
    const auto found = scope.find(item.variable);
    if (found == scope.end())
      throw LocatedError(item.offset, "the query has no variable '{}' to order by", item.variable);
    Variable& variable = result_.variables[found->second];
    if (variable.is_text() && result_.uses(found->second, result_.top) == 0)
      throw LocatedError(item.offset, "'{}' is selected, but occurs in no condition",
                         item.variable);
    variable.selected = true;
    return {print(item), found->second, item.field, item.kind};
  }

  // It shares the variables of `scope`. The others, and perhaps the counted one, are its own.
  Block inner_block(const std::vector<Condition>& conditions, const std::string& counted,
                    const Scope& scope, Block::Role role) {
    Scope inner_scope = scope;
    Block inner{.role = role};
    if (role != Block::Role::kPlain) inner.counted = declare(counted, inner_scope);
    add_conditions(conditions, inner_scope, inner);
    for (const auto& [name, variable] : scope) {
      if (result_.uses(variable, inner) > 0) inner.shared.push_back(variable);
    }
    return inner;
  }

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

  // A `not` or a count sees the variables of the conditions beside it, wherever they stand. Its own
  // are local.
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
      if (condition.kind == Condition::Kind::kNot)
        block.inner.push_back(inner_block(condition.inner, "", scope, Block::Role::kPlain));
    }
    // A count takes a search for each page, so the counts come last, when the fewest are left.
    for (const Condition& condition : conditions) {
      if (condition.kind != Condition::Kind::kCount) continue;
      block.inner.push_back(
          inner_block(condition.inner, condition.variable, scope, Block::Role::kCompared));
      block.inner.back().test = condition.count_test;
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
  for (const Block& inner : block.inner) {
    if (inner.role == Block::Role::kPlain)
      conditions.push_back({.kind = Condition::Kind::kNot, .inner = conditions_of(query, inner)});
    if (inner.role == Block::Role::kCompared)
      conditions.push_back({.kind = Condition::Kind::kCount,
                            .variable = query.variables[inner.counted].name,
                            .inner = conditions_of(query, inner),
                            .count_test = inner.test});
  }
  return conditions;
}

Item item_of(const ResolvedQuery& query, const ResultColumn& column) {
  Item item{.variable = query.variables[column.variable].name,
            .field = column.field,
            .kind = column.kind};
  if (column.kind == Item::Kind::kRowCount)
    item.inner = conditions_of(query, query.top.inner[column.block]);
  return item;
}

bool has_count_in(const Block& block) {
  return block.counted.exists() || std::ranges::any_of(block.inner, has_count_in);
}

bool is_count(const ResultColumn& column) { return column.kind != Item::Kind::kValue; }

bool is_compared_in(const Block& block, const Field& field) {
  return std::ranges::any_of(
             block.fields,
             [&](const FieldCondition& each) { return each.comparison.field == &field; }) ||
         std::ranges::any_of(block.inner,
                             [&](const Block& inner) { return is_compared_in(inner, field); });
}

}  // namespace

ColumnType ResolvedQuery::type_of(const ResultColumn& column) const {
  if (is_count(column)) return ColumnType::kCount;
  if (variables[column.variable].is_text()) return ColumnType::kLinkText;
  return column.shown_field().name == "url" ? ColumnType::kPage : ColumnType::kField;
}

size_t ResolvedQuery::uses(VariableId variable, const Block& block) const {
  note_work(1 + block.paths.size());
  size_t count = block.counted == variable ? 1 : 0;
  for (const size_t index : block.paths) {
    const PathCondition& path = paths[index];
    count += std::ranges::count(std::array{path.source, path.target}, variable) +
             std::ranges::count(path.text_variables, variable);
  }
  count += std::ranges::count_if(block.words,
                                 [&](size_t index) { return words[index].variable == variable; });
  count += std::ranges::count(block.fields, variable, &FieldCondition::variable);
  for (const Block& inner : block.inner) count += uses(variable, inner);
  return count;
}

bool ResolvedQuery::reads(const Field& field) const {
  return is_compared_in(top, field) ||
         std::ranges::count(columns, &field, &ResultColumn::field) > 0 ||
         std::ranges::any_of(order,
                             [&](const ResolvedKey& key) { return key.column.field == &field; });
}

bool ResolvedQuery::needs_grouping() const {
  return !order.empty() || std::ranges::any_of(columns, is_count);
}

bool ResolvedQuery::has_counts() const {
  return has_count_in(top) || std::ranges::any_of(columns, is_count) ||
         std::ranges::any_of(order, is_count, &ResolvedKey::column);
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
  Query syntax{.conditions = conditions_of(query, query.top), .limit = query.limit};
  for (const ResultColumn& column : query.columns) syntax.items.push_back(item_of(query, column));
  for (const ResolvedKey& key : query.order)
    syntax.order.push_back({item_of(query, key.column), key.is_descending});
  return syntax;
}

}  // namespace sitepath
