#include "html/attribute_words.h"

#include <algorithm>
#include <stdexcept>

#include "base/sorted.h"

namespace sitepath {

Keywords::Keywords(std::span<const std::string_view> words) {
  int bit = 0;
  for (const std::string_view word : words) {
    if (bit + word.size() > 64) throw std::length_error("too many keywords for one search");
    first_letters_ |= uint64_t{1} << bit;
    for (const char c : word) {
      for (const char either : {c, to_upper(c)})
        places_[static_cast<uint8_t>(either)] |= uint64_t{1} << bit;
      ++bit;
    }
    last_letters_ |= uint64_t{1} << (bit - 1);
  }
}

bool has_relation(const Element& element, std::string_view relation) {
  const std::string_view relations = element.attribute("rel");
  if (relations.empty() || !mentions(relations, relation)) return false;
  const std::string lower = to_lower(relations);
  return contains(tokens(lower, " \t\n\f\r,"), relation);
}

bool leads_sideways(const Element& link) {
  return has_relation(link, "next") || has_relation(link, "prev");
}

bool mentions(std::string_view value, std::string_view part) {
  for (; value.size() >= part.size(); value.remove_prefix(1)) {
    if (to_lower(value[0]) == part[0] && starts_with_ignoring_case(value, part)) return true;
  }
  return false;
}

bool has_class_with(const Element& element, const Keywords& parts) {
  static const Keywords kAboutContents(Cue::kContainerPart);
  const std::string_view classes = element.attribute("class");
  if (!parts.occur_in(classes)) return false;
  return std::ranges::any_of(tokens(classes), [&](std::string_view name) {
    return parts.occur_in(name) && !kAboutContents.occur_in(name) && !name.starts_with("no-");
  });
}

}  // namespace sitepath
