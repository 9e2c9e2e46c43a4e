// Looks for words in the values of attributes.
#pragma once

#include <initializer_list>
#include <string_view>

#include "crawler/html/events.h"

namespace sitepath {

// Whether `rel` holds this relation, which is in lower case.
bool has_relation(const Element& element, std::string_view relation);

// Whether a link says that it leads to the next or the previous page.
bool leads_sideways(const Element& link);

// Whether the value holds `part`, which is in lower case, in any case.
bool mentions(std::string_view value, std::string_view part);

// Whether one of the element's classes mentions one of these. A class such as "has-submenu" or
// "no-breadcrumbs" says what is inside the element and not what it is, and so does not count.
bool has_class_with(const Element& element, std::initializer_list<std::string_view> parts);

}  // namespace sitepath
