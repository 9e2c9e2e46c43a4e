#include "optimizer/extents/extent_access.h"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "base/ascii.h"
#include "base/error.h"
#include "base/sorted.h"
#include "base/wording.h"
#include "query/automaton_ops.h"

namespace sitepath {
namespace {

// The path made deterministic, if that is cheap, and its product with the schema.
struct Prepared {
  Automaton path;
  bool is_deterministic = false;
  Product::Pruned pruned;

  explicit Prepared(const ExtentRequest& request) : path(request.path) {
    try {
      Budget budget(request.budget / 50);
      if (path.is_plain()) path = minimize(path, budget);
      is_deterministic = path.is_plain();
    } catch (const BudgetSpent&) {
      is_deterministic = false;
    }
    Budget budget(request.budget);
    pruned = Product(request.schema, path, budget)
                 .between(NodeSet::of(std::array{kRootState}), request.ends);
  }
};

std::string describe(const Solution& solution, const StateRewriter& rewriter, const Schema& schema,
                     size_t most_shown) {
  std::vector<std::string> terms;
  for (const Entry entry : solution) {
    const std::string term =
        fmt::format("{}ext({})", rewriter.follows_links(entry) ? "on from " : "",
                    schema.state_names[rewriter.schema_state(entry)]);
    if (!contains(terms, term) && terms.size() <= most_shown) terms.push_back(term);
  }
  if (terms.size() > most_shown)
    terms.back() = fmt::format("{} more", solution.size() - most_shown);
  return join(terms, " ∪ ");
}

std::optional<Solution> strongest_solution(const ExtentRequest& request, const Prepared& prepared,
                                           const StateRewriter& rewriter, std::string& method,
                                           std::vector<std::string>& notes) {
  const auto attempt = [&](const char* name, uint64_t steps,
                           const auto& solve) -> std::optional<Solution> {
    try {
      method = name;
      Budget budget(steps);
      return solve(budget);
    } catch (const BudgetSpent&) {
      notes.push_back(fmt::format(
          "{} went past the planning budget on the schema '{}', so the planner fell back", name,
          request.schema.name));
      return std::nullopt;
    }
  };
  method = "exact states";
  std::optional<Solution> solution = rewriter.whole_answer();
  if (!solution && request.tries_all_solutions) {
    solution = attempt("State-Rewrite", request.budget / 10, [&](Budget& budget) {
      const std::vector<Solution> all = rewriter.all_solutions(budget);
      return all.empty() ? std::nullopt : std::optional(all[0]);
    });
  }
  if (solution) return solution;
  if (prepared.is_deterministic)
    return attempt("State-Rewrite-Cut", request.budget,
                   [&](Budget& budget) { return rewriter.cheapest_cut(budget); });
  return attempt("State-Rewrite-Approx", request.budget,
                 [&](Budget& budget) { return rewriter.approximate_cut(budget); });
}

}  // namespace

std::optional<Access> extent_access(const ExtentRequest& request, std::vector<std::string>& notes) {
  constexpr size_t kShownExtents = 4;
  const Schema& schema = request.schema;
  Prepared prepared(request);
  const StateRewriter rewriter(schema, prepared.path, prepared.pruned);
  std::string method;
  const std::optional<Solution> solution =
      strongest_solution(request, prepared, rewriter, method, notes);
  if (!solution) return std::nullopt;

  Access access{.technique = Technique::kExtents,
                .description = fmt::format("{}{} in the schema '{}', by {}",
                                           describe(*solution, rewriter, schema, kShownExtents),
                                           request.hits != nullptr ? ", ⊓ the word index W," : "",
                                           schema.name, method),
                .cost = rewriter.cost(*solution)};
  const StateId done(prepared.pruned.automaton.size());
  std::vector<std::pair<NodeId, StateId>> entries;
  for (const Entry entry : *solution)
    entries.emplace_back(rewriter.schema_state(entry),
                         rewriter.follows_links(entry) ? entry.state : done);
  sort_unique(entries);
  access.automaton = std::move(prepared.pruned.automaton);
  access.automaton.add_state(true);
  access.starts = [&schema, entries, done, hits = request.hits](const Terrain&) {
    std::vector<Position> starts;
    for (const auto& [extent, state] : entries) {
      // In S ⊓ W the extent of a final state is the part of the posting list that lies in it.
      const bool from_hits = hits != nullptr && state == done;
      const PageList found =
          from_hits ? intersection<PageId>(schema.extents[extent], *hits) : PageList();
      for (const PageId page : from_hits ? std::span(found) : schema.extents[extent])
        starts.push_back({page, state});
    }
    return starts;
  };
  return access;
}

std::vector<std::string> describe_all_solutions(const ExtentRequest& request) {
  const Prepared prepared(request);
  const StateRewriter rewriter(request.schema, prepared.path, prepared.pruned);
  Budget budget(request.budget);
  std::vector<std::string> lines;
  for (const Solution& solution : rewriter.all_solutions(budget)) {
    lines.push_back(fmt::format("{} ({})",
                                describe(solution, rewriter, request.schema, solution.size()),
                                counted(std::llround(rewriter.cost(solution).links), "link")));
  }
  return lines;
}

}  // namespace sitepath
