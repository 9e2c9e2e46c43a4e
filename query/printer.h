// Syntax trees back to text that parses to the same meaning, with no needless brackets.
#pragma once

#include <string>
#include <string_view>

#include "query/syntax.h"

namespace sitepath {

std::string print_name(std::string_view name);
std::string print_string(std::string_view text);
std::string print(const Test& test);
std::string print(const Path& path);
std::string print(const ViaPath& route);
std::string print(const Words& words);
std::string print(const Condition& condition);
std::string print(const Item& item);
std::string print(const Query& query);
std::string print(const std::vector<TemplatePart>& parts);

}  // namespace sitepath
