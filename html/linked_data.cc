#include <algorithm>
#include <nlohmann/json.hpp>

#include "base/ascii.h"
#include "base/unicode.h"
#include "html/written_list.h"

namespace sitepath {
namespace {

using nlohmann::json;

// Null unless `object` is an object with this member.
const json& member(const json& object, const char* name) {
  static const json missing;
  const auto found = object.find(name);
  return found == object.end() ? missing : *found;
}

// The first of these that is a string.
std::string first_string(std::initializer_list<const json*> values) {
  for (const json* value : values) {
    if (value->is_string()) return value->get<std::string>();
  }
  return "";
}

// A type may be one of several, and may be written as a whole URL.
bool is_breadcrumb_list(const json& value) {
  const json& types = member(value, "@type");
  return std::any_of(types.begin(), types.end(), [](const json& type) {
    return first_string({&type}).ends_with("BreadcrumbList");
  });
}

std::vector<WrittenList::Item> crumbs_of(const json& list) {
  constexpr size_t kMostCrumbs = 32;
  constexpr size_t kLongestName = 300;
  std::vector<std::pair<double, WrittenList::Item>> crumbs;
  for (const json& element : member(list, "itemListElement")) {
    if (crumbs.size() == kMostCrumbs) return {};
    const json& item = member(element, "item");
    const json& position = member(element, "position");
    const std::string name = first_string({&member(element, "name"), &member(item, "name")});
    crumbs.emplace_back(position.is_number() ? position.get<double>()
                                             : parse_decimal(first_string({&position})).value_or(0),
                        WrittenList::Item{.text = collapse_spaces(utf8_prefix(name, kLongestName)),
                                          .address = first_string({&item, &member(item, "@id"),
                                                                   &member(item, "url"),
                                                                   &member(element, "url")})});
  }
  std::stable_sort(crumbs.begin(), crumbs.end(),
                   [](const auto& a, const auto& b) { return a.first < b.first; });
  std::vector<WrittenList::Item> items;
  items.reserve(crumbs.size());
  for (auto& [position, item] : crumbs) items.push_back(std::move(item));
  return items;
}

}  // namespace

std::vector<WrittenList::Item> breadcrumbs_in_linked_data(std::string_view text) {
  if (text.find("BreadcrumbList") == std::string_view::npos) return {};
  const json document = json::parse(text, nullptr, false);
  // A queue, since the nesting is the page's to choose.
  std::vector<const json*> waiting{&document};
  for (size_t next = 0; next < waiting.size(); ++next) {
    const json& value = *waiting[next];
    if (!value.is_structured()) continue;
    if (is_breadcrumb_list(value)) return crumbs_of(value);
    for (const json& inner : value) waiting.push_back(&inner);
  }
  return {};
}

}  // namespace sitepath
