// The judge of every plan: a slow, obvious evaluator that shares no code with the product. Graphs
// have at most 32 pages, a path is a boolean matrix, and a query tries every value of every
// variable.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

namespace oracle {

struct Link {
  int source;
  int target;
  std::string text;
  bool in_nav = false;
  bool in_tree = false;
};

struct Page {
  int status = 200;
  std::vector<std::string> words;
};

struct Graph {
  std::vector<Page> pages;
  std::vector<Link> links;
  std::vector<int> roots;
  // An edge from each parent to each of its children, with the child's name as its text.
  std::vector<Link> tree;

  int size() const { return static_cast<int>(pages.size()); }
  // -1 if no root reaches the page.
  int depth(int page) const;
  // -1 if the page has none.
  int parent(int page) const;
  bool is_under(int page, int top) const;
};

std::string name_of(int page);
std::string lower(std::string text);

// Each piece of a query carries its text in the query language beside its meaning.
struct Test {
  std::string text;
  std::function<bool(const Graph&, const Link&)> passes;
  bool is_on_tree = false;  // As a `via`, it takes the edges of the tree and no link.
};

using Matrix = std::vector<uint32_t>;  // Bit t of row s: the path leads from s to t.
using Texts = std::map<std::string, std::string>;

struct Path {
  std::string text;
  std::function<Matrix(const Graph&, const Test& via, const Texts&)> pairs;
  std::set<std::string> variables;
};

Test any_link();
// `via tree`, or `via tree & TEST`.
Test on_tree(const Test& test = any_link());
Path step(const Test& test);
Path label_variable(const std::string& name, bool negated = false);
Path empty_path();
Path any_run();
Path inverse(const Path& path);
Path sequence(const Path& first, const Path& second);
Path choice(const Path& first, const Path& second);
Path repeat(const Path& path, int least, int most);  // A negative `most` is no bound.

struct Values {
  std::map<std::string, int> pages;
  Texts texts;
  bool sees_names = false;  // A label variable also ranges over the names in the tree.
};

struct Condition {
  std::string text;
  std::set<std::string> variables;  // For a `not` or a count: none, since it binds nothing.
  // Called once for each graph, so that the answer may keep what it has worked out.
  std::function<std::function<bool(const Values&)>(const Graph&)> on;
  std::set<std::string> inside;  // Every variable that stands inside a `not` or a count.
};

// `source` is "DB", a variable, or the name of a page.
Condition path_condition(const Path& path, const std::string& target, const std::string& source,
                         const Test& via = any_link());
Condition page_condition(const std::string& variable, const std::string& rest,
                         const std::function<bool(const Graph&, int)>& holds);
Condition negation(const std::vector<Condition>& conditions);

// count(VARIABLE where CONDITIONS)
struct Count {
  std::string variable;
  std::vector<Condition> conditions;

  std::string text() const;
  std::set<std::string> mentioned() const;
  std::function<int(const Values&)> on(const Graph& graph) const;
};
// `op` is "=", "<" or ">=".
Condition count_condition(const Count& count, const std::string& op, int number);

struct Query {
  // Variables, "x.status", "count(x)", or the text of one of `counts`.
  std::vector<std::string> items;
  std::vector<Condition> conditions;
  std::vector<Count> counts;
  std::vector<std::pair<std::string, bool>> order;  // Like items, each with whether it descends.
  int limit = -1;

  std::string text() const;
  // Cells are parted by spaces. Texts are in lower case.
  std::set<std::string> rows(const Graph& graph) const;
  // The same in their order. Texts sort without regard to case, which is not always so in the
  // product.
  std::vector<std::string> ordered_rows(const Graph& graph) const;
};

}  // namespace oracle
