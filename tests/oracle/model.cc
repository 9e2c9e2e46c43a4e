#include "tests/oracle/model.h"

#include <algorithm>
#include <cctype>
#include <map>
#include <set>

namespace oracle {
namespace {

using Check = std::function<bool(const Values&)>;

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
  if (std::ranges::count(selected, name) == 0) texts.insert("a text that no link has");
  return any_of(values.texts, texts);
}

struct Conjunction {
  std::string text;
  std::set<std::string> variables;
  std::vector<Condition> conditions;

  explicit Conjunction(const std::vector<Condition>& all) : conditions(all) {
    for (const Condition& condition : all) {
      text += (text.empty() ? "" : ", ") + condition.text;
      variables = united(variables, condition.variables);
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
  return {"not (" + inner.text + ")", {}, [inner](const Graph& graph) -> Check {
            return [&graph, variables = inner.variables, check = inner.on(graph)](Values values) {
              return !search(graph, variables, values, {}, check);
            };
          }};
}

std::string Query::text() const {
  std::string list;
  for (const std::string& item : items) list += (list.empty() ? "" : ", ") + item;
  return "select " + list + " where " + Conjunction(conditions).text;
}

std::set<std::string> Query::rows(const Graph& graph) const {
  const Conjunction all(conditions);
  std::set<std::string> variables = all.variables;
  for (const std::string& item : items) variables.insert(item.substr(0, item.find('.')));
  const Check holds = all.on(graph);
  std::set<std::string> found;
  Values none{.sees_names = all.text.find("via tree") != std::string::npos};
  search(graph, variables, none, items, [&](const Values& values) {
    if (!holds(values)) return false;
    std::string row;
    for (const std::string& item : items) {
      const std::string name = item.substr(0, item.find('.'));
      row += row.empty() ? "" : " ";
      row += name[0] == '$' ? values.texts.at(name)
             : name == item ? name_of(values.pages.at(name))
                            : std::to_string(graph.pages[values.pages.at(name)].status);
    }
    found.insert(row);
    return false;
  });
  return found;
}

}  // namespace oracle
