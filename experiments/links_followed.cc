#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "base/ascii.h"
#include "base/error.h"
#include "base/file.h"
#include "base/wording.h"
#include "experiments/experiments.h"
#include "experiments/ideal_pruning.h"
#include "optimizer/engine.h"
#include "query/parser.h"
#include "query/printer.h"
#include "site/examples.h"

namespace sitepath {
namespace {

Answer counting(const Site& site, const Query& query, PlanOptions plan = {}) {
  return run_query(site, print(query), {.plan = std::move(plan), .count_only = true});
}

bool is_on_words(const Condition& condition) { return condition.kind == Condition::Kind::kMatches; }

// The pages that the first variable with words could be, by its words alone.
Value keyword_hits(const Site& site, const Query& query) {
  const auto first = std::ranges::find_if(query.conditions, is_on_words);
  if (first == query.conditions.end()) return Null();
  std::vector<std::string> conditions;
  for (const Condition& condition : query.conditions) {
    if (is_on_words(condition) && condition.variable == first->variable)
      conditions.push_back(print(condition));
  }
  return to_value(
      counting(site, parse_query(fmt::format("select {} where {}", print_name(first->variable),
                                             join(conditions, ", "))))
          .count);
}

struct Savings {
  std::string schema;
  uint64_t pruned;
  uint64_t extents;
};

// Nothing if the schema does not cover the query's links.
std::optional<Savings> savings_by(const Schema& schema, const Site& site, const Query& paths,
                                  size_t rows) {
  const Answer pruned = counting(site, paths, {Technique::kPrune, schema.name});
  const Answer extents = counting(site, paths, {Technique::kExtents, schema.name});
  if (pruned.count != rows || extents.count != rows)
    throw std::logic_error("the plans disagree on " + print(paths));
  if (pruned.stats.plan == Technique::kNaive) return std::nullopt;
  return Savings{schema.name + (schema.inferred ? " (inferred)" : ""), pruned.stats.edges,
                 extents.stats.edges};
}

// Null for a query that is more than one path from the roots or from a page.
Value ideal_links(const ResolvedQuery& query, const Graph& graph) {
  if (query.paths.size() != 1 || !query.paths[0].is_anchored() ||
      !query.paths[0].text_variables.empty() || query.top.paths.empty())
    return Null();
  return to_value(links_on_paths_to_answers(query.paths[0], graph));
}

void add_rows(Table& table, const Site& site, const std::string& text, const std::string& name) {
  const Query query = parse_query(text);
  Query paths = query;
  std::erase_if(paths.conditions, is_on_words);
  const Answer naive = counting(site, paths, {Technique::kNaive});
  std::vector<Savings> shown;
  std::optional<Savings> inferred;
  for (const Schema& schema : site.schemas) {
    const std::optional<Savings> savings = savings_by(schema, site, paths, naive.count);
    if (savings && !schema.inferred) shown.push_back(*savings);
    if (savings && schema.inferred && (!inferred || savings->pruned < inferred->pruned))
      inferred = savings;
  }
  if (inferred) shown.push_back(*inferred);
  if (shown.empty()) shown.push_back({"none", naive.stats.edges, naive.stats.edges});
  const Value ideal = ideal_links(naive.plan.written, site.graph);
  const Value hits = keyword_hits(site, query);
  const size_t rows = counting(site, query).count;
  for (const auto& [schema, pruned, extents] : shown)
    table.add(name, schema, hits, rows, naive.stats.edges, pruned, extents, ideal);
}

ExperimentResult links_result(const Site& site, std::string name, std::string title) {
  return {std::move(name),
          std::move(title),
          fmt::format("It has {} and {}. Links are counted for the path alone; the words then "
                      "filter its pages.",
                      counted(site.graph.page_count(), "URL"),
                      counted(site.graph.link_count(), "link")),
          Table({"query", "schema", "keyword_hits", "with_path", "naive", "pruned", "extents",
                 "ideal"}),
          2,
          {"naive", "pruned", "ideal", "extents"}};
}

}  // namespace

ExperimentResult links_followed(const Site& site, const std::vector<std::string>& queries) {
  ExperimentResult result =
      links_result(site, "links-followed", "Links followed on " + site.crawl.source);
  for (const std::string& query : queries) add_rows(result.table, site, query, query);
  return result;
}

ExperimentResult figure_16(const Site& lab) {
  ExperimentResult result =
      links_result(lab, "fernandez-suciu-16", "Fernández and Suciu, Fig. 16: links followed");
  result.note =
      "Their site is gone. Ours is synthetic, so compare proportions, not counts. " + result.note;
  const auto add = [&](const std::string& path, std::string_view words, const auto&... published) {
    result.table.add(path, "published", published..., Null());
    add_rows(result.table, lab, fmt::format("select p where {}.p in DB, p matches {}", path, words),
             path);
  };
  add("*.Dept.*", R"(("project10" or "project40" or "project70"))", 140, 9, 43'000, 9947, 3848);
  add("*.SysAdminDept.*", R"("security")", 113, 6, 43'000, 617, Null());
  add("*.(Project|People)", R"("security")", 113, 29, 43'000, 16'584, 10'552);
  return result;
}

std::vector<std::string> read_queries(const std::string& path, const Site& site) {
  constexpr size_t kLargestFile = 1'000'000;
  const std::string text = read_text_file(path, kLargestFile);
  std::vector<std::string> queries;
  size_t number = 0;
  for (const std::string_view written : split(text, '\n')) {
    ++number;
    const std::string_view line = trim(written);
    if (line.empty() || line.starts_with('#')) continue;
    try {
      run_query(site, line, {.limit = 0});
      if (std::ranges::all_of(parse_query(line).conditions, is_on_words))
        throw InputError("the query has no path");
    } catch (const InputError& error) {
      throw InputError("{}:{}: {}", path, number, error.what());
    }
    queries.emplace_back(line);
  }
  if (queries.empty()) throw InputError("{} holds no query", path);
  return queries;
}

std::vector<std::string> section_queries(const Site& site) {
  std::vector<std::string> labels = labels_by_size(site.graph);
  labels.resize(std::min<size_t>(labels.size(), 3));
  std::vector<std::string> queries;
  for (const std::string& label : labels) {
    // A section's label holds all the way down the tree, so nothing need follow it there.
    if (site.graph.tree.exists())
      queries.push_back(fmt::format("*.{} via tree", print_name(label)));
    for (const char* via : {" via down", ""})
      queries.push_back(fmt::format("*.{}.*{}", print_name(label), via));
  }
  return queries;
}

}  // namespace sitepath
