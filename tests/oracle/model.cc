#include "tests/oracle/model.h"

#include <algorithm>
#include <cctype>
#include <map>
#include <set>
#include <variant>

namespace oracle {
namespace {

using Check = std::function<bool(const Values&)>;
using Cell = std::variant<int, std::string>;

constexpr const char* kNoText = "a text that no link has";

// "x" for "x", "x.status" and "count(x)".
std::string variable_in(const std::string& item) {
  return item.starts_with("count(") ? item.substr(6, item.size() - 7)
                                    : item.substr(0, item.find('.'));
}

Cell cell_of(const Graph& graph, const std::string& item, const Values& values) {
  const std::string name = variable_in(item);
  if (name[0] == '$') return values.texts.at(name);
  if (name == item) return name_of(values.pages.at(name));
  return graph.pages[values.pages.at(name)].status;
}

Matrix identity(const Graph& graph) {
  Matrix matrix(graph.size());
  for (int page = 0; page < graph.size(); ++page) matrix[page] = 1U << page;
  return matrix;
}

Matrix product(const Matrix& a, const Matrix& b) {
  Matrix matrix(a.size());
  for (size_t from = 0; from < a.size(); ++from) {
    for (size_t middle = 0; middle < a.size(); ++middle)
      matrix[from] |= (a[from] >> middle & 1) != 0 ? b[middle] : 0;
  }
  return matrix;
}

Matrix sum(Matrix a, const Matrix& b) {
  for (size_t from = 0; from < a.size(); ++from) a[from] |= b[from];
  return a;
}

Matrix links_where(const Graph& graph, const Test& via,
                   const std::function<bool(const Link&)>& passes) {
  Matrix matrix(graph.size());
  for (const Link& link : via.is_on_tree ? graph.tree : graph.links)
    matrix[link.source] |= via.passes(graph, link) && passes(link) ? 1U << link.target : 0;
  return matrix;
}

std::set<std::string> united(std::set<std::string> a, const std::set<std::string>& b) {
  a.insert(b.begin(), b.end());
  return a;
}

Path combined(const Path& first, const std::string& symbol, const Path& second,
              const std::function<Matrix(Matrix, Matrix)>& combine) {
  return {"(" + first.text + symbol + second.text + ")",
          [=](const Graph& graph, const Test& via, const Texts& texts) {
            return combine(first.pairs(graph, via, texts), second.pairs(graph, via, texts));
          },
          united(first.variables, second.variables)};
}

// Tries every value of the variables that have none yet, until `found` returns true. A label
// variable that is not selected may also be a text that no link has.
bool search(const Graph& graph, std::set<std::string> variables, Values& values,
            const std::vector<std::string>& selected, const Check& found) {
  if (variables.empty()) return found(values);
  const std::string name = variables.extract(variables.begin()).value();
  if (values.pages.contains(name) || values.texts.contains(name))
    return search(graph, variables, values, selected, found);
  const auto any_of = [&](auto& assigned, const auto& candidates) {
    const bool stopped = std::ranges::any_of(candidates, [&](const auto& candidate) {
      assigned[name] = candidate;
      return search(graph, variables, values, selected, found);
    });
    assigned.erase(name);
    return stopped;
  };
  std::set<int> pages;
  for (int page = 0; page < graph.size(); ++page) pages.insert(page);
  if (name[0] != '$') return any_of(values.pages, pages);
  std::set<std::string> texts;
  for (const Link& link : graph.links) texts.insert(lower(link.text));
  for (const Link& edge : graph.tree) {
    if (values.sees_names) texts.insert(lower(edge.text));
  }
  if (std::ranges::count(selected, name) == 0) texts.insert(kNoText);
  return any_of(values.texts, texts);
}

struct Conjunction {
  std::string text;
  std::set<std::string> variables;
  std::set<std::string> mentioned;  // Also inside a `not` or a count.
  std::vector<Condition> conditions;

