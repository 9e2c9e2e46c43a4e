#include "site/examples.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "base/ascii.h"
#include "base/words.h"
#include "query/ground.h"
#include "query/printer.h"

namespace sitepath {
namespace {

// The commonest long word in the titles of a label's pages that is not in most of them. Nor may it
// be on most pages of the site, where it would tell nothing apart.
std::string typical_word(const Site& site, const ClassSet& label) {
  constexpr size_t kMostTries = 20;
  const Graph& graph = site.graph;
  constexpr size_t kMostPages = 300;
  std::map<std::string, size_t> counts;
  BitSet<PageId> pages;
  size_t page_count = 0;
  const Adjacency& edges = graph.tree.exists() ? graph.tree.edges : graph.links;
  for (size_t link = 0; link < edges.link_count() && page_count < kMostPages; ++link) {
    const PageId page = edges.target(LinkId(link));
    if (!label.contains(edges.classes[link]) || !graph.is_real(page) || !pages.insert(page))
      continue;
    ++page_count;
    for_each_word(graph.titles[page], [&](const Word& word) {
      if (word.folded.size() >= 5 && !is_digit(word.folded[0])) ++counts[std::string(word.folded)];
    });
  }
  std::vector<std::pair<size_t, std::string>> words;
  for (const auto& [word, count] : counts) {
    if (2 * count <= page_count) words.emplace_back(count, word);
  }
  std::stable_sort(words.begin(), words.end(),
                   [](const auto& a, const auto& b) { return a.first > b.first; });
  words.resize(std::min(words.size(), kMostTries));
  for (const auto& [count, word] : words) {
    const size_t holders = site.words().matching({.phrase = word}).size();
    if (holders > 0 && 2 * holders <= graph.parsed_count) return word;
  }
  return "";
}

// A label that is called "tree" hides the tree from `via`.
bool can_name_tree(const Graph& graph) {
  return graph.tree.exists() && !graph.alphabet.names.find(kTreeName);
}

std::vector<Example> examples_of_labels(const Site& site, const std::vector<std::string>& labels) {
  if (labels.empty()) return {};
  const auto classes_of = [&](const std::string& name) {
    return site.graph.alphabet.find(name).value_or(ClassSet());
  };
  const bool has_tree = can_name_tree(site.graph);
  const std::string_view via = has_tree ? "tree" : "down";
  const std::string label = print_name(labels[0]);
  // In the tree a section's label holds all the way down, so nothing need follow it.
  const std::string path = fmt::format("*.{}{}", label, has_tree ? "" : ".*");
  std::vector<Example> examples;
  if (const std::string word = typical_word(site, classes_of(labels[0])); !word.empty()) {
    examples.push_back({fmt::format("Pages under {} that say \"{}\"", label, word),
                        fmt::format("select p, p.title where {}.p in DB via {}, p matches {}", path,
                                    via, print_string(word))});
  }
  examples.push_back({"Everything under " + label, fmt::format("{} via {}", path, via)});
  const auto other = std::ranges::find_if(labels, [&](const std::string& name) {
    return !classes_of(name).meets(classes_of(labels[0]));
  });
  if (other == labels.end()) return examples;
  const std::string from = print_name(*other);
  examples.push_back({fmt::format("Links from {} to {}", from, label),
                      fmt::format("select p, q where *.{}.p in DB via {}, [{} & content].q in p",
                                  from, via, label)});
  return examples;
}

}  // namespace

std::vector<std::string> labels_by_size(const Graph& graph) {
  const Alphabet& alphabet = graph.alphabet;
  const ClassSet counted =
      graph.tree.exists() ? alphabet.tree_classes() : alphabet.find("down").value_or(ClassSet());
  std::vector<std::tuple<bool, int64_t, std::string>> labels;
  for (size_t label = 0; label < alphabet.names.size(); ++label) {
    if (!alphabet.is_named(label)) continue;
    int64_t edges = 0;
    for (const ClassId member : alphabet.members[label])
      edges += counted.contains(member) ? alphabet.class_sizes[member] : 0;
    const bool is_only_folder =
        graph.tree.exists() && alphabet.origins[label] == LabelOrigin::kInferred;
    labels.emplace_back(is_only_folder, -edges, alphabet.names[label]);
  }
  std::sort(labels.begin(), labels.end());
  std::vector<std::string> names;
  names.reserve(labels.size());
  for (auto& label : labels) names.push_back(std::move(std::get<std::string>(label)));
  return names;
}

std::vector<Example> example_queries(const Site& site) {
  const std::vector<std::string> labels = labels_by_size(site.graph);
  std::vector<Example> examples = examples_of_labels(site, labels);
  if (can_name_tree(site.graph))
    examples.push_back({"The top of the tree", "select p, p.name where _.p in DB via tree"});
  examples.push_back({"One click from the start", "select p, p.title where _.p in DB"});
  if (site.graph.imported) return examples;
  examples.push_back(
      {"Broken links", "select p, $text, q, q.status where $text.q in p, q.broken = true"});
  examples.push_back({"Pages that only menus lead to",
                      "select p where p.real = true, p.depth > 0, not (content.p in q)"});
  return examples;
}

}  // namespace sitepath
