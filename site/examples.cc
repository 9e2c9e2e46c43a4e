#include "site/examples.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "base/ascii.h"
#include "base/words.h"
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
  for (size_t link = 0; link < graph.link_count() && page_count < kMostPages; ++link) {
    const PageId page = graph.links.target(LinkId(link));
    if (!label.contains(graph.links.classes[link]) || !graph.is_real(page) || !pages.insert(page))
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

}  // namespace

std::vector<std::string> labels_by_size(const Graph& graph) {
  const Alphabet& alphabet = graph.alphabet;
  const ClassSet down = alphabet.find("down").value_or(ClassSet());
  std::vector<std::pair<int64_t, std::string>> labels;
  for (size_t label = 0; label < alphabet.names.size(); ++label) {
    if (!alphabet.is_named(label)) continue;
    int64_t links = 0;
    for (const ClassId member : alphabet.members[label])
      links += down.contains(member) ? alphabet.class_sizes[member] : 0;
    labels.emplace_back(-links, alphabet.names[label]);
  }
  std::ranges::sort(labels);
  std::vector<std::string> names;
  names.reserve(labels.size());
  for (auto& [rank, name] : labels) names.push_back(std::move(name));
  return names;
}

std::vector<Example> example_queries(const Site& site) {
  const std::vector<std::string> labels = labels_by_size(site.graph);
  std::vector<Example> examples;
  if (!labels.empty()) {
    const std::string label = print_name(labels[0]);
    const std::string word =
        typical_word(site, site.graph.alphabet.find(labels[0]).value_or(ClassSet()));
    if (!word.empty()) {
      examples.push_back(
          {fmt::format("Pages under {} that say \"{}\"", label, word),
           fmt::format("select p, p.title where *.{}.*.p in DB via down, p matches {}", label,
                       print_string(word))});
    }
    examples.push_back({"Everything under " + label, fmt::format("*.{}.* via down", label)});
  }
  if (labels.size() > 1) {
    const std::string from = print_name(labels[1]);
    const std::string to = print_name(labels[0]);
    examples.push_back(
        {fmt::format("Links from {} to {}", from, to),
         fmt::format("select p, q where *.{}.p in DB via down, [{} & content].q in p", from, to)});
  }
  examples.push_back({"One click from the start", "select p, p.title where _.p in DB"});
  if (site.graph.imported) return examples;
  examples.push_back(
      {"Broken links", "select p, $text, q, q.status where $text.q in p, q.broken = true"});
  examples.push_back({"Pages that only menus lead to",
                      "select p where p.real = true, p.depth > 0, not (content.p in q)"});
  return examples;
}

}  // namespace sitepath
