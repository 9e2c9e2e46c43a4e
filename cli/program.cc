#include "cli/program.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cassert>
#include <csignal>
#include <memory>
#include <span>

#include "base/error.h"
#include "cli/command_line.h"
#include "cli/commands/commands.h"
#include "cli/help.h"
#include "cli/output/console.h"

namespace sitepath {
namespace {

int fail(ExitStatus status, std::string_view message) {
  try {
    flush_out();
  } catch (const Unfinished&) {
    status = kCouldNotFinish;
  }
  tell_labelled("error", Style::kRed, message);
  return status;
}

struct CommandMaker {
  std::string_view name;
  Command (*make)(Context&);
};

// In the order of the help.
constexpr auto kCommandMakers = std::to_array<CommandMaker>({
    {"audit", audit_command},     {"crawl", crawl_command},
    {"import", import_command},   {"tree", tree_command},
    {"report", report_command},   {"serve", serve_command},
    {"query", query_command},     {"explain", explain_command},
    {"search", search_command},   {"examples", examples_command},
    {"check", check_command},     {"crawls", crawls_command},
    {"diff", diff_command},       {"export", export_command},
    {"labels", labels_command},   {"schema", schema_command},
    {"index", index_command},     {"view", view_command},
    {"rewrite", rewrite_command}, {"compare", compare_command},
    {"worker", worker_command},   {"experiments", experiments_command},
    {"manual", manual_command},   {"completion", completion_command},
});

// Making every command takes as long as a small query, so a line that begins with one gets only
// that one.
std::span<const CommandMaker> makers_for(const std::vector<std::string>& words) {
  const auto* named = std::ranges::find(
      kCommandMakers, words.empty() ? std::string_view() : words[0], &CommandMaker::name);
  if (named == kCommandMakers.end()) return kCommandMakers;
  return {named, 1};
}

Command program_of(std::span<const CommandMaker> makers, Context& context) {
  const auto wants_version = std::make_shared<bool>(false);
  Command program{
      "sitepath",
      "Crawl a web site, and ask questions about its links and words",
      {"audit https://docs.example.org/", "crawl https://docs.example.org/", "tree", "report",
       "query 'select p where *.Guide.p in DB via tree, p matches \"watering\"'", "query --help"},
      context.for_writing({switch_option("--version", "Print the version", *wants_version)})};
  program.run = [&context, wants_version] {
    if (*wants_version) {
      write_out("sitepath " SITEPATH_VERSION "\n");
      return kDone;
    }
    tell(help_text(make_program(context), "sitepath"));
    return kBadInput;
  };
  for (const auto& [name, make] : makers) {
    program.subcommands.push_back(make(context));
    assert(program.subcommands.back().name == name);
  }
  return program;
}

}  // namespace

Command make_program(Context& context) { return program_of(kCommandMakers, context); }

int run_program(const std::vector<std::string>& words) {
  // A closed pipe and a file past its size limit are errors to handle, not reasons to die.
  for (const int signal : {SIGPIPE, SIGXFSZ}) static_cast<void>(std::signal(signal, SIG_IGN));
  try {
    Context context;
    const int status = run_command(program_of(makers_for(words), context), words);
    flush_out();
    return status;
  } catch (const Refuted& error) {
    return fail(kAnswerIsNo, error.what());
  } catch (const InputError& error) {
    return fail(kBadInput, error.what());
  } catch (const Unfinished& error) {
    return fail(kCouldNotFinish, error.what());
  } catch (const std::bad_alloc&) {
    return fail(kCouldNotFinish, "out of memory");
  } catch (const std::exception& error) {
    return fail(kCouldNotFinish, fmt::format("internal fault, please report it: {}", error.what()));
  }
}

}  // namespace sitepath
