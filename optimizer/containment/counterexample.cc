#include "optimizer/containment/counterexample.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "base/ascii.h"
#include "base/sorted.h"
#include "graph/edge_list.h"
#include "optimizer/engine.h"
#include "query/printer.h"
#include "site/labelling.h"

namespace sitepath {
namespace {

// An edge of an edge list has one label, but a letter may have to pass several of the queries'
// names, such as both `Guide` and `nav`. This gives each kind of letter an edge label of its own,
// and then declares each name as the union of the edge labels that must pass it.
class EdgeLabels {
 public:
  EdgeLabels(const Letters& letters, const Vocabulary& vocabulary)
      : letters_(letters), vocabulary_(vocabulary) {
    for (const std::string& name : vocabulary.names) {
      // Directions follow from the shape of the graph, and cannot be declared.
      if (!contains(kDirectionNames, name))
        classes_[name] = letters.alphabet.find(name).value_or(ClassSet());
    }
  }

  const std::string& of(const Letter& letter) {
    std::vector<std::string> names;
    for (const auto& [name, classes] : classes_) {
      if (classes.contains(letter.link_class)) names.push_back(name);
    }
    const auto [entry, is_new] = labels_.try_emplace({names, letter.text});
    if (!is_new) return entry->second;
    // The label is named after the narrowest of its names, to be easy to recognise.
    std::ranges::stable_sort(names, {}, [&](const std::string& name) {
      return std::pair(contains(built_in_names(), name), classes_[name].count());
    });
    std::string stem = letters_.texts[letter.link_class];
    if (stem.empty())
      stem = names.empty() || contains(built_in_names(), names[0]) ? "other" : names[0];
    std::string label = stem;
    const auto is_taken = [&] {
      return contains(used_, label) ||
             (contains(vocabulary_.names, label) && !contains(names, label));
    };
    for (int number = 2; is_taken(); ++number) label = fmt::format("{}{}", stem, number);
    used_.push_back(label);
    return entry->second = label;
  }

  std::string declarations() const {
    std::string lines;
    for (const auto& [name, classes] : classes_) {
      std::vector<std::string> holders;
      for (const auto& [key, label] : labels_) {
        if (contains(key.first, name)) holders.push_back(print_string(label));
      }
      const bool holds_by_itself = contains(built_in_names(), name)
                                       ? holders.size() == (name == "content" ? labels_.size() : 0)
                                       : holders == std::vector{print_string(name)};
      if (!holds_by_itself)
        lines += fmt::format("#! label {}{}{}\n", name, holders.empty() ? "" : " = ",
                             join(holders, " | "));
    }
    return lines;
  }

 private:
  const Letters& letters_;
  const Vocabulary& vocabulary_;
  std::map<std::string, ClassSet> classes_;
  std::map<std::pair<std::vector<std::string>, TextNumber>, std::string> labels_;
  std::vector<std::string> used_;
};

std::string node_name(const CanonicalDatabase& database, size_t node) {
  for (const std::string& mark : database.marks[node]) {
    if (mark.starts_with(kPageMark)) return mark.substr(kPageMark.size());
  }
  return fmt::format("n{}", node);
}

}  // namespace

std::string to_edge_list(const CanonicalDatabase& database, const Letters& letters,
                         const Vocabulary& vocabulary) {
  const auto is_root = [&](size_t node) {
    return database.marks[node].contains(std::string(kRootMark));
  };
  std::vector<CanonicalDatabase::Link> links = database.links;
  for (CanonicalDatabase::Link& link : links) {
    if (link.letter.backward) std::swap(link.from, link.to);
  }
  // An edge list's root is the source of its first line, unless it declares its roots.
  std::ranges::stable_partition(
      links, [&](const CanonicalDatabase::Link& link) { return is_root(link.from); });
  EdgeLabels labels(letters, vocabulary);
  std::string text;
  std::set<size_t> linked;
  for (const auto& [from, to, letter] : links) {
    text += fmt::format("{}\t{}\t{}\n", edge_list_cell(node_name(database, from)),
                        edge_list_cell(labels.of(letter)), edge_list_cell(node_name(database, to)));
    linked.insert({from, to});
  }
  std::vector<size_t> roots;
  for (size_t node = 0; node < database.marks.size(); ++node) {
    if (is_root(node)) roots.push_back(node);
    if (!linked.contains(node) && !is_root(node))
      text += fmt::format("#! node {}\n", node_name(database, node));
  }

  if (roots.size() > 1 || links.empty() || !is_root(links[0].from)) {
    for (const size_t root : roots) text += fmt::format("#! root {}\n", node_name(database, root));
  }
  for (const std::string& page : vocabulary.pages) {
    if (std::ranges::none_of(database.marks, [&](const std::set<std::string>& marks) {
          return marks.contains(std::string(kPageMark) + page);
        }))
      text += fmt::format("#! node {}\n", page);
  }
  return text + labels.declarations();
}

std::optional<Counterexample> confirm_difference(const std::string& edge_list,
                                                 std::string_view smaller,
                                                 std::string_view bigger) {
  try {
    Site site{.graph = build_graph(parse_edge_list(edge_list, {}, "the counterexample").draft)};
    label_graph(site.graph, {});
    const QueryOptions options{.plan = {Technique::kNaive}, .memory_bytes = 100'000'000};
    const Table more = run_query(site, smaller, options).rows;
    const Table fewer = run_query(site, bigger, options).rows;
    const std::vector<size_t> missing = rows_missing_from(fewer, more);
    if (missing.empty()) return std::nullopt;
    Counterexample found{edge_list, {}};
    for (const Value& cell : more[missing[0]]) found.row.push_back(to_text(cell));
    return found;
  } catch (const Error&) {
    // The graph has a name or a text that an edge list cannot hold, so it cannot be shown.
    return std::nullopt;
  }
}

}  // namespace sitepath
