#include "cli/prompt.h"

#include <fmt/core.h>

#include <iostream>

#include "base/ascii.h"
#include "base/error.h"
#include "base/interrupt.h"
#include "base/unicode.h"
#include "base/wording.h"
#include "cli/command.h"
#include "cli/line_editor.h"
#include "cli/output/answers.h"
#include "cli/output/console.h"
#include "query/printer.h"
#include "site/examples.h"

namespace sitepath {
namespace {

constexpr std::string_view kHelp =
    R"(Type a path or a query. Tab completes labels, and the arrows recall earlier lines.
  .examples       queries made of this site's labels
  .labels         the labels, largest first
  .explain QUERY  how a query would be answered
  .paths          show click paths, or stop showing them
  .quit           leave; so does Ctrl-D
)";

std::vector<std::string> known_words(const Graph& graph) {
  std::vector<std::string> words;
  for (const std::string& name : graph.alphabet.usable_names()) words.push_back(print_name(name));
  for (const std::string_view word : tokens("select where via matches not like DB page text tree "
                                            "under count order by asc desc limit"))
    words.emplace_back(word);
  for (const Field& field : all_fields()) words.emplace_back(field.name);
  return words;
}

// False if the line asks to leave.
bool obey(std::string_view line, const Site& site, QueryOptions& options,
          const AnswerQuery& answer) {
  const std::string_view word = line.substr(0, line.find(' '));
  if (word == ".quit" || word == ".exit") return false;
  if (word == ".help") {
    write_out(kHelp);
  } else if (word == ".examples") {
    for (const auto& [title, query] : example_queries(site))
      write_out(styled("# " + printable(title), Style::kDim) + "\n" + printable(query) + "\n");
  } else if (word == ".labels") {
    write_out(printable(join(labels_by_size(site.graph), " ")) + "\n");
  } else if (word == ".explain") {
    const InterruptScope interruptible;
    write_out(explanation_text(within(options.bounds(), [&] {
      return explain(site, trim(line.substr(word.size())), options.plan);
    })));
  } else if (word == ".paths") {
    options.with_paths = !options.with_paths;
    tell(options.with_paths ? "Click paths are on." : "Click paths are off.");
  } else if (word.starts_with('.')) {
    throw InputError("the prompt has no command '{}'; .help lists them", word);
  } else if (!line.empty() && !line.starts_with('#')) {
    answer(std::string(line), options);
  }
  return true;
}

}  // namespace

int run_prompt(const Site& site, QueryOptions options, const AnswerQuery& answer) {
  std::optional<LineEditor> editor;
  if (is_terminal(Stream::kIn) && is_terminal(Stream::kOut)) {
    editor.emplace(known_words(site.graph));
    tell(fmt::format("{}: {}. Try .examples or .help.", site.crawl.source,
                     counted(site.graph.page_count(), "URL")));
  }
  int status = kDone;
  std::string line;
  while (editor ? editor->read("sitepath> ", line)
                : static_cast<bool>(std::getline(std::cin, line))) {
    try {
      if (!obey(trim(line), site, options, answer)) break;
    } catch (const InputError& error) {
      tell_labelled("error", Style::kRed, error.what());
      status = kBadInput;
    } catch (const Unfinished& error) {
      tell_labelled("error", Style::kRed, error.what());
      status = kCouldNotFinish;
    }
    flush_out();
    if (is_out_closed()) break;
  }
  return editor ? kDone : status;
}

}  // namespace sitepath
