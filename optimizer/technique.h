// The techniques that a plan can use, and what the planner needs to know about each.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

namespace sitepath {

enum class Technique {
  kNaive,
  kBackward,
  kPrune,
  kBindings,
  kTwoPhase,
  kExtents,
  kViews,
  kIndex,
  kFlood
};

struct TechniqueTraits {
  Technique technique;
  std::string_view name;  // As in --plan.
  // A plan is named after its strongest technique, and `explain` lists the weakest first.
  int strength;

  // The rest say what planning does when this technique is asked for by name.
  bool narrows_checks = false;  // It reads the links to find which classes pass a comparison.
  bool simplifies = false;      // It first joins conditions, and drops those that are implied.
  bool prunes = false;          // Its candidates are the path itself, pruned by a schema.
};

constexpr std::array<TechniqueTraits, 9> kTechniques{{
    {Technique::kNaive, "naive", 0},
    {Technique::kBackward, "backward", 1},
    {.technique = Technique::kPrune,
     .name = "prune",
     .strength = 3,
     .narrows_checks = true,
     .prunes = true},
    {.technique = Technique::kBindings,
     .name = "bindings",
     .strength = 4,
     .narrows_checks = true,
     .prunes = true},
    {.technique = Technique::kTwoPhase,
     .name = "two-phase",
     .strength = 5,
     .narrows_checks = true,
     .simplifies = true,
     .prunes = true},
    {.technique = Technique::kExtents,
     .name = "extents",
     .strength = 6,
     .narrows_checks = true,
     .simplifies = true},
    {.technique = Technique::kViews,
     .name = "views",
     .strength = 7,
     .narrows_checks = true,
     .simplifies = true},
    {.technique = Technique::kIndex,
     .name = "index",
     .strength = 8,
     .narrows_checks = true,
     .simplifies = true},
    {.technique = Technique::kFlood,
     .name = "flood",
     .strength = 2,
     .narrows_checks = true,
     .simplifies = true},
}};

constexpr auto kTechniqueNames = [] {
  std::array<std::string_view, kTechniques.size()> names;
  for (size_t i = 0; i < names.size(); ++i) names[i] = kTechniques[i].name;
  return names;
}();

const TechniqueTraits& traits_of(Technique technique);
inline std::string_view name_of(Technique technique) { return traits_of(technique).name; }
inline int strength_of(Technique technique) { return traits_of(technique).strength; }

// Nothing for "auto" or "". Throws InputError for a name that is unknown.
std::optional<Technique> technique_named(const std::string& name);

}  // namespace sitepath
