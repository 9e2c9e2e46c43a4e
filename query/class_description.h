// Names a set of label classes by a test over the labels, for people to read.
#pragma once

#include <optional>
#include <vector>

#include "graph/alphabet.h"
#include "query/syntax.h"

namespace sitepath {

class ClassDescriber {
 public:
  explicit ClassDescriber(const Alphabet& alphabet);

  // A short test that, among the classes of `among`, passes exactly those of `classes`; nothing if
  // that is all of them. `classes` must meet `among`. A greedy cover, so not always the shortest.
  std::optional<Test> describe(const ClassSet& classes, const ClassSet& among) const;

  // The same as one step of a path: `_`, `Dept`, `(Dept | Lab)` or `[!Dept & down]`.
  Path step(const ClassSet& classes, const ClassSet& among) const;

  // With every class that differs from one of these only in region, direction or flags.
  ClassSet whole_labels(const ClassSet& classes) const;

 private:
  Test label_test(size_t label) const;
  Test cover(const ClassSet& wanted, const ClassSet& unwanted) const;
  // A conjunction that passes `seed` and none of `unwanted`. Narrows `covered` to what it passes.
  Test conjunction(ClassId seed, ClassSet& covered, ClassSet unwanted) const;

  const Alphabet& alphabet_;
  std::vector<std::vector<uint32_t>> labels_of_class_;
  std::vector<ClassId>
      first_alike_;  // By class: the first with the same labels but for built-in ones.
};

}  // namespace sitepath
