#include "optimizer/extents/extent_access.h"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "base/ascii.h"
#include "base/bounds.h"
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

std::vector<ExtentStart> starts_of(const Solution& solution, const StateRewriter& rewriter) {
  std::vector<ExtentStart> starts;
  for (const Entry entry : solution)
    starts.push_back({rewriter.schema_state(entry),
                      rewriter.follows_links(entry) ? entry.state : StateId::none()});
  sort_unique(starts);
  return starts;
}

std::string describe(const std::vector<ExtentStart>& starts, const Schema& schema,
                     size_t most_shown) {
  std::vector<std::string> terms;
  for (const auto [extent, state] : std::span(starts).first(std::min(most_shown, starts.size()))) {
    terms.push_back(
        fmt::format("{}ext({})", state.exists() ? "on from " : "", schema.state_names[extent]));
  }
  if (starts.size() > most_shown)
    terms.push_back(fmt::format("{} more", starts.size() - most_shown));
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
  std::optional<Solution> solution;
  if (request.tries_all_solutions) {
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

Access access_from_extents(const ExtentRequest& request, std::vector<ExtentStart> starts,
                           Automaton automaton, const Cost& cost, std::string_view method) {
  constexpr size_t kShownExtents = 3;
  const Schema& schema = request.schema;
  const std::string description =
      fmt::format("{} of the schema '{}'{}, by {}", describe(starts, schema, kShownExtents),
                  schema.name, request.hits != nullptr ? " ⊓ the word index W" : "", method);
  const StateId done = automaton.add_state(true);
  const auto positions = [&schema, starts = std::move(starts), done,
                          hits = request.hits](const Terrain&) {
    std::vector<Position> all;
    for (const auto [extent, state] : starts) {
      std::span<const PageId> pages = schema.extents[extent];
      note_work(1 + pages.size());
      PageList with_words;
      if (hits != nullptr && !state.exists()) {
        // In S ⊓ W the extent of a final state is the part of the posting list that lies in it.
        with_words = intersection<PageId>(pages, *hits);
        pages = with_words;
      }
      for (const PageId page : pages) all.push_back({page, state.exists() ? state : done});
    }
    return all;
  };
  return {Technique::kExtents, description, cost, std::move(automaton), positions};
}

std::optional<Access> extent_access(const ExtentRequest& request, std::vector<std::string>& notes) {
  const Prepared prepared(request);
  const StateRewriter rewriter(request.schema, prepared.path, prepared.pruned);
  std::string method;
  const std::optional<Solution> solution =
      strongest_solution(request, prepared, rewriter, method, notes);
  if (!solution) return std::nullopt;
  return access_from_extents(request, starts_of(*solution, rewriter), prepared.pruned.automaton,
                             rewriter.cost(*solution), method);
}

std::vector<std::string> describe_all_solutions(const ExtentRequest& request) {
  const Prepared prepared(request);
  const StateRewriter rewriter(request.schema, prepared.path, prepared.pruned);
  Budget budget(request.budget);
  std::vector<std::string> lines;
  for (const Solution& solution : rewriter.all_solutions(budget)) {
    lines.push_back(fmt::format(
        "{} ({})", describe(starts_of(solution, rewriter), request.schema, solution.size()),
        counted(std::llround(rewriter.cost(solution).links), "link")));
  }
  return lines;
}

}  // namespace sitepath
