#include "html/regions.h"

#include <algorithm>
#include <optional>

#include "base/ascii.h"
#include "base/cue_words.h"
#include "base/sorted.h"
#include "html/attribute_words.h"

namespace sitepath {
namespace {

bool matches(const Selector& selector, const Element& element) {
  return (selector.tag.empty() || selector.tag == element.name) &&
         std::ranges::all_of(selector.attributes, [&](const Selector::Attribute& wanted) {
           const std::optional<std::string_view> value = element.find(wanted.name);
           return value && (wanted.word.empty() || wanted.word == *value ||
                            contains(tokens(*value), wanted.word));
         });
}

std::optional<Region> region_of_role(std::string_view roles) {
  for (const std::string_view written : tokens(roles)) {
    const std::string role = to_lower(written);
    if (contains(std::array{"navigation", "menu", "menubar", "banner", "search"}, role))
      return Region::kNav;
    if (role == "complementary") return Region::kAside;
    if (role == "contentinfo") return Region::kFooter;
    if (role == "main") return Region::kContent;
  }
  return std::nullopt;
}

std::optional<Region> region_of_word(std::string_view word) {
  if (is_cue(Cue::kAsideName, word)) return Region::kAside;
  if (is_cue(Cue::kFooterName, word)) return Region::kFooter;
  return is_cue(Cue::kNavName, word) ? std::optional(Region::kNav) : std::nullopt;
}

bool is_qualifier(std::string_view word) {
  return is_cue(Cue::kQualifierName, word) || is_digit(word[0]);
}

// The lower-case words of "site-footer", "site_footer" or "siteFooter".
std::vector<std::string> words_of(std::string_view name) {
  std::vector<std::string> words(1);
  for (size_t i = 0; i < name.size(); ++i) {
    const bool parts = name[i] == '-' || name[i] == '_';
    if (!words.back().empty() && (parts || (is_upper(name[i]) && is_lower(name[i - 1]))))
      words.emplace_back();
    if (!parts) words.back() += to_lower(name[i]);
  }
  if (words.back().empty()) words.pop_back();
  return words;
}

// An id is often made from a heading ("the-file-menu"), so all its words must fit. A class may
// have a theme's prefix ("md-sidebar").
std::optional<Region> region_of_name(std::string_view name, bool is_id) {
  std::vector<std::string> words = words_of(name);
  while (!words.empty() && is_qualifier(words.back())) words.pop_back();
  if (words.empty()) return std::nullopt;
  const std::optional<Region> region = region_of_word(words.back());
  const auto fits = [&](const std::string& word) {
    return is_id ? is_qualifier(word) || region_of_word(word) : !is_cue(Cue::kDisclaimerName, word);
  };
  return region && std::ranges::all_of(words, fits) ? region : std::nullopt;
}

// Spares most elements the cost of splitting their names.
bool may_name_region(std::string_view names) {
  static const Keywords kParts(Cue::kRegionPart);
  return kParts.occur_in(names);
}

std::optional<Region> region_of_names(const Element& element, const Placement& parent) {
  static constexpr TagSet kContainers = {"div", "ul", "ol", "table", "td", "p", "section"};
  if (!kContainers.contains(element.tag)) return std::nullopt;
  const std::string_view classes = element.attribute("class");
  if (may_name_region(classes)) {
    for (const std::string_view name : tokens(classes)) {
      if (const std::optional<Region> region = region_of_name(name, false)) return region;
    }
  }
  const std::string_view id = element.attribute("id");
  if (id.empty() || element.tag == "section"_tag || classes.find("sect") != std::string_view::npos)
    return std::nullopt;
  if (id == "header" && !parent.in_article) return Region::kNav;
  return may_name_region(id) ? region_of_name(id, true) : std::nullopt;
}

std::optional<Region> region_of_tag(const Element& element, const Placement& parent) {
  switch (element.tag) {
    case "main"_tag:
      return Region::kContent;
    case "nav"_tag:
      return Region::kNav;
    case "footer"_tag:
      return Region::kFooter;
    case "header"_tag:
      return parent.in_article ? std::nullopt : std::optional(Region::kNav);
    case "aside"_tag:
      return element.attribute("class").starts_with("footnote") ? std::nullopt
                                                                : std::optional(Region::kAside);
    default:
      return element.attributes.empty() ? std::nullopt : region_of_names(element, parent);
  }
}

}  // namespace

RegionFinder::RegionFinder(const std::vector<RegionRule>& rules) {
  for (const RegionRule& rule : rules)
    rules_.emplace_back(Selector::parse(rule.selector), rule.region);
}

Placement RegionFinder::place(const Element& element, Placement parent) const {
  for (const auto& [selector, region] : rules_) {
    if (matches(selector, element))
      return {region, parent.in_article || region == Region::kContent, parent.in_main};
  }
  if (element.space != Namespace::kHtml) return parent;
  const Attribute* roles = element.lookup("role");
  std::optional<Region> own = roles != nullptr ? region_of_role(roles->value) : std::nullopt;
  if (!own) own = region_of_tag(element, parent);
  if (own == Region::kContent) return {Region::kContent, true, true};
  parent.in_article =
      parent.in_article || element.tag == "article"_tag || element.tag == "section"_tag;
  // A menu in the footer is still the footer, and a side panel of a menu is still the menu.
  const bool keeps_parent =
      parent.region == Region::kFooter || (parent.region == Region::kNav && own == Region::kAside);
  if (own && !keeps_parent) parent.region = *own;
  return parent;
}

}  // namespace sitepath
