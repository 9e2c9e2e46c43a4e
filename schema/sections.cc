#include "schema/sections.h"

#include <algorithm>
#include <map>
#include <tuple>

namespace sitepath {
namespace {

constexpr std::string_view kOtherSection = "other";

struct SectionLabel {
  size_t label;
  int rank;  // 0 for the owner's own sections, 1 for a mere folder, and 2 for "external".
  uint64_t links;
  uint64_t links_in_via;
};

std::vector<SectionLabel> section_labels(const Alphabet& alphabet, const ClassSet& via) {
  std::vector<SectionLabel> labels;
  for (size_t label = 0; label < alphabet.names.size(); ++label) {
    if (!alphabet.is_named(label) && alphabet.names[label] != "external") continue;
    const bool is_folder =
        alphabet.tree_class_count && alphabet.origins[label] == LabelOrigin::kInferred;
    SectionLabel found{label, !alphabet.is_named(label) ? 2 : is_folder ? 1 : 0, 0, 0};
    for (const ClassId member : alphabet.members[label]) {
      found.links += alphabet.class_sizes[member];
      found.links_in_via += via.contains(member) ? alphabet.class_sizes[member] : 0;
    }
    if (found.links_in_via > 0) labels.push_back(found);
  }
  return labels;
}

// By class: the name of the rarest of these labels that it has.
std::vector<std::string_view> rarest_names(const Alphabet& alphabet,
                                           std::vector<SectionLabel> labels) {
  std::ranges::sort(labels, std::greater(), [](const SectionLabel& each) {
    return std::tuple(each.rank, each.links, each.label);
  });
  std::vector<std::string_view> names(alphabet.class_count(), kOtherSection);
  for (const SectionLabel& each : labels) {
    for (const ClassId member : alphabet.members[each.label])
      names[member] = alphabet.names[each.label];
  }
  return names;
}

// A section's name, and the folder by which it is parted from others of that name. A query may name
// either, and is answered from extents only if no state mixes its links with others.
using SectionKey = std::pair<std::string_view, std::string_view>;

// By class.
std::vector<SectionKey> section_keys(const Alphabet& alphabet, std::vector<SectionLabel> labels) {
  const std::vector<std::string_view> names = rarest_names(alphabet, labels);
  std::erase_if(labels, [&](const SectionLabel& each) {
    return !alphabet.tree_class_count || alphabet.tests[each.label].starts_with("under ");
  });
  const std::vector<std::string_view> folders = rarest_names(alphabet, labels);
  std::vector<SectionKey> keys;
  keys.reserve(names.size());
  for (size_t i = 0; i < names.size(); ++i) keys.emplace_back(names[i], folders[i]);
  return keys;
}

std::map<SectionKey, uint64_t> section_sizes(const Alphabet& alphabet, const ClassSet& via,
                                             const std::vector<SectionKey>& keys) {
  std::map<SectionKey, uint64_t> sizes;
  for (const ClassId member : via.members()) sizes[keys[member]] += alphabet.class_sizes[member];
  return sizes;
}

}  // namespace

Sections divide_into_sections(const Alphabet& alphabet, const ClassSet& via, size_t most) {
  std::vector<SectionLabel> labels = section_labels(alphabet, via);
  std::vector<SectionKey> keys = section_keys(alphabet, labels);
  if (section_sizes(alphabet, via, keys).size() > most) {
    std::ranges::stable_sort(labels, {}, [](const SectionLabel& each) {
      return std::pair(each.rank == 1, ~each.links_in_via);
    });
    labels.resize(std::min(labels.size(), most - 1));
    keys.clear();
    for (const std::string_view name : rarest_names(alphabet, labels)) keys.emplace_back(name, "");
  }
  const std::map<SectionKey, uint64_t> sizes = section_sizes(alphabet, via, keys);
  std::vector<std::pair<SectionKey, uint64_t>> largest(sizes.begin(), sizes.end());
  std::ranges::stable_sort(largest, std::greater(), [](const auto& entry) { return entry.second; });

  Sections sections{.of_class = std::vector(alphabet.class_count(), SectionId::none())};
  std::map<SectionKey, SectionId> ids;
  for (const auto& [key, size] : largest) {
    ids.emplace(key, sections.names.size());
    sections.names.emplace_back(key.first);
  }
  for (const ClassId member : via.members()) sections.of_class[member] = ids.at(keys[member]);
  return sections;
}

}  // namespace sitepath
