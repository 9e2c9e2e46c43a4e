#include "cli/output/summary.h"

#include <fmt/core.h>

#include <cmath>

#include "base/ascii.h"
#include "base/wording.h"
#include "cli/output/console.h"
#include "site/examples.h"

namespace sitepath {
namespace {

struct Counts {
  size_t external = 0;
  size_t broken = 0;
};

Counts count_pages(const Graph& graph) {
  Counts counts;
  for (const PageFacts& facts : graph.facts.all()) {
    counts.external += facts.internal ? 0 : 1;
    counts.broken += facts.status >= 400 ? 1 : 0;
  }
  return counts;
}

std::string headline(const CrawlResult& result, const Counts& counts, const std::string& db,
                     double seconds) {
  const Graph& graph = result.derivation.site.graph;
  if (graph.imported)
    return fmt::format("Imported {} and {} into {} in {:.1f} s.",
                       counted(graph.page_count(), "node"), counted(graph.link_count(), "link"), db,
                       seconds);
  std::vector<std::string> details;
  const auto add = [&](size_t count, std::string_view what) {
    if (count > 0) details.push_back(fmt::format("{} {}", with_commas(count), what));
  };
  add(counts.broken, "broken");
  add(counts.external, "external");
  add(result.progress.unchanged, "unchanged");
  add(result.progress.resumed, "resumed");
  return fmt::format("Crawled {} and {} into {} in {:.1f} s{}.",
                     counted(graph.parsed_count, "page"), counted(graph.link_count(), "link"), db,
                     seconds, details.empty() ? "" : " (" + join(details, ", ") + ")");
}

std::string structures(const Site& site) {
  constexpr size_t kShownLabels = 6;
  std::vector<std::string> labels = labels_by_size(site.graph);
  const size_t label_count = labels.size();
  if (label_count > kShownLabels) {
    labels.resize(kShownLabels);
    labels.back() += fmt::format(" and {} more", label_count - kShownLabels);
  }
  std::vector<std::string> schemas;
  std::vector<std::string> indexes;
  for (const Schema& schema : site.schemas)
    schemas.push_back(fmt::format("{} ({})", schema.name, counted(schema.size(), "state")));
  for (const Index& index : site.indexes)
    indexes.push_back(fmt::format("{} ({})", index.name, counted(index.size().nodes, "node")));
  const auto listed = [](const std::vector<std::string>& items) {
    return items.empty() ? "none" : join(items, ", ");
  };
  return fmt::format("  labels   {}\n  schemas  {}\n  indexes  {}", listed(labels), listed(schemas),
                     listed(indexes));
}

// What was cut short by a limit must be seen even in a quiet run.
std::vector<std::string> warnings_of(const CrawlResult& result) {
  std::vector<std::string> warnings = result.warnings;
  for (const auto& [kind, outcome] : {std::pair(Problem::kError, "could not be fetched"),
                                      {Problem::kLimit, "went past a limit"},
                                      {Problem::kTrap, "looked like a trap"},
                                      {Problem::kPrivate, "led to a private address"},
                                      {Problem::kRedirectLoop, "redirected in a loop"}}) {
    const auto found = result.problems.find(kind);
    if (found != result.problems.end())
      warnings.push_back(fmt::format("{} {}; 'sitepath report skipped' lists them",
                                     counted(found->second, "URL"), outcome));
  }
  return warnings;
}

void write_machine_summary(const CrawlResult& result, const Counts& counts, double seconds,
                           Format format) {
  const Site& site = result.derivation.site;
  const CrawlProgress& progress = result.progress;
  Table table({"crawl", "pages", "html_pages", "links", "external", "broken", "fetched", "failed",
               "unchanged", "resumed", "bytes", "seconds"});
  table.add(site.crawl.id, site.graph.page_count(), site.graph.parsed_count,
            site.graph.link_count(), counts.external, counts.broken, progress.fetched,
            progress.failed, progress.unchanged, progress.resumed, progress.bytes,
            std::round(seconds * 1000) / 1000);
  if (format != Format::kJson) return write_table(table, format);
  Json::Members members;
  for (size_t column = 0; column < table.columns().size(); ++column)
    members.emplace_back(table.columns()[column], table[0][column]);
  Json::Members problems;
  for (const auto& [kind, count] : result.problems) problems.emplace_back(kind, count);
  members.emplace_back("problems", Json::object(problems));
  members.emplace_back("warnings", warnings_of(result));
  members.emplace_back(
      "skipped", Json::array(result.derivation.unbuilt, [](const Unbuilt& each) {
        return Json::object(
            {{"kind", name_of(each.kind)}, {"name", each.name}, {"reason", each.problem}});
      }));
  write_json(Json::object(members));
}

}  // namespace

void write_summary(const CrawlResult& result, const std::string& db, double seconds, Format format,
                   bool quiet) {
  const Site& site = result.derivation.site;
  const Counts counts = count_pages(site.graph);
  show_progress("");
  for (const std::string& warning : warnings_of(result)) warn(warning);
  warn_of_unbuilt(result.derivation);
  if (format != Format::kTable) return write_machine_summary(result, counts, seconds, format);
  if (quiet) return;
  tell(headline(result, counts, db, seconds));
  if (is_terminal(Stream::kError)) tell(structures(site));
  for (const Unbuilt& unbuilt : result.derivation.unbuilt) {
    if (unbuilt.is_expected)
      tell(fmt::format("  skipped  the {} '{}': {}", name_of(unbuilt.kind), unbuilt.name,
                       unbuilt.problem));
  }
  tell(fmt::format("Try: sitepath query {}{}", shell_quoted(example_queries(site)[0].query),
                   db == "site.db" ? "" : " --db " + shell_quoted(db)));
}

}  // namespace sitepath
