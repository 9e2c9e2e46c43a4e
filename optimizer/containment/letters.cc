#include "optimizer/containment/letters.h"

#include <algorithm>
#include <array>
#include <map>

#include "base/ascii.h"
#include "base/error.h"
#include "base/sorted.h"
#include "base/unicode.h"
#include "query/link_test.h"
#include "query/parser.h"
#include "query/printer.h"
#include "site/labelling.h"

namespace sitepath {
namespace {

constexpr size_t kMostClasses = 50'000;

// One respect in which links differ, such as their region. Exactly one of its choices is true of a
// link, and a choice lists the labels that then hold. A class is one choice in every dimension.
using Dimension = std::vector<std::vector<std::string>>;

bool is_equality_on_text(const Test& test) {
  return test.kind == Test::Kind::kText &&
         (test.op == Operator::kEqual || test.op == Operator::kNotEqual);
}

// The texts that an edge of an imported graph needs to be able to have. The first, "", stands for
// any text that the queries do not mention. Then come the names. `text = "a"` ignores case and the
// name `a` does not, so for each such test there is also a spelling, like "A", that is not a name.
std::vector<std::string> edge_labels(const Vocabulary& vocabulary) {
  std::vector<std::string> labels{""};
  for (const std::string& name : vocabulary.names) {
    if (!contains(built_in_names(), name)) labels.push_back(name);
  }
  for (const Test& test : vocabulary.comparisons) {
    std::string upper = test.value;
    for (char& c : upper) c = to_upper(c);
    const std::array spellings{test.value, upper, to_lower(test.value)};
    const auto* unnamed = std::ranges::find_if(
        spellings, [&](const std::string& each) { return !contains(vocabulary.names, each); });
    if (is_equality_on_text(test) && unnamed != spellings.end() && !contains(labels, *unnamed))
      labels.push_back(*unnamed);
  }
  return labels;
}

std::vector<Dimension> dimensions_of(const Vocabulary& vocabulary,
                                     const std::vector<std::string>& labels) {
  std::vector<Dimension> dimensions(1);
  for (const std::string& label : labels) {
    std::vector<std::string>& holding = dimensions[0].emplace_back();
    if (contains(vocabulary.names, label)) holding.push_back(label);
    for (const Test& test : vocabulary.comparisons) {
      const bool is_equal = !label.empty() && fold_case(label) == fold_case(test.value);
      if (is_equality_on_text(test) && is_equal == (test.op == Operator::kEqual))
        holding.push_back(comparison_label(test));
    }
  }
  for (const auto& family : {kRegionNames, kDirectionNames}) {
    if (std::ranges::find_first_of(family, vocabulary.names) == family.end()) continue;
    Dimension& choices = dimensions.emplace_back();
    for (const std::string_view name : family) choices.push_back({std::string(name)});
  }
  for (const std::string_view flag : kFlagNames) {
    if (contains(vocabulary.names, flag)) dimensions.push_back({{}, {std::string(flag)}});
  }
  for (const Test& test : vocabulary.comparisons) {
    if (!is_equality_on_text(test)) dimensions.push_back({{}, {comparison_label(test)}});
  }
  return dimensions;
}

}  // namespace

void Vocabulary::add(const Test& test) {
  if (test.kind == Test::Kind::kName && !contains(names, test.value)) names.push_back(test.value);
  if (test.is_comparison() && std::ranges::none_of(comparisons, [&](const Test& known) {
        return print(known) == print(test);
      }))
    comparisons.push_back(test);
  for (const Test& part : test.parts) add(part);
}

void Vocabulary::add(const Path& path) {
  if (path.kind == Path::Kind::kTest) add(path.test);
  for (const Path& part : path.parts) add(part);
}

void Vocabulary::add(const ViaPath& route) {
  add(route.path);
  if (route.via) add(*route.via);
}

void Vocabulary::add(const std::vector<Condition>& conditions) {
  for (const Condition& condition : conditions) {
    add(condition.route);
    if (condition.source.kind == Source::Kind::kPage) pages.push_back(condition.source.name);
    add(condition.inner);
  }
}

void Vocabulary::add(const Query& query) {
  add(query.conditions);
  for (const Item& item : query.items) add(item.inner);
  for (const OrderKey& key : query.order) add(key.item.inner);
  for (const Query& inner : query.subquery) add(inner);
}

Letters Letters::open(const Vocabulary& vocabulary) {
  const std::vector<std::string> labels = edge_labels(vocabulary);
  const std::vector<Dimension> dimensions = dimensions_of(vocabulary, labels);
  size_t count = 1;
  for (const Dimension& dimension : dimensions) {
    count *= dimension.size();
    if (count > kMostClasses)
      throw BudgetSpent("the labels and comparisons can be combined in more than {} ways",
                        kMostClasses);
  }
  std::map<std::string, Label> by_name;
  for (const Test& test : vocabulary.comparisons)
    by_name[comparison_label(test)] = {
        comparison_label(test), print(test), LabelOrigin::kComparison, {}};
  Letters letters;
  for (const ClassId id : Ids<ClassId>(count)) {
    letters.texts.push_back(labels[id % labels.size()]);
    // The id is read as a number with one digit for each dimension.
    size_t rest = id;
    for (const Dimension& dimension : dimensions) {
      for (const std::string& name : dimension[rest % dimension.size()]) {
        const LabelOrigin origin =
            &dimension == dimensions.data() ? LabelOrigin::kImported : LabelOrigin::kBuiltIn;
        by_name.try_emplace(name, Label{name, "", origin, {}}).first->second.classes.push_back(id);
      }
      rest /= dimension.size();
    }
  }
  std::vector<Label> all;
  all.reserve(by_name.size());
  for (auto& [name, label] : by_name) all.push_back(std::move(label));
  letters.alphabet = Alphabet::from(std::move(all), std::vector<uint32_t>(count, 1));
  return letters;
}

Letters Letters::of_site(const Alphabet& alphabet) {
  return {alphabet, std::vector<std::string>(alphabet.class_count())};
}

Letters letters_for(const Vocabulary& vocabulary, const Graph* graph) {
  if (graph == nullptr) return Letters::open(vocabulary);
  if (vocabulary.comparisons.empty()) return Letters::of_site(graph->alphabet);
  const Alphabet& alphabet = graph->alphabet;
  std::vector<NamedTest> labels;
  for (size_t label = 0; label < alphabet.names.size(); ++label) {
    if (!alphabet.tests[label].empty())
      labels.push_back({std::string(alphabet.names[label]), parse_test(alphabet.tests[label]),
                        alphabet.origins[label]});
  }
  Graph split = *graph;
  label_graph(split, labels, vocabulary.comparisons);
  return Letters::of_site(split.alphabet);
}

}  // namespace sitepath
