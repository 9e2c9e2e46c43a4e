#include "graph/alphabet.h"

#include <algorithm>

#include "base/error.h"
#include "base/sorted.h"
#include "graph/link_kind.h"

namespace sitepath {

Alphabet Alphabet::from(std::vector<Label> labels, std::vector<uint32_t> class_sizes,
                        std::optional<uint32_t> tree_class_count) {
  std::ranges::sort(labels, {}, &Label::name);
  ListsBuilder<char> names;
  ListsBuilder<char> tests;
  ListsBuilder<ClassId> members;
  std::vector<LabelOrigin> origins;
  for (const Label& label : labels) {
    names.add(label.name);
    tests.add(label.test);
    members.add(label.classes);
    origins.push_back(label.origin);
  }
  return {{names.finish()},
          {tests.finish()},
          Column(std::move(origins)),
          members.finish(),
          Column(std::move(class_sizes)),
          tree_class_count};
}

std::optional<ClassSet> Alphabet::find(std::string_view name) const {
  const std::optional<size_t> label = names.find(name);
  if (!label) return std::nullopt;
  return ClassSet::of(members[*label]);
}

uint64_t Alphabet::links_in(const ClassSet& classes) const {
  uint64_t links = 0;
  for (const ClassId label : (classes & link_classes()).members()) links += class_sizes[label];
  return links;
}

void Alphabet::require_tree() const {
  if (tree_class_count) return;
  if (contains(origins.all(), LabelOrigin::kImported))
    throw InputError(
        "an imported graph has no tree; 'via down' follows the links that lead deeper");
  throw NotRecorded(
      "this crawl was made by sitepath 1.0, which did not record the tree; crawl again");
}

std::vector<std::string> Alphabet::usable_names() const {
  std::vector<std::string> usable;
  for (size_t label = 0; label < names.size(); ++label) {
    if (origins[label] != LabelOrigin::kComparison) usable.emplace_back(names[label]);
  }
  return usable;
}

std::vector<std::string> built_in_names() {
  std::vector<std::string> names(kRegionNames.begin(), kRegionNames.end());
  names.insert(names.end(), kDirectionNames.begin(), kDirectionNames.end());
  names.insert(names.end(), kFlagNames.begin(), kFlagNames.end());
  return names;
}

}  // namespace sitepath
