#include "crawler/html/attribute_words.h"

#include <algorithm>

#include "base/ascii.h"
#include "base/sorted.h"

namespace sitepath {

bool has_relation(const Element& element, std::string_view relation) {
  const std::string_view relations = element.attribute("rel");
  if (!mentions(relations, relation)) return false;
  const std::string lower = to_lower(relations);
  return contains(tokens(lower, " \t\n\f\r,"), relation);
}

bool leads_sideways(const Element& link) {
  return has_relation(link, "next") || has_relation(link, "prev");
}

bool mentions(std::string_view value, std::string_view part) {
  return std::search(value.begin(), value.end(), part.begin(), part.end(),
                     [](char found, char wanted) { return to_lower(found) == wanted; }) !=
         value.end();
}

bool has_class_with(const Element& element, std::initializer_list<std::string_view> parts) {
  const std::string_view classes = element.attribute("class");
  for (const std::string_view part : parts) {
    if (!mentions(classes, part)) continue;
    for (const std::string_view name : tokens(classes)) {
      if (mentions(name, part) && !mentions(name, "has-") && !mentions(name, "with-") &&
          !name.starts_with("no-"))
        return true;
    }
  }
  return false;
}

}  // namespace sitepath
