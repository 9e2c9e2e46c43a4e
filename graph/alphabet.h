// The label classes of a graph, and the classes that each label covers. Every label is exactly a
// union of classes, so tests over labels are set operations.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "graph/bit_set.h"
#include "graph/column.h"

namespace sitepath {

enum class LabelOrigin : uint8_t {
  kBuiltIn,
  kInferred,
  kDefined,
  kImported,
  // A comparison on text or url that a stored schema, index or view uses. Classes are split by
  // it so that the structure is exact. Its name is the comparison in brackets.
  kComparison,
  kSection,  // Inferred, and the label by which a section of the tree is shown.
};

struct Label {
  std::string name;
  std::string test;
  LabelOrigin origin;
  std::vector<ClassId> classes;
};

struct Alphabet {
  Strings names;  // Sorted.
  Strings tests;
  Column<LabelOrigin> origins;
  Lists<ClassId> members;
  Column<uint32_t> class_sizes;  // Links in each class.
  // How many of the classes, the last ones, hold edges of the tree. Nothing if there is no tree.
  std::optional<uint32_t> tree_class_count;

  static Alphabet from(std::vector<Label> labels, std::vector<uint32_t> class_sizes,
                       std::optional<uint32_t> tree_class_count = std::nullopt);

  size_t class_count() const { return class_sizes.size(); }
  ClassSet all() const { return ClassSet::first(class_count()); }
  ClassSet link_classes() const {
    return ClassSet::first(class_count() - tree_class_count.value_or(0));
  }
  ClassSet tree_classes() const { return all() - link_classes(); }
  bool has_tree_class(const ClassSet& classes) const {
    return !classes.empty() && classes.back() >= class_count() - tree_class_count.value_or(0);
  }

  std::optional<ClassSet> find(std::string_view name) const;
  // The edges of the tree do not count.
  uint64_t links_in(const ClassSet& classes) const;

  // Throws InputError, with the reason, if the graph has no tree.
  void require_tree() const;

  // Whether the label at this position is neither built in nor a comparison.
  bool is_named(size_t label) const {
    return origins[label] != LabelOrigin::kBuiltIn && origins[label] != LabelOrigin::kComparison;
  }

  // The names that a query can use.
  std::vector<std::string> usable_names() const;

  static void columns(auto& self, auto& member) {
    member("names", self.names);
    member("tests", self.tests);
    member("origins", self.origins);
    member("members", self.members);
    member("class_sizes", self.class_sizes);
    member("tree_class_count", self.tree_class_count);
  }
};

// Regions, directions and flags.
std::vector<std::string> built_in_names();

}  // namespace sitepath
