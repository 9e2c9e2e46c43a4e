#include "optimizer/technique.h"

#include <algorithm>
#include <cassert>

#include "base/error.h"

namespace sitepath {

const TechniqueTraits& traits_of(Technique technique) {
  const auto* found = std::ranges::find(kTechniques, technique, &TechniqueTraits::technique);
  assert(found != kTechniques.end());
  return *found;
}

std::optional<Technique> technique_named(const std::string& name) {
  if (name.empty() || name == "auto") return std::nullopt;
  const auto* found = std::ranges::find(kTechniques, name, &TechniqueTraits::name);
  if (found == kTechniques.end()) throw InputError("there is no plan '{}'", name);
  return found->technique;
}

}  // namespace sitepath
