// The only file that sees CLI11.
#include "cli/command_line.h"

#include <CLI/CLI.hpp>
#include <algorithm>

#include "base/ascii.h"
#include "base/error.h"
#include "base/sorted.h"
#include "base/wording.h"
#include "cli/help.h"
#include "cli/output/console.h"

namespace sitepath {
namespace {

// CLI11 splits a value written "[a,b]", which would tear a path that is one bracketed test.
constexpr char kShield = '\x01';

std::string shielded(const std::string& word) {
  return word.ends_with(']') || word.empty() ? word + kShield : word;
}
std::string unshielded(const std::string& word) {
  return word.ends_with(kShield) ? word.substr(0, word.size() - 1) : word;
}

// Declaring every command would take longer than a query does, so only those that some word names
// are.
void declare(const Command& command, const std::vector<std::string>& words, CLI::App& app) {
  app.allow_extras();
  for (const Option& option : command.options) {
    CLI::Option* declared =
        option.is_switch() ? app.add_flag(option.name) : app.add_option(option.name);
    if (option.is_argument() && option.repeats)
      declared->expected(0, CLI::detail::expected_max_vector_size)->allow_extra_args();
    if (!option.is_argument()) declared->take_all();
    if (option.is_switch()) declared->disable_flag_override();
  }
  for (const Command& subcommand : command.subcommands) {
    if (contains(words, subcommand.name))
      declare(subcommand, words, *app.add_subcommand(subcommand.name));
  }
  app.require_subcommand(0, 1);
}

void reject_extras(const Command& command, const CLI::App& app, const std::string& path) {
  for (const std::string& shielded_word : app.remaining()) {
    const std::string word = unshielded(shielded_word);
    if (word == "--") continue;
    std::vector<std::string> known;
    for (const Option& option : command.options) known.push_back(option.name);
    const std::string flag = word.substr(0, word.find('='));
    if (word.starts_with('-'))
      throw InputError("'{}' has no option {}{}", path, flag, suggestion(flag, known));
    known.clear();
    for (const Command& subcommand : command.subcommands) known.push_back(subcommand.name);
    if (!known.empty())
      throw InputError("'{}' has no command '{}'{}", path, word, suggestion(word, known));
    throw InputError(
        "'{}' did not expect '{}'; put an argument with spaces or '*' in single quotes", path,
        word);
  }
}

void apply(const Option& option, const CLI::App& app, const std::string& path) {
  const std::vector<std::string>& values = app.get_option(option.name)->results();
  if (values.empty() && option.required)
    throw InputError("'{0}' needs {1}; see '{0} --help'", path, option.name);
  for (const std::string& shielded_value : values) {
    const std::string value = unshielded(shielded_value);
    try {
      if (!option.choices.empty() && !contains(option.choices, value))
        throw InputError("'{}' is not one of {}", value, join(option.choices, ", "));
      option.set(value);
    } catch (const InputError& error) {
      throw InputError("{}: {}", option.name, error.what());
    }
  }
}

}  // namespace

int run_command(const Command& program, const std::vector<std::string>& words) {
  CLI::App root;
  declare(program, words, root);
  std::vector<std::string> reversed;
  std::transform(words.rbegin(), words.rend(), std::back_inserter(reversed), shielded);
  bool wants_help = false;
  try {
    root.parse(reversed);
  } catch (const CLI::CallForHelp&) {
    wants_help = true;
  } catch (const CLI::ParseError& error) {
    throw InputError("{}", error.what());
  }

  const Command* command = &program;
  std::string path = program.name;
  for (const CLI::App* app = &root;;) {
    if (!wants_help) {
      reject_extras(*command, *app, path);
      for (const Option& option : command->options) apply(option, *app, path);
    }
    if (app->get_subcommands().empty()) break;
    app = app->get_subcommands()[0];
    command = &*std::ranges::find(command->subcommands, app->get_name(), &Command::name);
    path += " " + command->name;
  }
  if (!wants_help) return command->run();
  write_out(help_text(*command, path));
  return kDone;
}

}  // namespace sitepath
