#include <fmt/core.h>

#include "base/ascii.h"
#include "cli/commands/commands.h"
#include "cli/output/console.h"
#include "cli/program.h"

namespace sitepath {
namespace {

// With nothing to offer, the shell completes the names of files.
constexpr std::string_view kScript = R"(_sitepath() {{
  local typed=${{COMP_WORDS[COMP_CWORD]}} command=sitepath word offers=
  for word in "${{COMP_WORDS[@]:1:COMP_CWORD-1}}"; do
    case "$command $word" in {}) command="$command $word" ;; esac
  done
  case "$command:${{COMP_WORDS[COMP_CWORD-1]}} $typed" in
{}  esac
  COMPREPLY=($(compgen -W "$offers" -- "$typed"))
}}
complete -o default -F _sitepath sitepath
)";

void collect(const Command& command, const std::string& path, std::vector<std::string>& paths,
             std::string& cases) {
  paths.push_back("'" + path + "'");
  std::vector<std::string> names;
  for (const Command& subcommand : command.subcommands) {
    names.push_back(subcommand.name);
    collect(subcommand, path + " " + subcommand.name, paths, cases);
  }
  std::vector<std::string> flags{"--help"};
  for (const Option& option : command.options) {
    if (option.is_argument()) continue;
    flags.push_back(option.name);
    if (!option.is_switch())
      cases += fmt::format("    '{}:{} '*) offers='{}' ;;\n", path, option.name,
                           join(option.choices, " "));
  }
  cases += fmt::format("    '{0}:'*' -'*) offers='{1}' ;;\n    '{0}:'*) offers='{2}' ;;\n", path,
                       join(flags, " "), join(names, " "));
}

}  // namespace

Command completion_command(Context& context) {
  return {"completion",
          "Print the completion script for bash",
          {"completion > sitepath.bash"},
          {},
          [&context] {
            std::vector<std::string> paths;
            std::string cases;
            collect(make_program(context), "sitepath", paths, cases);
            write_out(fmt::format(kScript, join(paths, " | "), cases));
            return kDone;
          }};
}

}  // namespace sitepath
