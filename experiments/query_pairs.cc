#include "experiments/query_pairs.h"

#include <fmt/core.h>

#include <array>

#include "base/ascii.h"

namespace sitepath {

std::string QueryPairs::step(int depth) {
  constexpr std::array<std::string_view, 14> kAtoms{"a", "a", "a", "b", "b",  "b",  "c",
                                                    "_", "_", "*", "*", "!a", "$L", "$M"};
  constexpr std::array<std::string_view, 8> kRepeats{"", "", "", "", "", "*", "+", "?"};
  std::string atom(kAtoms[below(kAtoms.size())]);
  if (depth > 0 && below(4) == 0) {
    atom = "(" + step(depth - 1);
    atom += below(2) == 0 ? "|" : ".";
    atom += step(depth - 1) + ")";
  }
  return atom.append(kRepeats[below(kRepeats.size())]);
}

QueryPairs::Conjunct QueryPairs::conjunct() {
  constexpr std::array<const char*, 5> kEnds{"x", "y", "z", "w", "DB"};
  Conjunct made{std::vector<std::string>(1 + below(6)), kEnds[below(4)], kEnds[below(5)]};
  for (std::string& each : made.steps) each = step(1);
  return made;
}

std::vector<QueryPairs::Conjunct> QueryPairs::conjuncts() {
  std::vector<Conjunct> made(1 + below(3));
  for (Conjunct& each : made) each = conjunct();
  made[0].target = "x";
  return made;
}

std::pair<std::string, std::string> QueryPairs::next() {
  const std::vector<Conjunct> left = conjuncts();
  std::vector<Conjunct> right = left;
  if (below(2) == 0) {
    right = conjuncts();
  } else {
    std::vector<std::string>& steps = right[below(right.size())].steps;
    std::string& changed = steps[below(steps.size())];
    changed = below(2) == 0 ? step(1) : "(" + changed + ")*";
  }
  const auto text = [](const std::vector<Conjunct>& query) {
    std::vector<std::string> conditions;
    conditions.reserve(query.size());
    for (const auto& [steps, target, source] : query)
      conditions.push_back(fmt::format("{}.{} in {}", join(steps, "."), target, source));
    return "select x where " + join(conditions, ", ");
  };
  return {text(left), text(right)};
}

}  // namespace sitepath
