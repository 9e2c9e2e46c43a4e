#include "schema/sections.h"

#include <algorithm>
#include <limits>
#include <map>

namespace sitepath {

Sections divide_into_sections(const Alphabet& alphabet, const ClassSet& via, size_t most) {
  constexpr std::string_view kOther = "other";
  std::vector<std::string_view> names(alphabet.class_count(), kOther);
  std::vector<uint64_t> rarest(alphabet.class_count(), std::numeric_limits<uint64_t>::max());
  for (size_t label = 0; label < alphabet.names.size(); ++label) {
    const LabelOrigin origin = alphabet.origins[label];
    if (origin == LabelOrigin::kComparison ||
        (origin == LabelOrigin::kBuiltIn && alphabet.names[label] != "external"))
      continue;
    uint64_t links = origin == LabelOrigin::kBuiltIn ? std::numeric_limits<uint32_t>::max() : 0;
    for (const ClassId member : alphabet.members[label]) links += alphabet.class_sizes[member];
    for (const ClassId member : alphabet.members[label]) {
      if (links >= rarest[member]) continue;
      rarest[member] = links;
      names[member] = alphabet.names[label];
    }
  }

  std::map<std::string_view, uint64_t> sizes;
  for (const ClassId member : via.members()) sizes[names[member]] += alphabet.class_sizes[member];
  std::vector<std::pair<std::string_view, uint64_t>> largest(sizes.begin(), sizes.end());
  std::ranges::stable_sort(largest, std::greater(), [](const auto& entry) { return entry.second; });
  if (largest.size() > most) {
    std::erase_if(largest, [&](const auto& entry) { return entry.first == kOther; });
    largest.resize(most - 1);
    largest.emplace_back(kOther, 0);
  }

  Sections sections{.of_class = std::vector(alphabet.class_count(), SectionId::none())};
  std::map<std::string_view, SectionId> ids;
  for (const auto& [name, size] : largest) {
    ids.emplace(name, sections.names.size());
    sections.names.emplace_back(name);
  }
  for (const ClassId member : via.members())
    sections.of_class[member] = ids.at(ids.contains(names[member]) ? names[member] : kOther);
  return sections;
}

}  // namespace sitepath
