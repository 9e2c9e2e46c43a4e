#include "site/labelling.h"

#include <fmt/core.h>

#include <array>
#include <map>
#include <unordered_map>

#include "base/ascii.h"
#include "base/sorted.h"
#include "base/wording.h"
#include "query/comparison.h"
#include "query/link_test.h"
#include "query/parser.h"
#include "query/printer.h"

namespace sitepath {
namespace {

// Links that no comparison and no part of their kind tells apart.
using GroupId = Id<struct GroupTag>;
using GroupSet = BitSet<GroupId>;

// Numbers the subjects so that those with the same number pass the same comparisons.
std::vector<uint32_t> signatures_of(const Strings& subjects,
                                    const std::vector<TextComparison>& comparisons) {
  std::vector<uint32_t> signatures(subjects.size());
  std::map<std::vector<uint32_t>, uint32_t> numbers;
  std::vector<uint32_t> passed;
  for (size_t subject = 0; subject < subjects.size() && !comparisons.empty(); ++subject) {
    passed.clear();
    const std::string_view text = subjects[subject];
    for (uint32_t i = 0; i < comparisons.size(); ++i) {
      if (comparisons[i].passes(text)) passed.push_back(i);
    }
    signatures[subject] = numbers.try_emplace(passed, numbers.size()).first->second;
  }
  return signatures;
}

// Numbers the pages so that links to those with the same number pass the same `under`s. The number
// is that of the nearest page above, or the page itself, that some `under` names.
std::vector<uint32_t> signatures_in_tree(const Graph& graph, const PageList& tops) {
  std::vector<uint32_t> signatures(graph.page_count());
  if (tops.empty()) return signatures;
  for (uint32_t i = 0; i < tops.size(); ++i) signatures[tops[i]] = i + 1;
  for (const PageId page : graph.tree.order.all()) {
    const PageId parent = graph.tree.parents[page];
    if (signatures[page] == 0 && parent.exists()) signatures[page] = signatures[parent];
  }
  for (const PageId page : Ids<PageId>(graph.page_count())) {
    if (signatures[page] == 0 && graph.facts[page].parsed)
      signatures[page] = signatures[graph.stand_in_for(page)];
  }
  return signatures;
}

// Numbers the distinct pairs of the two signatures.
std::vector<uint32_t> combined(std::vector<uint32_t> first, const std::vector<uint32_t>& second) {
  std::unordered_map<uint64_t, uint32_t> numbers;
  for (size_t i = 0; i < first.size(); ++i)
    first[i] =
        numbers.try_emplace(uint64_t{first[i]} << 32 | second[i], numbers.size()).first->second;
  return first;
}

class Labeller {
 public:
  Labeller(const Graph& graph, const std::vector<NamedTest>& labels) : graph_(graph) {
    std::vector<Test> comparisons;
    for (const NamedTest& label : labels) {
      defined_[label.name] = &label;
      collect_comparisons(label.test, comparisons);
    }
    group_links(comparisons);
    add_given_labels();
    for (const auto& [name, label] : defined_) groups_of(name);
  }

  // Merges the groups that have the same labels into classes.
  void finish(Graph& graph) {
    std::vector<std::vector<uint32_t>> labels_of_group(examples_.size());
    std::vector<Label> labels;
    for (const auto& [name, known] : known_) {
      for (const GroupId group : known.groups)
        labels_of_group[group].push_back(static_cast<uint32_t>(labels.size()));
      labels.push_back({name, known.test, known.origin, {}});
    }
    // The key puts the classes of the tree after those of the links.
    using Key = std::pair<bool, std::vector<uint32_t>>;
    const auto key_of = [&](size_t group) {
      return Key(graph_.is_tree_edge(examples_[group]), labels_of_group[group]);
    };
    std::map<Key, ClassId> numbers;
    for (size_t group = 0; group < examples_.size(); ++group) numbers.emplace(key_of(group), 0);
    size_t count = 0;
    uint32_t tree_count = 0;
    for (auto& [key, number] : numbers) {
      number = ClassId(count++);
      tree_count += key.first ? 1 : 0;
      for (const uint32_t label : key.second) labels[label].classes.push_back(number);
    }
    std::vector<ClassId> class_of_group;
    class_of_group.reserve(examples_.size());
    for (size_t group = 0; group < examples_.size(); ++group)
      class_of_group.push_back(numbers.at(key_of(group)));

    std::vector<uint32_t> sizes(count);
    const auto classes_of = [&](std::span<const GroupId> groups) {
      std::vector<ClassId> classes;
      classes.reserve(groups.size());
      for (const GroupId group : groups) ++sizes[classes.emplace_back(class_of_group[group])];
      return Column(std::move(classes));
    };
    graph.links.set_classes(classes_of(std::span(link_groups_).first(graph.link_count())));
    graph.tree.edges.set_classes(classes_of(std::span(link_groups_).subspan(graph.link_count())));
    graph.alphabet = Alphabet::from(std::move(labels), std::move(sizes),
                                    graph.tree.exists() ? std::optional(tree_count) : std::nullopt);
    graph.statistics = Statistics::of(graph);
  }

 private:
  struct Known {
    std::string test;
    LabelOrigin origin;
    std::vector<GroupId> groups;
  };

