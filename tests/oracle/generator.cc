#include "tests/oracle/generator.h"

#include <algorithm>
#include <map>

namespace oracle {
namespace {

Test has_text(const std::string& name, const std::string& texts) {
  return {name, [texts](const Graph&, const Link& link) {
            return texts.find(lower(link.text)) != std::string::npos;
          }};
}

const std::vector<std::string>& vocabulary() {
  static const std::vector<std::string> words{"red", "green", "grey"};
  return words;
}

}  // namespace

const std::map<std::string, NamedLabel>& named_labels() {
  static const std::map<std::string, NamedLabel> labels = {
      {"a", {"\"a\"", has_text("a", "a")}},
      {"b", {"text = \"B\"", has_text("b", "b")}},
      {"ab", {"a | b", has_text("ab", "ab")}},
      {"even", {"url ~ \"[02468]$\"", {"even", [](const Graph&, const Link& link) {
                                         return link.target % 2 == 0;
                                       }}}}};
  return labels;
}

Test down() {
  return {"down", [](const Graph& graph, const Link& link) {
            return !link.in_tree && graph.depth(link.source) >= 0 &&
                   graph.depth(link.target) == graph.depth(link.source) + 1;
          }};
}

Graph Generator::graph(int most_pages) {
  Graph graph{.pages = std::vector<Page>(1 + below(most_pages)), .roots = {0}};
  for (Page& page : graph.pages) {
    page.status = one_in(4) ? 404 : 200;
    for (int count = below(4); count > 0; --count) page.words.push_back(pick(vocabulary()));
  }
  const std::vector<std::string> texts{"a", "a", "A", "b", "b", "c"};
  for (int page = 1; page < graph.size(); ++page) {
    if (!one_in(6)) graph.links.push_back({below(page), page, pick(texts), one_in(4)});
  }
  for (int count = below(2 * graph.size()); count > 0; --count)
    graph.links.push_back({below(graph.size()), below(graph.size()), pick(texts), one_in(4)});
  if (one_in(4)) graph.roots.push_back(below(graph.size()));
  for (int page = 1; features_.tree && page < graph.size(); ++page) {
    // No link has the text "d".
    if (page != graph.roots.back() && !one_in(6))
      graph.tree.push_back({below(page), page, one_in(5) ? "d" : pick(texts), false, true});
  }
  pages_ = graph.size();
  return graph;
}

Test Generator::test(int depth) {
  if (depth > 0 && one_in(3)) {
    const Test x = test(depth - 1);
    const Test y = test(depth - 1);
    return pick<Test>(
        {{"!(" + x.text + ")",
          [x](const Graph& graph, const Link& link) { return !x.passes(graph, link); }},
         {"(" + x.text + " & " + y.text + ")",
          [=](const Graph& graph, const Link& link) {
            return x.passes(graph, link) && y.passes(graph, link);
          }},
         {"(" + x.text + " | " + y.text + ")", [=](const Graph& graph, const Link& link) {
            return x.passes(graph, link) || y.passes(graph, link);
          }}});
  }
  if (features_.tree && one_in(5)) {
    const int top = below(pages_);
    return {"under \"" + name_of(top) + "\"", [top](const Graph& graph, const Link& link) {
              return graph.is_under(link.target, top);
            }};
  }
  if (features_.comparisons && one_in(6)) {
    return pick<Test>({has_text("\"C\"", "c"),
                       has_text("text != \"a\"", "bcd"),
                       {"url < \"n3\"",
                        [](const Graph&, const Link& link) { return name_of(link.target) < "n3"; }},
                       {"url like \"*1\"",
                        [](const Graph&, const Link& link) { return link.target % 10 == 1; }}});
  }
  return pick<Test>({label("a"),
                     label("a"),
                     label("b"),
                     label("b"),
                     label("ab"),
                     label("even"),
                     down(),
                     {"nav", [](const Graph&, const Link& link) { return link.in_nav; }}});
}

Test Generator::via() {
  if (features_.tree && one_in(2)) return one_in(4) ? on_tree(test()) : on_tree();
  return one_in(3) ? down() : one_in(5) ? test() : any_link();
}

Path Generator::simple_path() {
  if (features_.variables && one_in(10)) {
    const std::string name = one_in(4) ? "$M" : "$L";
    return label_variable(name, one_in(6));
  }
  if (one_in(4)) return any_run();
  if (one_in(20)) return empty_path();
  return step(one_in(6) ? any_link() : test());
}

Path Generator::path(int depth) {
  if (depth == 0 || one_in(4)) return simple_path();
  const Path first = path(depth - 1);
  if (features_.inverse && one_in(8)) return inverse(first);
  if (one_in(4)) {
    const int least = below(3);
    return repeat(first, least, one_in(2) ? -1 : least + below(3));
  }
  return (one_in(3) ? choice : sequence)(first, path(depth - 1));
}

Generator::PageTest Generator::words(int depth) {
  if (depth > 0 && one_in(2)) {
    const PageTest x = words(depth - 1);
    const PageTest y = words(depth - 1);
    return pick<PageTest>(
        {{"(not " + x.first + ")",
          [x](const Graph& graph, int page) { return !x.second(graph, page); }},
         {"(" + x.first + " and " + y.first + ")",
          [=](const Graph& graph, int page) {
            return x.second(graph, page) && y.second(graph, page);
          }},
         {"(" + x.first + " or " + y.first + ")", [=](const Graph& graph, int page) {
            return x.second(graph, page) || y.second(graph, page);
          }}});
  }
  const bool is_prefix = one_in(4);
  std::string phrase = one_in(4) ? pick(vocabulary()) + " " : "";
  phrase += is_prefix ? "gre" : pick(vocabulary());
  return {"\"" + phrase + (is_prefix ? "*\"" : "\""), [=](const Graph& graph, int page) {
            std::string text = " ";
            for (const std::string& word : graph.pages[page].words) text += word + " ";
            return text.find(" " + phrase + (is_prefix ? "" : " ")) != std::string::npos;
          }};
}

Condition Generator::words_condition(const std::string& variable) {
  const PageTest test = words(2);
  return page_condition(variable, " matches " + test.first, test.second);
}

Condition Generator::condition(const Graph& graph, const std::vector<std::string>& variables,
                               int depth) {
  const std::string target = pick(variables);
  if (features_.counts && depth > 0 && one_in(5)) {
    const Count counted = count(graph, variables, depth - 1);
    const auto op = pick<std::string>({"=", "<", ">="});
    return count_condition(counted, op, below(3));
  }
  if (one_in(7)) return words_condition(target);
  if (one_in(12))
    return page_condition(target, ".status < 400",
                          [](const Graph& g, int page) { return g.pages[page].status < 400; });
  if (features_.tree && one_in(12))
    return page_condition(target, ".parent = \"n0\"",
                          [](const Graph& g, int page) { return g.parent(page) == 0; });
  if (one_in(20))
    return page_condition(target, ".depth != 1", [](const Graph& g, int page) {
      return g.depth(page) >= 0 && g.depth(page) != 1;
    });
  if (depth > 0 && one_in(7)) {
    std::vector<Condition> inner;
    for (int count = 1 + below(2); count > 0; --count)
      inner.push_back(condition(graph, {target, pick(variables), "w"}, depth - 1));
    return negation(inner);
  }
  const std::string source = one_in(3)    ? "DB"
                             : one_in(10) ? name_of(below(graph.size()))
                                          : pick(variables);
  const Path steps = path(2);
  return path_condition(steps, target, source, via());
}

Count Generator::count(const Graph& graph, const std::vector<std::string>& variables, int depth) {
  Count count{one_in(8) ? pick(variables) : "v"};
  const std::string other = pick(variables);
  // Most counts are of what a path reaches from one page, or of what reaches it.
  if (features_.tree && one_in(3)) {
    count.conditions.push_back(
        path_condition(repeat(step(any_link()), below(3), -1), count.variable, other, on_tree()));
  } else if (!one_in(4)) {
    const Path steps = path(1);
    const Test through = via();
    count.conditions.push_back(one_in(2) ? path_condition(steps, count.variable, other, through)
                                         : path_condition(steps, other, count.variable, through));
  }
  if (count.conditions.empty() || one_in(2))
    count.conditions.push_back(condition(graph, {count.variable, pick(variables), "u"}, depth));
  if (count.conditions[0].variables.contains("$L") && one_in(2)) count.variable = "$L";
  return count;
}

void Generator::add_counts_and_order(const Graph& graph, const std::vector<std::string>& variables,
                                     const std::vector<std::string>& items, Query& query) {
  // A key may name only a variable that the query has.
  std::set<std::string> known;
  for (const Condition& condition : query.conditions)
    known.insert(condition.variables.begin(), condition.variables.end());
  const auto count_of = [&](const std::string& item) {
    if (one_in(2)) return "count(" + item.substr(0, item.find('.')) + ")";
    return query.counts.emplace_back(count(graph, variables, 1)).text();
  };
  if (one_in(4)) query.items.pop_back();
  for (int more = below(2) + (query.items.empty() ? 1 : 0); more > 0; --more) {
    const std::string item = count_of(pick(items));
    query.items.insert(query.items.begin() + below(static_cast<int>(query.items.size()) + 1), item);
  }
  for (int keys = below(3); keys > 0; --keys) {
    std::string key = pick(query.items);
    if (const std::string other = pick(items);
        one_in(2) && known.contains(other.substr(0, other.find('.'))))
      key = one_in(3) ? count_of(other) : other;
    query.order.emplace_back(key, one_in(2));
  }
  // The oracle does not know how texts sort beside a field, and so not which rows come first.
  const auto is_field = [](const std::string& item) { return item.ends_with(".status"); };
  if (one_in(3) &&
      (std::ranges::count(query.items, "$L") == 0 || std::ranges::none_of(query.items, is_field)))
    query.limit = below(5);
}

Query Generator::query(const Graph& graph) {
  std::vector<std::string> variables{"x", "y", "z"};
  variables.resize(1 + below(3));
  Query query;
  if (!one_in(4)) {
    const Path steps = path();
    query.conditions.push_back(path_condition(steps, "x", "DB", via()));
  }
  for (int count = below(4) + (query.conditions.empty() ? 1 : 0); count > 0; --count)
    query.conditions.push_back(condition(graph, variables, 2));
  std::vector<std::string> items = variables;
  items.push_back(pick(variables) + (one_in(3) ? ".status" : ""));
  for (const Condition& condition : query.conditions) {
    if (condition.variables.contains("$L")) items.emplace_back("$L");
  }
  for (int count = 1 + below(3); count > 0; --count) query.items.push_back(pick(items));
  if (features_.counts) add_counts_and_order(graph, variables, items, query);
  return query;
}

}  // namespace oracle
