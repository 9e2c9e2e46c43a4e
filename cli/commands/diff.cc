#include <fmt/core.h>

#include <map>

#include "base/ascii.h"
#include "base/error.h"
#include "base/wording.h"
#include "cli/commands/commands.h"
#include "cli/output/console.h"
#include "cli/output/folded_changes.h"
#include "graph/store/format.h"
#include "report/difference.h"

namespace sitepath {
namespace {

struct DiffArguments {
  std::optional<std::string> query;
  size_t from = 0;
  size_t to = 0;
  bool shows_all = false;
  QueryOptions options;
};

int64_t crawl_before(const Database& database, int64_t id) {
  for (const Crawl& crawl : finished_crawls(database)) {
    if (crawl.id < id) return crawl.id;
  }
  throw InputError("{} keeps no crawl before crawl {} to compare it with; crawl again first",
                   database.path(), id);
}

int diff(const Context& context, const DiffArguments& given) {
  const std::shared_ptr<const Database> database = open_for_reading(context.db_path());
  const Site after =
      load_site(database, given.to == 0 ? std::nullopt : std::optional<int64_t>(given.to));
  const Site before =
      load_site(database, given.from == 0 ? crawl_before(*database, after.crawl.id) : given.from);
  const Table changes = given.query ? answer_difference(before, after, *given.query, given.options)
                                    : site_difference(before, after);
  if (!given.query && !after.graph.imported && !were_read_alike(before, after))
    warn(
        "words and noindex were not compared, since the two crawls read their pages by different "
        "rules");
  const bool folds = !given.query && !given.shows_all && context.format == Format::kTable &&
                     is_terminal(Stream::kOut);
  const Table folded = folds ? folded_changes(changes, before.graph, after.graph) : Table();
  write_table(folds ? folded : changes, context.format,
              {{"from", before.crawl.id}, {"to", after.crawl.id}});
  if (context.format != Format::kTable) return kDone;
  std::map<std::string, size_t> counts;
  for (size_t row = 0; row < changes.size(); ++row) ++counts[to_text(changes[row][0])];
  std::vector<std::string> parts;
  parts.reserve(counts.size());
  for (const auto& [change, count] : counts) parts.push_back(with_commas(count) + " " + change);
  tell(fmt::format("From crawl {} to crawl {}: {}.", before.crawl.id, after.crawl.id,
                   parts.empty() ? "no change" : join(parts, ", ")));
  if (folds && folded.size() < changes.size())
    hint("changes that are alike are folded, and copies left out; --all shows each");
  return kDone;
}

}  // namespace

Command diff_command(Context& context) {
  const auto given = std::make_shared<DiffArguments>();
  const auto set_query = [given](const std::string& text) { given->query = text; };
  return {
      "diff",
      "What changed between two kept crawls, or in a query's answer",
      {"diff", "diff '*.Guide via tree' --from 2 --to 3"},
      context.for_writing(query_options(
          given->options,
          {{"QUERY", "", "Compare this query's rows, not the graphs", set_query},
           {"--query", "QUERY", "The same as QUERY", set_query},
           count_option("--from", "The older crawl (the one before --to)", given->from),
           count_option("--to", "The newer crawl (the newest)", given->to),
           switch_option("--all", "On a terminal too, a row for every change", given->shows_all)})),
      [&context, given] { return diff(context, *given); }};
}

}  // namespace sitepath
