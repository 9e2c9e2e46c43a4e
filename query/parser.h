// Text to syntax trees. Each function throws an InputError that points at the fault.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "query/syntax.h"

namespace sitepath {

// A bare path is read as `select p where PATH.p in DB`.
Query parse_query(std::string_view text);
ViaPath parse_path(std::string_view text);
Test parse_test(std::string_view text);

// Nothing for an empty text.
std::optional<Test> parse_optional_test(std::string_view text);

std::vector<TemplatePart> parse_template(std::string_view text);

}  // namespace sitepath
