#include <fmt/core.h>

#include <memory>

#include "base/ascii.h"
#include "base/unicode.h"
#include "cli/commands/commands.h"
#include "cli/output/console.h"
#include "report/tree_rows.h"

namespace sitepath {
namespace {

struct SearchArguments {
  std::vector<std::string> words;
  std::string under;
  size_t limit = 20;
};

// Snippets hold no line break, so one can mark where a found word begins and ends.
std::string highlighted(const std::string& snippet) {
  std::string line;
  bool inside = false;
  for (const std::string_view piece : split(snippet, '\n')) {
    line += inside ? styled(printable(piece), Style::kYellow) : printable(piece);
    inside = !inside;
  }
  return line;
}

int search(const Context& context, const SearchArguments& given) {
  const Site site = context.open_site();
  const WordIndex index = site.words();
  const std::vector<std::string> phrases = search_phrases(join(given.words, " "));
  std::vector<SearchHit> hits = index.search(phrases);
  keep_hits_under(site.graph, given.under, hits);
  const size_t total = hits.size();
  hits.resize(std::min(total, given.limit));
  if (context.format == Format::kTable) {
    for (const auto [page, score] : hits) {
      write_out(fmt::format("{}\n  {}\n  {}\n\n",
                            styled(printable(site.graph.titles[page]), Style::kBold),
                            styled(site.graph.urls[page], Style::kGreen),
                            highlighted(index.snippet(page, phrases, "\n"))));
    }
    if (total == 0) tell("No page has all of these words.");
  } else {
    Table table({"url", "title", "score", "snippet"});
    for (const auto [page, score] : hits)
      table.add(site.graph.urls[page], site.graph.titles[page], score,
                index.snippet(page, phrases, ""));
    write_table(table, context.format, {{"total", total}});
  }
  if (total > hits.size() && context.format == Format::kTable)
    hint(fmt::format("these are the best {} of {} pages; --limit shows more", hits.size(), total));
  return kDone;
}

}  // namespace

Command search_command(Context& context) {
  const auto given = std::make_shared<SearchArguments>();
  Option words = arguments(
      "WORDS", "Words that must all occur; \"a phrase\" in double quotes; prefix*", given->words);
  words.required = true;
  return {
      "search",
      "Find pages by their words, best first, with snippets",
      {"search watering 'tomato*'", "search watering --under /guide/"},
      context.for_reading(
          {words, text_option("--under", "URL", "Only this page and those under it", given->under),
           count_option("--limit", "Only the best N pages (20)", given->limit, 0)}),
      [&context, given] { return search(context, *given); }};
}

}  // namespace sitepath
