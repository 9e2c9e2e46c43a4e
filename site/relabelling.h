// Compares two labellings of the same links, to tell which schemas, indexes and views outlive a
// change of labels. Those structures speak of links by their classes. A new label may split some
// classes and gives the rest new numbers, so one that reads only whole classes needs renumbering
// and no rebuilding.
#pragma once

#include <string_view>
#include <utility>
#include <vector>

#include "graph/graph.h"
#include "indexer/index.h"
#include "schema/schema.h"

namespace sitepath {

class Relabelling {
 public:
  // Reads each link's class once, unless the graphs share their classes. Both must outlive this.
  Relabelling(const Graph& before, const Graph& after);

  // Whether the label has the same links as before. That is also so if it is in neither graph.
  bool keeps_label(std::string_view name) const;

  // Whether each of these new classes has just the links of one old class.
  bool keeps_classes(const ClassSet& classes) const;

  // Whether the links of these new classes have the same named labels as before, and those labels
  // the same size. An inferred schema sorts and names its states by them.
  bool keeps_sections(const ClassSet& classes) const;

  // The structure with the new numbers of its classes, all of which must have been kept.
  Schema renumbered(Schema schema) const;
  Index renumbered(Index index) const;

 private:
  Column<ClassId> renumbered(const Column<ClassId>& classes) const;
  Column<ClassId> renumbered_set(const Column<ClassId>& classes) const;

  const Alphabet& before_;
  const Alphabet& after_;
  std::vector<std::pair<ClassId, ClassId>> overlaps_;  // An old and a new class that share a link.
  std::vector<ClassId> successors_;  // By old class: the new one with the same links, or none.
  bool is_identity_ = true;
};

}  // namespace sitepath
