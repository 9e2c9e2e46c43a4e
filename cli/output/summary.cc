#include "cli/output/summary.h"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "base/ascii.h"
#include "base/sorted.h"
#include "base/wording.h"
#include "cli/output/console.h"
#include "graph/store/format.h"
#include "site/examples.h"

namespace sitepath {
namespace {

// Each address is counted once, except that a broken one outside the site also counts as external.
struct Counts {
  size_t real = 0;
  size_t copies = 0;
  size_t broken = 0;    // Also external ones, where they were checked.
  size_t files = 0;     // The site's own that are no pages, such as a PDF.
  size_t skipped = 0;   // The site's own that were not asked for.
  size_t external = 0;  // With the broken ones.
};

Counts count_pages(const CrawlResult& result) {
  const Graph& graph = result.derivation.site.graph;
  Counts counts{.skipped = result.folded_addresses};
  for (const PageId page : Ids<PageId>(graph.page_count())) {
    const PageFacts& facts = graph.facts[page];
    counts.external += facts.internal ? 0 : 1;
    if (facts.status >= 400 || (!graph.imported && graph.standings[page].has_failed)) {
      ++counts.broken;
    } else if (graph.is_real(page)) {
      ++counts.real;
    } else if (graph.original_of(page) != page) {
      ++counts.copies;
    } else if (facts.internal) {
      ++(facts.status == 0 ? counts.skipped : counts.files);
    }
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
  std::vector<std::string> savings;
  if (result.progress.unchanged > 0)
    savings.push_back(with_commas(result.progress.unchanged) + " unchanged");
  if (result.progress.resumed > 0)
    savings.push_back(with_commas(result.progress.resumed) + " resumed");
  if (result.progress.recalled > 0)
    savings.push_back(counted(result.progress.recalled, "answer") + " of other hosts kept");
  std::vector<std::string> others{counted(counts.copies, "copy", "copies") + " of a page",
                                  counted(counts.broken, "broken address", "broken addresses"),
                                  with_commas(counts.skipped) + " skipped"};
  if (counts.files > 0) others.push_back(counted(counts.files, "other file"));
  if (result.assets > 0) others.push_back(counted(result.assets, "asset"));
  if (counts.external > 0) others.push_back(with_commas(counts.external) + " outside the site");
  return fmt::format("Crawled {} and {} into {} in {:.1f} s{}.\nBeside them: {}.",
                     counted(counts.real, "real page"), counted(graph.link_count(), "link"), db,
                     seconds, savings.empty() ? "" : " (" + join(savings, ", ") + ")",
                     join(others, ", "));
}

std::string tree_summary(const Tree& tree) {
  if (!tree.exists()) return "";
  int32_t deepest = 0;
  for (const Branch& branch : tree.branches.all()) deepest = std::max(deepest, branch.level);
  const auto guesses =
      static_cast<size_t>(std::ranges::count(tree.evidence.all(), Evidence::kClicks));
  return fmt::format(
      "  tree     {} deep{}; 'sitepath tree' shows it\n", counted(deepest, "level"),
      guesses == 0 ? "" : fmt::format(", with {} guessed from clicks", counted(guesses, "parent")));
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
  return fmt::format("{}  labels   {}\n  schemas  {}\n  indexes  {}", tree_summary(site.graph.tree),
                     listed(labels), listed(schemas), listed(indexes));
}

// What was cut short by a limit must be seen even in a quiet run.
std::vector<std::string> warnings_of(const CrawlResult& result) {
  constexpr size_t kMostTrapWarnings = 5;
  std::vector<std::string> warnings = result.warnings;
  size_t traps = 0;
  for (const CoverageGap& gap : result.derivation.site.graph.gaps) {
    // The other gaps are what the job or the site asked for, or are counted below.
    const bool is_surprise =
        contains(std::array{CoverageGap::kScripts, CoverageGap::kRendering, CoverageGap::kSitemap,
                            CoverageGap::kForeignSitemap, CoverageGap::kScope, CoverageGap::kSource,
                            CoverageGap::kOldReader, CoverageGap::kSignIn},
                 gap.kind);
    if (is_surprise || (gap.kind == CoverageGap::kTrap && ++traps <= kMostTrapWarnings))
      warnings.push_back(gap.detail);
  }
  if (traps > kMostTrapWarnings)
    warnings.push_back(fmt::format(
        "{} more families of addresses were cut short; 'sitepath report gaps' lists them",
        traps - kMostTrapWarnings));
  for (const auto& [kind, outcome] : {std::pair(FetchProblem::kError, "could not be fetched"),
                                      {FetchProblem::kLimit, "went past a limit"},
                                      {FetchProblem::kUnsettled, "did not settle in the browser"},
                                      {FetchProblem::kTrap, "looked like a trap"},
                                      {FetchProblem::kPrivate, "led to a private address"},
                                      {FetchProblem::kRedirectLoop, "redirected in a loop"}}) {
    const auto found = result.problems.find(kind);
    if (found == result.problems.end()) continue;
    // The addresses of the families above have been spoken of.
    const size_t count =
        found->second -
        (found->first == FetchProblem::kTrap ? std::min(found->second, result.held_addresses) : 0);
    if (count > 0)
      warnings.push_back(fmt::format("{} {}; 'sitepath report skipped' lists them",
                                     counted(count, "URL"), outcome));
  }
  return warnings;
}

void write_machine_summary(const CrawlResult& result, const Counts& counts, double seconds,
                           Format format) {
  const Site& site = result.derivation.site;
  const CrawlProgress& progress = result.progress;
  Table table({"crawl", "pages", "html_pages", "links", "external", "broken", "fetched", "failed",
               "unchanged", "resumed", "bytes", "seconds", "real_pages", "copies",
               "skipped_addresses", "assets", "read_as_stream", "read_by_gumbo"});
  table.add(site.crawl.id, site.graph.page_count(), site.graph.parsed_count,
            site.graph.link_count(), counts.external, counts.broken, progress.fetched,
            progress.failed, progress.unchanged, progress.resumed, progress.bytes,
            std::round(seconds * 1000) / 1000, counts.real, counts.copies, counts.skipped,
            result.assets, progress.read_as_stream, progress.read_by_gumbo);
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
  members.emplace_back("gaps", Json::array(site.graph.gaps, [](const CoverageGap& gap) {
                         return Json::object({{"kind", gap.kind}, {"detail", gap.detail}});
                       }));
  write_json(Json::object(members));
}

}  // namespace

void write_summary(const CrawlResult& result, const std::string& db, double seconds, Format format,
                   bool quiet) {
  const Site& site = result.derivation.site;
  const Counts counts = count_pages(result);
  show_progress("");
  if (!quiet) {
    for (const std::string& note : result.notes) tell(note);
  }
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
  // The suggestion depends on the words of the pages, which only the stored site has.
  const Example example = example_queries(load_site(open_for_reading(db)))[0];
  tell(fmt::format("Try: sitepath query {}{}", shell_quoted(example.query),
                   db == "site.db" ? "" : " --db " + shell_quoted(db)));
}

void write_brief_summary(const CrawlResult& result, const std::string& db, double seconds,
                         bool quiet) {
  show_progress("");
  for (const std::string& warning : result.warnings) warn(warning);
  warn_of_unbuilt(result.derivation);
  if (quiet) return;
  for (const std::string& note : result.notes) tell(note);
  tell(headline(result, count_pages(result), db, seconds) + "\n");
}

}  // namespace sitepath
