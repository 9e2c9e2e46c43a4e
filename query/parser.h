// Text to syntax trees. Each function throws an InputError that points at the fault.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "graph/alphabet.h"
#include "query/syntax.h"

namespace sitepath {

// A bare path is read as `select p where PATH.p in DB`.
Query parse_query(std::string_view text);
ViaPath parse_path(std::string_view text);
Test parse_test(std::string_view text);

// Also compiles its patterns, for a test that is stored now and used later.
Test parse_checked_test(std::string_view text);

// Nothing for an empty text.
std::optional<Test> parse_optional_test(std::string_view text);

// The classes that pass a stored test, whose comparisons the alphabet knows; all for an empty text.
ClassSet via_classes(std::string_view text, const Alphabet& alphabet);

std::vector<TemplatePart> parse_template(std::string_view text);

}  // namespace sitepath
