#include "cli/command.h"

#include "base/ascii.h"
#include "base/numbers.h"

namespace sitepath {

Option text_option(std::string name, std::string value, std::string help, std::string& target) {
  return {std::move(name), std::move(value), std::move(help),
          [&target](const std::string& text) { target = text; }};
}

Option optional_argument(std::string name, std::string help, std::string& target) {
  return text_option(std::move(name), "", std::move(help), target);
}

std::string Option::term() const { return value.empty() ? name : name + " " + value; }

std::string Option::meaning() const {
  return choices.empty() ? help : help + ": " + join(choices, ", ");
}

Option argument(std::string name, std::string help, std::string& target) {
  Option option = optional_argument(std::move(name), std::move(help), target);
  option.required = true;
  return option;
}

Option list_option(std::string name, std::string value, std::string help,
                   std::vector<std::string>& target) {
  return {std::move(name), std::move(value),
          std::move(help), [&target](const std::string& text) { target.push_back(text); },
          false,           true};
}

Option arguments(std::string name, std::string help, std::vector<std::string>& target) {
  return list_option(std::move(name), "", std::move(help), target);
}

Option switch_option(std::string name, std::string help, bool& target) {
  return {std::move(name), "", std::move(help), [&target](const std::string&) { target = true; }};
}

Option count_option(std::string name, std::string help, size_t& target, uint64_t least) {
  return {std::move(name), "N", std::move(help),
          [&target, least](const std::string& text) { target = parse_count(text, least); }};
}

}  // namespace sitepath
