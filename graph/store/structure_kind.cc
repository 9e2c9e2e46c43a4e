#include "graph/store/structure_kind.h"

namespace sitepath {

std::string_view name_of(StructureKind kind) {
  switch (kind) {
    case StructureKind::kLabel:
      return "label";
    case StructureKind::kSchema:
      return "schema";
    case StructureKind::kIndex:
      return "index";
    case StructureKind::kView:
      return "view";
    case StructureKind::kGraph:
      break;
  }
  return "graph";
}

}  // namespace sitepath
