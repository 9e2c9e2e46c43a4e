#include "cli/program.h"

#include <fmt/core.h>

#include <csignal>
#include <memory>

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

}  // namespace

Command make_program(Context& context) {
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
  for (const auto make :
       {audit_command,  crawl_command,       import_command,  tree_command,      report_command,
        serve_command,  query_command,       explain_command, search_command,    examples_command,
        check_command,  crawls_command,      diff_command,    export_command,    labels_command,
        schema_command, index_command,       view_command,    rewrite_command,   compare_command,
        worker_command, experiments_command, manual_command,  completion_command})
    program.subcommands.push_back(make(context));
  return program;
}

int run_program(const std::vector<std::string>& words) {
  // A closed pipe and a file past its size limit are errors to handle, not reasons to die.
  for (const int signal : {SIGPIPE, SIGXFSZ}) static_cast<void>(std::signal(signal, SIG_IGN));
  try {
    Context context;
    const int status = run_command(make_program(context), words);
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
