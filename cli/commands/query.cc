#include <memory>

#include "base/interrupt.h"
#include "cli/commands/commands.h"
#include "cli/output/answers.h"
#include "cli/output/console.h"
#include "cli/prompt.h"

namespace sitepath {
namespace {

struct QueryArguments {
  std::optional<std::string> query;
  QueryOptions options;
  bool stats = false;
};

void answer_query(const Site& site, const std::string& query, const QueryOptions& options,
                  bool stats, Format format) {
  // Click paths take more memory as text than they did in the answer. Printing has no time limit,
  // since it waits for the reader.
  const Answer answer = within({.bytes = options.memory_bytes}, [&] {
    Answer found = [&] {
      const InterruptScope interruptible;
      return run_query(site, query, options);
    }();
    write_answer(found, options, site.graph, format);
    return found;
  });
  const bool is_watched =
      format == Format::kTable && is_terminal(Stream::kOut) && is_terminal(Stream::kError);
  if (stats || is_watched) tell(describe_run(answer.count, answer.stats));
}

HelpList list_fields() {
  HelpList list{"Fields of a page, as in p.title"};
  for (const Field& field : all_fields())
    list.entries.emplace_back(field.name, fmt::format("{} ({})", field.help, name_of(field.type)));
  return list;
}

}  // namespace

Command query_command(Context& context) {
  const auto given = std::make_shared<QueryArguments>();
  return {
      "query",
      "Answer a query about links and words",
      {"query '*.Guide via tree'",
       "query 'select p, p.title where *.Guide.p in DB via tree, p matches \"watering\"' --paths",
       "query 'select p, q where _.q in p, q.status >= 400' --format csv"},
      context.for_reading(query_options(
          given->options,
          {{"QUERY", "", "A query or a path; without one, a prompt",
            [given](const std::string& text) { given->query = text; }},
           switch_option("--paths", "Show a shortest click path for each row",
                         given->options.with_paths),
           count_option("--limit", "Only the first N rows", given->options.limit, 0),
           switch_option("--count", "Only the number of rows", given->options.count_only),
           switch_option("--stats", "Say how many links were followed, as on a terminal",
                         given->stats)})),
      [&context, given]() -> int {
        const Site site = context.open_site();
        const AnswerQuery answer = [&](const std::string& query, const QueryOptions& options) {
          answer_query(site, query, options, given->stats, context.format);
        };
        if (!given->query) return run_prompt(site, given->options, answer);
        answer(*given->query, given->options);
        return kDone;
      },
      {},
      list_fields};
}

}  // namespace sitepath
