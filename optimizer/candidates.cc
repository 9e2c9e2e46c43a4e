#include "optimizer/candidates.h"

#include <fmt/core.h>

namespace sitepath {

void Candidates::note_budget_spent(std::string_view step, std::string_view kind,
                                   std::string_view name) {
  remarks.notes.push_back(
      fmt::format("{} went past the planning budget on the {} '{}', so the planner fell back", step,
                  kind, name));
}

}  // namespace sitepath
