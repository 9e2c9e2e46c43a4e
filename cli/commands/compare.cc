#include <fmt/core.h>

#include <memory>

#include "base/ascii.h"
#include "base/file.h"
#include "base/unicode.h"
#include "cli/commands/commands.h"
#include "cli/output/console.h"
#include "optimizer/containment/comparison.h"
#include "pipeline/schema_file.h"

namespace sitepath {
namespace {

struct CompareArguments {
  ComparisonRequest request;
  std::string schema;
  std::string file;
};

std::string inclusion_text(std::string_view heading, const Inclusion& inclusion) {
  if (!inclusion.holds)
    return fmt::format("{}: unknown: {}\n", heading, printable(inclusion.reason));
  if (!inclusion.counterexample) return fmt::format("{}: yes, by {}\n", heading, inclusion.reason);
  return printable(
      fmt::format("{}: no; on this graph it alone has the row ({})\n{}", heading,
                  join(inclusion.counterexample->row, ", "), inclusion.counterexample->edge_list),
      "\t\n");
}

void write_comparison(const Comparison& comparison, Format format) {
  Table table({"direction", "contained", "reason"});
  Json::Members members;
  Json::Members reasons;
  Json::Members counterexamples;
  for (const auto& [name, inclusion] : {std::pair("left_in_right", &comparison.left_in_right),
                                        {"right_in_left", &comparison.right_in_left}}) {
    table.add(name, inclusion->holds, inclusion->reason);
    members.emplace_back(name, inclusion->holds);
    reasons.emplace_back(name, inclusion->reason);
    if (const auto& found = inclusion->counterexample)
      counterexamples.emplace_back(
          name, Json::object({{"edges", found->edge_list}, {"row", found->row}}));
  }
  members.insert(members.end(), {{"reasons", Json::object(reasons)},
                                 {"counterexamples", Json::object(counterexamples)}});
  write_record(inclusion_text("Left in right", comparison.left_in_right) +
                   inclusion_text("Right in left", comparison.right_in_left),
               Json::object(members), table, format);
}

int compare(const Context& context, CompareArguments given) {
  const bool schema_is_file = given.schema.ends_with(".toml");
  const bool uses_site = context.db || (!given.schema.empty() && !schema_is_file);
  const std::optional<Site> site = uses_site ? std::optional(context.open_site()) : std::nullopt;
  if (site) given.request.graph = &site->graph;
  if (schema_is_file)
    given.request.written_schema =
        parse_schema_file(*schema_definition(given.schema, "").written, given.schema);
  if (!schema_is_file && !given.schema.empty()) given.request.schema = &site->schema(given.schema);

  const Comparison comparison = compare_queries(given.request);
  write_comparison(comparison, context.format);
  if (!site && (given.request.left + given.request.right).find("via tree") != std::string::npos)
    warn(
        "without --db, 'tree' is taken for a label of links; give --db to compare paths on the "
        "tree");
  const std::optional<Counterexample>& found = comparison.left_in_right.counterexample
                                                   ? comparison.left_in_right.counterexample
                                                   : comparison.right_in_left.counterexample;
  if (found && !given.file.empty()) write_file(given.file, found->edge_list);
  return comparison.left_in_right.holds && comparison.right_in_left.holds ? kDone : kCouldNotFinish;
}

}  // namespace

Command compare_command(Context& context) {
  const auto given = std::make_shared<CompareArguments>();
  return {"compare",
          "Decide whether each query's rows are always among the other's",
          {"compare 'a.b+' 'a.*'", "compare 'Plants.*.Guide via down' '!_' --schema down"},
          context.for_reading(
              {argument("LEFT", "A query or a path", given->request.left),
               argument("RIGHT", "Another", given->request.right),
               text_option("--schema", "NAME",
                           "Compare single paths over the graphs that conform to a stored schema "
                           "or a .toml file",
                           given->schema),
               text_option("--counterexample", "FILE",
                           "Write the first counterexample here, for 'import'", given->file),
               count_option("--budget", "The most steps of work for each direction (10M)",
                            given->request.budget)}),
          [&context, given] { return compare(context, *given); }};
}

}  // namespace sitepath
