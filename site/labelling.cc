#include "site/labelling.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <unordered_map>

#include "base/ascii.h"
#include "base/error.h"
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
    std::map<std::vector<uint32_t>, ClassId> numbers;
    for (const auto& held : labels_of_group) numbers.emplace(held, ClassId(0));
    size_t count = 0;
    for (auto& [held, number] : numbers) {
      number = ClassId(count++);
      for (const uint32_t label : held) labels[label].classes.push_back(number);
    }
    std::vector<ClassId> class_of_group;
    class_of_group.reserve(labels_of_group.size());
    for (const auto& held : labels_of_group) class_of_group.push_back(numbers.at(held));

    std::vector<uint32_t> sizes(count);
    std::vector<ClassId> classes;
    classes.reserve(link_groups_.size());
    for (const GroupId group : link_groups_) ++sizes[classes.emplace_back(class_of_group[group])];
    graph.links.classes = Column(std::move(classes));
    graph.alphabet = Alphabet::from(std::move(labels), std::move(sizes));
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
    for (const Test& test : comparisons)
      (test.kind == Test::Kind::kUrl ? on_urls : on_texts).emplace_back(test);
    const std::vector<uint32_t> url_signatures = signatures_of(graph_.urls, on_urls);
    const std::vector<uint32_t> text_signatures = signatures_of(graph_.texts, on_texts);

    std::array<std::unordered_map<uint64_t, GroupId>, 256> groups_by_kind;
    link_groups_.reserve(graph_.link_count());
    for (const LinkId link : Ids<LinkId>(graph_.link_count())) {
      const uint32_t text =
          graph_.imported ? graph_.link_spellings[link] : text_signatures[graph_.text_of(link)];
      const uint64_t key = uint64_t{url_signatures[graph_.links.target(link)]} << 32 | text;
      const auto [entry, is_new] =
          groups_by_kind[graph_.kinds[link].bits()].try_emplace(key, examples_.size());
      if (is_new) examples_.push_back(link);
      link_groups_.push_back(entry->second);
    }
  }

  void add_given_labels() {
    for (const std::string& name : built_in_names()) {
      known_[name] = {"", LabelOrigin::kBuiltIn, groups_where([&](LinkId link) {
                                                   return graph_.kinds[link].has(name);
                                                 }).members()};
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

  GroupSet evaluate(const Test& test) {
    if (test.kind == Test::Kind::kName) return groups_of(test.value);
    if (test.is_comparison()) {
      const TextComparison comparison(test);
      return groups_where([&](LinkId link) {
        return comparison.passes(test.kind == Test::Kind::kUrl
                                     ? graph_.urls[graph_.links.target(link)]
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
