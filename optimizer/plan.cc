#include "optimizer/plan.h"

namespace sitepath {

void Remarks::add(const Remarks& later) {
  notes.insert(notes.end(), later.notes.begin(), later.notes.end());
  solutions.insert(solutions.end(), later.solutions.begin(), later.solutions.end());
  if (why_empty.empty()) why_empty = later.why_empty;
  schema_edges += later.schema_edges;
}

Technique Plan::technique() const {
  Technique strongest = Technique::kNaive;
  for (const size_t path : used_paths(query.top)) {
    const Technique own = paths[path].access().technique;
    if (strength_of(own) > strength_of(strongest)) strongest = own;
  }
  return strongest;
}

std::vector<size_t> used_paths(const Block& block) {
  std::vector<size_t> all = block.paths;
  for (const Block& inner : block.inner) {
    const std::vector<size_t> own = used_paths(inner);
    all.insert(all.end(), own.begin(), own.end());
  }
  return all;
}

}  // namespace sitepath
