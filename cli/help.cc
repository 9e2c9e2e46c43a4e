#include "cli/help.h"

#include <fmt/core.h>

#include <algorithm>

namespace sitepath {
namespace {

using Entries = std::vector<std::pair<std::string, std::string>>;

std::string section(std::string_view title, const Entries& entries) {
  if (entries.empty()) return "";
  size_t width = 0;
  for (const auto& [term, meaning] : entries) width = std::max(width, term.size());
  std::string text = fmt::format("\n{}:\n", title);
  for (const auto& [term, meaning] : entries)
    text += fmt::format("  {:{}}  {}\n", term, width, meaning);
  return text;
}

}  // namespace

std::string usage_of(const Command& command, const std::string& path) {
  std::string usage = path + (command.subcommands.empty() ? "" : " COMMAND");
  for (const Option& option : command.options) {
    const std::string name = option.name + (option.repeats ? "..." : "");
    if (option.is_argument()) usage += option.required ? " " + name : " [" + name + "]";
  }
  return usage + " [OPTIONS]";
}

std::string help_text(const Command& command, const std::string& path) {
  Entries commands;
  Entries arguments;
  Entries options;
  for (const Command& subcommand : command.subcommands)
    commands.emplace_back(subcommand.name, subcommand.summary);
  for (const Option& option : command.options)
    (option.is_argument() ? arguments : options).emplace_back(option.term(), option.meaning());
  const HelpList reference = command.reference != nullptr ? command.reference() : HelpList();
  std::string text = fmt::format("{}.\n\nUsage: {}\n", command.summary, usage_of(command, path)) +
                     section("Commands", commands) + section("Arguments", arguments) +
                     section("Options", options) + section(reference.title, reference.entries) +
                     (command.examples.size() == 1 ? "\nExample:\n" : "\nExamples:\n");
  for (const std::string& example : command.examples) text += "  sitepath " + example + "\n";
  return text;
}

}  // namespace sitepath
