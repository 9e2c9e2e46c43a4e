// A command, its options and its action, as plain data. Parsing, --help, the manual page and
// shell completion are all made from this.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace sitepath {

enum ExitStatus { kDone = 0, kAnswerIsNo = 1, kBadInput = 2, kCouldNotFinish = 3 };

struct Option {
  std::string name;   // "--limit", or "QUERY" for an argument.
  std::string value;  // What it takes, for help; empty for a switch or an argument.
  std::string help;
  std::function<void(const std::string&)> set;  // May throw InputError.
  bool required = false;
  bool repeats = false;
  std::vector<std::string> choices;

  // For help: "--limit N", and what it does, with its choices.
  std::string term() const;
  std::string meaning() const;

  bool is_argument() const { return !name.starts_with('-'); }
  bool is_switch() const { return !is_argument() && value.empty(); }
};

// Terms, each with its meaning, that a command's help lists under a title.
struct HelpList {
  std::string title;
  std::vector<std::pair<std::string, std::string>> entries;
};

struct Command {
  std::string name;
  std::string summary;
  std::vector<std::string> examples;  // Without the leading "sitepath ".
  std::vector<Option> options;
  std::function<int()> run;  // With subcommands: what happens if none is named.
  std::vector<Command> subcommands;
  HelpList (*reference)() = nullptr;  // It is called only for help.
};

// Options that write to a variable, which must outlive them.
Option argument(std::string name, std::string help, std::string& target);
Option optional_argument(std::string name, std::string help, std::string& target);
Option arguments(std::string name, std::string help, std::vector<std::string>& target);
Option switch_option(std::string name, std::string help, bool& target);
Option text_option(std::string name, std::string value, std::string help, std::string& target);
Option list_option(std::string name, std::string value, std::string help,
                   std::vector<std::string>& target);
Option count_option(std::string name, std::string help, size_t& target, uint64_t least = 1);

}  // namespace sitepath
