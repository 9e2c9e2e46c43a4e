#include "site/relabelling.h"

#include <algorithm>
#include <cassert>

namespace sitepath {
namespace {

// The named labels of an alphabet that have a link in these classes.
std::vector<std::string_view> sections_meeting(const Alphabet& alphabet, const ClassSet& classes) {
  std::vector<std::string_view> names;
  for (size_t label = 0; label < alphabet.names.size(); ++label) {
    if (alphabet.is_named(label) && classes.meets(ClassSet::of(alphabet.members[label])))
      names.push_back(alphabet.names[label]);
  }
  return names;
}

}  // namespace

Relabelling::Relabelling(const Graph& before, const Graph& after)
    : before_(before.alphabet),
      after_(after.alphabet),
      successors_(before_.class_count(), ClassId::none()) {
  assert(before.link_count() == after.link_count());
  std::vector<ClassSet> shared(before_.class_count());
  if (before.links.classes.identity() == after.links.classes.identity()) {
    for (const ClassId same : Ids<ClassId>(shared.size())) shared[same].insert(same);
  } else {
    const auto note_shared = [&](std::span<const ClassId> was, std::span<const ClassId> is) {
      for (size_t link = 0; link < was.size(); ++link) shared[was[link]].insert(is[link]);
    };
    note_shared(before.links.classes.all(), after.links.classes.all());
    note_shared(before.tree.edges.classes.all(), after.tree.edges.classes.all());
  }
  for (const ClassId old_class : Ids<ClassId>(shared.size())) {
    const std::vector<ClassId> parts = shared[old_class].members();
    for (const ClassId part : parts) overlaps_.emplace_back(old_class, part);
    // If all its links went to one class that is no larger, then that class has no others.
    if (parts.size() == 1 && after_.class_sizes[parts[0]] == before_.class_sizes[old_class])
      successors_[old_class] = parts[0];
    is_identity_ = is_identity_ && successors_[old_class] == old_class;
  }
}

bool Relabelling::keeps_label(std::string_view name) const {
  const std::optional<ClassSet> was = before_.find(name);
  const std::optional<ClassSet> is = after_.find(name);
  if (!was || !is) return !was && !is;
  for (const auto& [old_class, new_class] : overlaps_) {
    if (was->contains(old_class) != is->contains(new_class)) return false;
  }
  return true;
}

bool Relabelling::keeps_classes(const ClassSet& classes) const {
  for (const auto& [old_class, new_class] : overlaps_) {
    if (classes.contains(new_class) && !successors_[old_class].exists()) return false;
  }
  return true;
}

bool Relabelling::keeps_sections(const ClassSet& classes) const {
  ClassSet old_classes;
  for (const auto& [old_class, new_class] : overlaps_) {
    if (classes.contains(new_class)) old_classes.insert(old_class);
  }
  const std::vector<std::string_view> names = sections_meeting(after_, classes);
  return names == sections_meeting(before_, old_classes) &&
         std::all_of(names.begin(), names.end(),
                     [&](std::string_view name) { return keeps_label(name); });
}

Column<ClassId> Relabelling::renumbered(const Column<ClassId>& classes) const {
  if (is_identity_) return classes;
  std::vector<ClassId> numbers = classes.copy();
  for (ClassId& number : numbers) {
    number = successors_[number];
    assert(number.exists());
  }
  return Column(std::move(numbers));
}

Column<ClassId> Relabelling::renumbered_set(const Column<ClassId>& classes) const {
  return Column(ClassSet::of(renumbered(classes).all()).members());
}

Schema Relabelling::renumbered(Schema schema) const {
  schema.via = renumbered_set(schema.via);
  schema.edges.set_classes(renumbered(schema.edges.classes));
  return schema;
}

Index Relabelling::renumbered(Index index) const {
  index.via = renumbered_set(index.via);
  for (IndexLevel& level : index.levels) level.links.set_classes(renumbered(level.links.classes));
  return index;
}

}  // namespace sitepath
