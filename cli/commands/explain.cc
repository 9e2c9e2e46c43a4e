#include <memory>

#include "base/interrupt.h"
#include "cli/commands/commands.h"
#include "cli/output/answers.h"
#include "cli/output/console.h"

namespace sitepath {
namespace {

struct ExplainArguments {
  std::string query;
  QueryOptions options;
  bool analyze = false;
};

int explain_query(const Context& context, const ExplainArguments& given) {
  const Site site = context.open_site();
  const InterruptScope interruptible;
  const Explanation explanation = within(given.options.bounds(), [&] {
    return given.analyze ? analyze(site, given.query, given.options)
                         : explain(site, given.query, given.options.plan);
  });
  if (context.format == Format::kTable) {
    write_out(explanation_text(explanation));
  } else {
    write_table(candidates_table(explanation), context.format, explanation_members(explanation));
  }
  return kDone;
}

}  // namespace

Command explain_command(Context& context) {
  const auto given = std::make_shared<ExplainArguments>();
  return {"explain",
          "Show the pruned query, the plans considered, their costs and the choice",
          {"explain '*.Guide via tree'"},
          context.for_reading(query_options(
              given->options,
              {argument("QUERY", "A query or a path", given->query),
               switch_option("--analyze", "Also run it, and say what happened", given->analyze),
               switch_option("--solutions", "List every minimal state-extent rewriting",
                             given->options.plan.lists_solutions)})),
          [&context, given] { return explain_query(context, *given); }};
}

}  // namespace sitepath
