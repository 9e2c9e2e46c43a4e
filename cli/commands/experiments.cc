#include "experiments/experiments.h"

#include <filesystem>

#include "base/error.h"
#include "base/file.h"
#include "base/sorted.h"
#include "base/unicode.h"
#include "cli/commands/commands.h"
#include "cli/output/console.h"

namespace sitepath {
namespace {

constexpr const char* kFernandezSuciu = "fernandez-suciu";
constexpr const char* kMiloSuciu = "milo-suciu";
constexpr const char* kParkChung = "park-chung";

struct ExperimentsArguments {
  std::vector<std::string> papers;
  std::string queries;
  std::string output;

  bool wants(const char* paper) const { return papers.empty() || contains(papers, paper); }
};

std::vector<ExperimentResult> on_own_site(const Context& context,
                                          const ExperimentsArguments& given) {
  if (contains(given.papers, kParkChung))
    throw InputError("{} has its own schemas, and takes no --db", kParkChung);
  const Site site = context.open_site();
  std::vector<ExperimentResult> results;
  if (given.wants(kFernandezSuciu))
    results.push_back(links_followed(
        site, given.queries.empty() ? section_queries(site) : read_queries(given.queries, site)));
  if (given.wants(kMiloSuciu)) results.push_back(index_sizes(site));
  return results;
}

std::vector<ExperimentResult> as_published(const ExperimentsArguments& given) {
  std::vector<ExperimentResult> results;
  if (given.wants(kFernandezSuciu) || given.wants(kMiloSuciu)) {
    show_progress("Writing and crawling the synthetic site");
    const TemporaryFolder temporary;
    const Site lab = crawl_lab_site(given.output.empty() ? temporary.path() : given.output);
    show_progress("Measuring plans and indexes");
    if (given.wants(kFernandezSuciu)) results.push_back(figure_16(lab));
    if (given.wants(kMiloSuciu)) results.push_back(table_1(lab));
  }
  show_progress("Pruning");
  if (given.wants(kFernandezSuciu)) results.push_back(pruning_of_areas({1, 2, 3, 4, 5}));
  for (const auto measure : {figure_7, figure_8, table_4}) {
    if (given.wants(kParkChung)) results.push_back(measure());
  }
  show_progress("");
  return results;
}

void save(const ExperimentResult& result, const std::string& folder) {
  std::string csv;
  write_table(result.table, Format::kCsv, {}, {[&](std::string_view text) { csv += text; }});
  write_file(folder + "/" + result.name + ".csv", csv);
  if (!result.charted.empty()) write_file(folder + "/" + result.name + ".svg", bar_chart(result));
}

int run_experiments(const Context& context, const ExperimentsArguments& given) {
  std::error_code error;
  if (!given.output.empty() && !std::filesystem::create_directories(given.output, error) && error)
    throw InputError("cannot make the folder {}: {}", given.output, error.message());
  const std::vector<ExperimentResult> results =
      context.db || !given.queries.empty() ? on_own_site(context, given) : as_published(given);
  for (const ExperimentResult& result : results) {
    if (!given.output.empty()) save(result, given.output);
    if (context.format == Format::kJson) continue;
    if (&result != results.data() && context.format != Format::kJsonLines) write_out("\n");
    if (context.format == Format::kTable)
      write_out(styled(printable(result.title), Style::kBold) + "\n" + result.note + "\n\n");
    write_table(result.table, context.format);
  }
  const auto as_json = [](const ExperimentResult& result) {
    return Json::table(result.table,
                       {{"name", result.name}, {"title", result.title}, {"note", result.note}});
  };
  if (context.format == Format::kJson)
    write_json(Json::object({{"tables", Json::array(results, as_json)}}));
  return kDone;
}

}  // namespace

Command experiments_command(Context& context) {
  const auto given = std::make_shared<ExperimentsArguments>();
  Option papers = arguments("PAPER", "Only these", given->papers);
  papers.choices = {kFernandezSuciu, kMiloSuciu, kParkChung};
  return {"experiments",
          "The papers' tables beside our own measurements; with --db, the same on your site",
          {"experiments --output results", "experiments fernandez-suciu --db site.db"},
          context.for_reading(
              {papers,
               text_option("--queries", "FILE", "For --db: a query on each line", given->queries),
               text_option("--output", "FOLDER",
                           "Also write CSV, SVG charts and the synthetic site", given->output)}),
          [&context, given] { return run_experiments(context, *given); }};
}

}  // namespace sitepath
