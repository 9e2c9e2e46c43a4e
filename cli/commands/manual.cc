#include <array>

#include "cli/commands/commands.h"
#include "cli/help.h"
#include "cli/output/console.h"
#include "cli/program.h"

namespace sitepath {
namespace {

constexpr std::string_view kOpening = R"(.SH NAME
sitepath \- crawl a web site, and ask questions about its links and words
.SH SYNOPSIS
.B sitepath
.I COMMAND
.RI [ OPTIONS ]
.SH DESCRIPTION
sitepath crawls a site into a labeled link graph in one SQLite file.
It answers queries that combine paths of links with words, and reports on what is broken.
Results go to standard output; progress, hints and errors go to standard error.
.SH COMMANDS
)";

constexpr std::string_view kClosing = R"(.SH EXIT STATUS
.IP 0
Done, also with an empty answer or when crawl or report finds broken links.
.IP 1
The answer is no: the audit found an error, a check failed, or the graph does not conform.
.IP 2
Bad input: usage, query, configuration or file.
.IP 3
Could not finish: site down, disk full, file locked or budget spent.
.SH ENVIRONMENT
.IP NO_COLOR
If set, nothing is printed in colour.
.IP XDG_STATE_HOME
The prompt keeps its history in sitepath/history under this folder (~/.local/state).
.SH SEE ALSO
The query language and the rest of the manual are in share/doc/sitepath/docs, beside this page's share/man.
)";

std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char c : text) {
    const size_t special = std::string_view("\\-'^~`").find(c);
    constexpr std::array kEscapes{"\\e", "\\-", "\\(aq", "\\(ha", "\\(ti", "\\(ga"};
    escaped += special == std::string_view::npos ? std::string(1, c) : kEscapes[special];
  }
  return escaped + "\n";
}

std::string section(const Command& command, const std::string& path) {
  std::string text = ".SS\n" + roff(usage_of(command, path)) + roff(command.summary + ".");
  for (const Option& option : command.options)
    text += ".TP\n.B " + roff(option.term()) + roff(option.meaning());
  if (command.reference != nullptr) {
    const HelpList reference = command.reference();
    text += ".PP\n" + roff(reference.title + ":");
    for (const auto& [term, meaning] : reference.entries)
      text += ".TP\n.B " + roff(term) + roff(meaning);
  }
  text += ".PP\n.EX\n";
  for (const std::string& example : command.examples) text += roff("sitepath " + example);
  text += ".EE\n";
  for (const Command& subcommand : command.subcommands)
    text += section(subcommand, path + " " + subcommand.name);
  return text;
}

}  // namespace

Command manual_command(Context& context) {
  return {"manual", "Print the manual page", {"manual > sitepath.1"}, {}, [&context] {
            write_out(".TH SITEPATH 1 \"\" \"sitepath " SITEPATH_VERSION "\"\n");
            write_out(kOpening);
            for (const Command& command : make_program(context).subcommands)
              write_out(section(command, "sitepath " + command.name));
            write_out(kClosing);
            return kDone;
          }};
}

}  // namespace sitepath