  void group_links(const std::vector<Test>& comparisons) {
    std::vector<TextComparison> on_urls;
    std::vector<TextComparison> on_texts;
    PageList tops;
    for (const Test& test : comparisons) {
      if (test.kind != Test::Kind::kUnder) {
        (test.kind == Test::Kind::kUrl ? on_urls : on_texts).emplace_back(test);
      } else if (const std::optional<PageId> top = top_of_under(test.value, graph_)) {
        tops.push_back(*top);
      }
    }
    const std::vector<uint32_t> target_signatures =
        combined(signatures_of(graph_.urls, on_urls), signatures_in_tree(graph_, tops));
    const std::vector<uint32_t> text_signatures = signatures_of(graph_.texts, on_texts);

    // An edge of the tree has no kind, and takes the place after the last.
    constexpr size_t kKinds = 256;
    std::array<std::unordered_map<uint64_t, GroupId>, kKinds + 1> groups_by_kind;
    const size_t count = graph_.link_count() + graph_.tree.edges.link_count();
    link_groups_.reserve(count);
    for (const LinkId link : Ids<LinkId>(count)) {
      const uint32_t text =
          graph_.imported ? graph_.link_spellings[link] : text_signatures[graph_.text_of(link)];
      const uint64_t key = uint64_t{target_signatures[graph_.target_of(link)]} << 32 | text;
      const size_t kind = graph_.is_tree_edge(link) ? kKinds : graph_.kinds[link].bits();
      const auto [entry, is_new] = groups_by_kind[kind].try_emplace(key, examples_.size());
      if (is_new) examples_.push_back(link);
      link_groups_.push_back(entry->second);
    }
  }

  void add_given_labels() {
    for (const std::string& name : built_in_names()) {
      const auto has_it = [&](LinkId link) {
        return !graph_.is_tree_edge(link) && graph_.kinds[link].has(name);
      };
      known_[name] = {"", LabelOrigin::kBuiltIn, groups_where(has_it).members()};
    }
    if (graph_.imported) add_imported_labels();
    for (const auto& [name, label] : defined_) known_.erase(name);
  }

  // In an imported graph, each text of an edge is a label.
  void add_imported_labels() {
    for (const GroupId group : Ids<GroupId>(examples_.size())) {
      Known& label = known_[std::string(graph_.link_text(examples_[group]))];
      if (label.origin != LabelOrigin::kImported) label = {"", LabelOrigin::kImported, {}};
      label.groups.push_back(group);
    }
  }

  template <class Passes>
  GroupSet groups_where(const Passes& passes) const {
    GroupSet groups;
    for (const GroupId group : Ids<GroupId>(examples_.size())) {
      if (passes(examples_[group])) groups.insert(group);
    }
    return groups;
  }

  GroupSet groups_of(const std::string& name) {
    constexpr size_t kLongestChain = 100;
    if (const auto known = known_.find(name); known != known_.end())
      return GroupSet::of(known->second.groups);
    const auto label = defined_.find(name);
    if (label == defined_.end()) fail_unknown(name);
    if (contains(in_progress_, name))
      throw LabelError(name,
                       fmt::format("uses itself: {} -> {}", join(in_progress_, " -> "), name));
    if (in_progress_.size() == kLongestChain)
      throw LabelError(in_progress_[0],
                       fmt::format("starts a chain of more than {} labels", kLongestChain));
    in_progress_.push_back(name);
    GroupSet groups = evaluate(label->second->test);
    in_progress_.pop_back();
    known_[name] = {print(label->second->test), label->second->origin, groups.members()};
    return groups;
  }

  [[noreturn]] void fail_unknown(const std::string& name) const {
    std::vector<std::string> names;
    for (const auto& [other, known] : known_) names.push_back(other);
    for (const auto& [other, label] : defined_) names.push_back(other);
    throw LabelError(in_progress_.back(), fmt::format("uses '{}', which is not a label{}", name,
                                                      suggestion(name, names)));
  }

  // A page that has gone from the site leaves its label empty, as a folder that has gone does.
  GroupSet groups_under(const Test& under) const {
    const std::optional<PageId> top = top_of_under(under.value, graph_);
    return groups_where(
        [&](LinkId link) { return top && leads_under(graph_.target_of(link), *top, graph_); });
  }

  GroupSet evaluate(const Test& test) {
    if (test.kind == Test::Kind::kName) return groups_of(test.value);
    if (test.kind == Test::Kind::kUnder) return groups_under(test);
    if (test.is_comparison()) {
      const TextComparison comparison(test);
      return groups_where([&](LinkId link) {
        return comparison.passes(test.kind == Test::Kind::kUrl
                                     ? graph_.urls[graph_.target_of(link)]
                                     : graph_.texts[graph_.text_of(link)]);
      });
    }
    GroupSet groups = test.kind == Test::Kind::kOr ? GroupSet() : GroupSet::first(examples_.size());
    for (const Test& part : test.parts) {
      if (test.kind == Test::Kind::kOr) groups |= evaluate(part);
      if (test.kind == Test::Kind::kAnd) groups &= evaluate(part);
      if (test.kind == Test::Kind::kNot) groups -= evaluate(part);
    }
    return groups;
  }

  const Graph& graph_;
  std::map<std::string, const NamedTest*> defined_;
  std::map<std::string, Known> known_;
  std::vector<std::string> in_progress_;
  std::vector<LinkId> examples_;  // One link of each group.
  std::vector<GroupId> link_groups_;
};

}  // namespace

void label_graph(Graph& graph, const std::vector<NamedTest>& labels,
                 const std::vector<Test>& comparisons) {
  std::vector<NamedTest> all;
  for (const auto& [name, test] : graph.declared_labels)
    all.push_back(
        {name, parse_checked_test(test.empty() ? "text < \"\"" : test), LabelOrigin::kImported});
  all.insert(all.end(), labels.begin(), labels.end());
  for (const Test& comparison : comparisons)
    all.push_back({comparison_label(comparison), comparison, LabelOrigin::kComparison});
  Labeller(graph, all).finish(graph);
}

}  // namespace sitepath