  explicit Conjunction(const std::vector<Condition>& all) : conditions(all) {
    for (const Condition& condition : all) {
      text += (text.empty() ? "" : ", ") + condition.text;
      variables = united(variables, condition.variables);
      mentioned = united(united(mentioned, condition.variables), condition.inside);
    }
  }
  Check on(const Graph& graph) const {
    std::vector<Check> checks;
    checks.reserve(conditions.size());
    for (const Condition& condition : conditions) checks.push_back(condition.on(graph));
    return [checks](const Values& values) {
      return std::ranges::all_of(checks, [&](const Check& check) { return check(values); });
    };
  }
};

}  // namespace

int Graph::depth(int page) const {
  std::set<int> reached(roots.begin(), roots.end());
  for (int clicks = 0; clicks < size(); ++clicks) {
    if (reached.contains(page)) return clicks;
    std::set<int> next = reached;
    for (const Link& link : links) {
      if (reached.contains(link.source)) next.insert(link.target);
    }
    reached = next;
  }
  return -1;
}

int Graph::parent(int page) const {
  const auto edge = std::ranges::find(tree, page, &Link::target);
  return edge == tree.end() ? -1 : edge->source;
}

bool Graph::is_under(int page, int top) const {
  return page == top || (parent(page) >= 0 && is_under(parent(page), top));
}

std::string name_of(int page) { return "n" + std::to_string(page); }

std::string lower(std::string text) {
  for (char& c : text) c = static_cast<char>(std::tolower(c));
  return text;
}

Test any_link() {
  return {"", [](const Graph&, const Link&) { return true; }};
}

Test on_tree(const Test& test) {
  return {test.text.empty() ? "tree" : "tree & " + test.text, test.passes, true};
}

Path step(const Test& test) {
  return {test.text.empty() ? "_" : "[" + test.text + "]",
          [test](const Graph& graph, const Test& via, const Texts&) {
            return links_where(graph, via,
                               [&](const Link& link) { return test.passes(graph, link); });
          }};
}

Path label_variable(const std::string& name, bool negated) {
  return {(negated ? "!" : "") + name,
          [=](const Graph& graph, const Test& via, const Texts& texts) {
            return links_where(graph, via, [&](const Link& link) {
              return (lower(link.text) == texts.at(name)) != negated;
            });
          },
          {name}};
}

Path empty_path() {
  return {"()", [](const Graph& graph, const Test&, const Texts&) { return identity(graph); }};
}

Path any_run() { return {"*", repeat(step(any_link()), 0, -1).pairs}; }

Path inverse(const Path& path) {
  return {"^(" + path.text + ")",
          [path](const Graph& graph, const Test& via, const Texts& texts) {
            const Matrix forward = path.pairs(graph, via, texts);
            Matrix backward(graph.size());
            for (int from = 0; from < graph.size(); ++from) {
              for (int to = 0; to < graph.size(); ++to)
                backward[to] |= (forward[from] >> to & 1) << from;
            }
            return backward;
          },
          path.variables};
}

Path sequence(const Path& first, const Path& second) {
  return combined(first, ".", second, product);
}
Path choice(const Path& first, const Path& second) { return combined(first, " | ", second, sum); }

Path repeat(const Path& path, int least, int most) {
  std::string bounds =
      "{" + std::to_string(least) + "," + (most < 0 ? "" : std::to_string(most)) + "}";
  if (bounds == "{0,}") bounds = "*";
  if (bounds == "{1,}") bounds = "+";
  if (bounds == "{0,1}") bounds = "?";
  return {"(" + path.text + ")" + bounds,
          [=](const Graph& graph, const Test& via, const Texts& texts) {
            const Matrix once = path.pairs(graph, via, texts);
            Matrix power = identity(graph);
            Matrix all(graph.size());
            for (int times = 0; times <= (most < 0 ? least + graph.size() : most); ++times) {
              if (times >= least) all = sum(all, power);
              power = product(power, once);
            }
            return all;
          },
          path.variables};
}

Condition path_condition(const Path& path, const std::string& target, const std::string& source,
                         const Test& via) {
  const bool is_page = source[0] == 'n';
  std::set<std::string> variables = united(path.variables, {target});
  if (source != "DB" && !is_page) variables.insert(source);
  const auto on = [=](const Graph& graph) -> Check {
    return [=, &graph, known = std::map<Texts, Matrix>()](const Values& values) mutable {
      if (!known.contains(values.texts)) known[values.texts] = path.pairs(graph, via, values.texts);
      const auto reaches = [&](int from) {
        return (known[values.texts][from] >> values.pages.at(target) & 1) != 0;
      };
      if (source == "DB") return std::ranges::any_of(graph.roots, reaches);
      return reaches(is_page ? std::stoi(source.substr(1)) : values.pages.at(source));
    };
  };
  return {path.text + "." + target + " in " + (is_page ? "page(\"" + source + "\")" : source) +
              (via.text.empty() ? "" : " via " + via.text),
          variables, on};
}

Condition page_condition(const std::string& variable, const std::string& rest,
                         const std::function<bool(const Graph&, int)>& holds) {
  return {variable + rest, {variable}, [=](const Graph& graph) -> Check {
            return [=, &graph](const Values& values) {
              return holds(graph, values.pages.at(variable));
            };
          }};
}

Condition negation(const std::vector<Condition>& conditions) {
  const Conjunction inner(conditions);
  return {"not (" + inner.text + ")",
          {},
          [inner](const Graph& graph) -> Check {
            return [&graph, variables = inner.variables, check = inner.on(graph)](Values values) {
              return !search(graph, variables, values, {}, check);
            };
          },
          inner.mentioned};
}

std::string Count::text() const {
  return "count(" + variable + " where " + Conjunction(conditions).text + ")";
}

std::set<std::string> Count::mentioned() const {
  return united(Conjunction(conditions).mentioned, {variable});
}

std::function<int(const Values&)> Count::on(const Graph& graph) const {
  const Conjunction inner(conditions);
  return [&graph, counted = variable, variables = united(inner.variables, {variable}),
          check = inner.on(graph)](Values values) {
    std::set<Cell> seen;
    search(graph, variables, values, {counted}, [&](const Values& tried) {
      if (check(tried)) seen.insert(cell_of(graph, counted, tried));
      return false;
    });
    return static_cast<int>(seen.size() - seen.count(kNoText));
  };
}

Condition count_condition(const Count& count, const std::string& op, int number) {
  return {count.text() + " " + op + " " + std::to_string(number),
          {},
          [=](const Graph& graph) -> Check {
            return [=, count_for = count.on(graph)](const Values& values) {
              const int found = count_for(values);
              return op == "=" ? found == number : op == "<" ? found < number : found >= number;
            };
          },
          count.mentioned()};
}

std::string Query::text() const {
  std::string text;
  for (const std::string& item : items) text += (text.empty() ? "select " : ", ") + item;
  text += " where " + Conjunction(conditions).text;
  for (size_t i = 0; i < order.size(); ++i)
    text += (i == 0 ? " order by " : ", ") + order[i].first + (order[i].second ? " desc" : "");
  return limit < 0 ? text : text + " limit " + std::to_string(limit);
}

std::set<std::string> Query::rows(const Graph& graph) const {
  const std::vector<std::string> all = ordered_rows(graph);
  return {all.begin(), all.end()};
}

std::vector<std::string> Query::ordered_rows(const Graph& graph) const {
  // The keys of the order come before the items, and the rows are sorted by all of these.
  std::vector<std::pair<std::string, bool>> columns = order;
  for (const std::string& item : items) columns.emplace_back(item, false);
  std::map<std::string, std::function<int(const Values&)>> counters;
  const Conjunction all(conditions);
  std::set<std::string> variables = all.variables;
  std::vector<std::string> selected;
  for (const auto& [column, descends] : columns) {
    const auto count = std::ranges::find(counts, column, &Count::text);
    if (count == counts.end()) {
      variables.insert(selected.emplace_back(variable_in(column)));
      continue;
    }
    counters[column] = count->on(graph);
    for (const std::string& name : count->mentioned()) selected.push_back(name);
  }

  // By what a row shows beside its count(x): for each column, the values that its solutions have.
  std::map<std::vector<Cell>, std::vector<std::set<Cell>>> groups;
  const auto is_of_group = [&](const std::string& column) {
    return column.starts_with("count(") && !counters.contains(column);
  };
  const auto add = [&](const Values& values) {
    std::vector<Cell> cells;
    std::vector<Cell> shown;
    for (size_t i = 0; i < columns.size(); ++i) {
      const std::string& column = columns[i].first;
      cells.push_back(
          counters.contains(column)
              ? counters[column](values)
              : cell_of(graph, is_of_group(column) ? variable_in(column) : column, values));
      if (i >= order.size() && !is_of_group(column)) shown.push_back(cells.back());
    }
    std::vector<std::set<Cell>>& group = groups.try_emplace(shown, columns.size()).first->second;
    for (size_t i = 0; i < columns.size(); ++i) group[i].insert(cells[i]);
  };
  const Check holds = all.on(graph);
  Values none{.sees_names = text().find("via tree") != std::string::npos};
  search(graph, variables, none, selected, [&](const Values& values) {
    if (holds(values)) add(values);
    return false;
  });

  std::vector<std::vector<Cell>> table;
  for (const auto& [shown, group] : groups) {
    std::vector<Cell>& row = table.emplace_back();
    for (size_t i = 0; i < columns.size(); ++i)
      row.push_back(is_of_group(columns[i].first) ? static_cast<int>(group[i].size())
                    : columns[i].second           ? *group[i].rbegin()
                                                  : *group[i].begin());
  }
  // Counts by themselves always give a row. One that shares no variable has its value even then.
  if (table.empty() && std::ranges::all_of(items, [](const std::string& item) {
        return item.starts_with("count(");
      })) {
    std::vector<Cell>& row = table.emplace_back();
    for (const auto& [column, descends] : columns) {
      const auto count = std::ranges::find(counts, column, &Count::text);
      const bool stands_alone =
          count != counts.end() &&
          std::ranges::none_of(count->mentioned(),
                               [&](const std::string& name) { return variables.contains(name); });
      row.emplace_back(stands_alone ? counters[column](none) : 0);
    }
  }
  std::ranges::sort(table, [&](const std::vector<Cell>& a, const std::vector<Cell>& b) {
    const size_t i = std::ranges::mismatch(a, b).in1 - a.begin();
    return i < a.size() && (a[i] < b[i]) != columns[i].second;
  });
  if (limit >= 0) table.resize(std::min<size_t>(table.size(), limit));
  std::vector<std::string> lines;
  for (const std::vector<Cell>& row : table) {
    std::string& line = lines.emplace_back();
    for (size_t i = order.size(); i < row.size(); ++i)
      line +=
          (line.empty() ? "" : " ") + (row[i].index() == 0 ? std::to_string(std::get<int>(row[i]))
                                                           : std::get<std::string>(row[i]));
  }
  return lines;
}

}  // namespace oracle
