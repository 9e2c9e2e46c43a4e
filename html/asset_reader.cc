#include "html/asset_reader.h"

#include "base/ascii.h"
#include "html/attribute_words.h"
#include "html/css.h"
#include "html/parse/lines.h"

namespace sitepath {
namespace {

// A browser asks for nothing if the address is empty, or names a part of the page itself, as in
// <use href="#icon">. A data: URL can be megabytes long, so it is dropped before it is copied.
void add_asset(Reference::Kind kind, std::string_view address, size_t position, size_t lines_below,
               std::vector<WrittenAsset>& assets) {
  address = trim(address);
  if (!address.empty() && !address.starts_with('#') && !starts_with_ignoring_case(address, "data:"))
    assets.push_back({kind, std::string(address), position, lines_below});
}

std::optional<Reference::Kind> kind_of_linked(const Element& link) {
  if (has_relation(link, "stylesheet")) return Reference::Kind::kStyleSheet;
  for (const std::string_view relation :
       {"icon", "apple-touch-icon", "apple-touch-icon-precomposed", "mask-icon", "manifest",
        "modulepreload"}) {
    if (has_relation(link, relation)) return Reference::Kind::kAsset;
  }
  if (!has_relation(link, "preload")) return std::nullopt;
  // A style sheet is often preloaded, and then switched on by a script. Other things may be HTML.
  return mentions(link.attribute("as"), "style") ? Reference::Kind::kStyleSheet
                                                 : Reference::Kind::kEmbedded;
}

// What is loaded from the address in this attribute of the element, if anything.
std::optional<Reference::Kind> kind_loaded_by(const Element& element, std::string_view attribute) {
  using enum Reference::Kind;
  static constexpr TagSet kWithSource = {"audio", "img", "source", "track", "video"};
  static constexpr TagSet kWithBackground = {"body", "table", "td", "th"};
  const Tag tag = element.tag;
  bool is_asset = false;
  if (element.space != Namespace::kHtml) {
    is_asset = element.space == Namespace::kSvg && attribute == "href" &&
               (tag == "image"_tag || tag == "script"_tag || element.name == "use" ||
                element.name == "feimage");
  } else if (attribute == "href") {
    return tag == "link"_tag ? kind_of_linked(element) : std::nullopt;
  } else if (attribute == "src") {
    if (tag == "embed"_tag) return kEmbedded;
    is_asset = kWithSource.contains(tag) || (tag == "script"_tag && is_run(element)) ||
               (tag == "input"_tag && to_lower(element.attribute("type")) == "image");
  } else if (attribute == "data") {
    if (tag == "object"_tag) return kEmbedded;
  } else {
    is_asset = (tag == "video"_tag && attribute == "poster") ||
               (kWithBackground.contains(tag) && attribute == "background");
  }
  return is_asset ? std::optional(kAsset) : std::nullopt;
}

bool is_srcset(const Element& element, std::string_view attribute) {
  if (element.tag == "link"_tag) return attribute == "imagesrcset";
  return (element.tag == "img"_tag || element.tag == "source"_tag) && attribute == "srcset";
}

}  // namespace

void read_assets(const Element& element, std::vector<WrittenAsset>& assets) {
  // Most of a page is these, and only their style can load anything.
  static constexpr TagSet kLoadingNothing = {"a", "code",    "dd",   "div", "li",
                                             "p", "section", "span", "ul"};
  for (const auto& [name, value, position] : element.attributes) {
    if (name == "style") {
      read_css_assets(value, position, assets);
    } else if (kLoadingNothing.contains(element.tag)) {
      continue;
    } else if (is_srcset(element, name)) {
      const LineFinder lines(value);
      for (const std::string_view address : srcset_addresses(value))
        add_asset(Reference::Kind::kAsset, address, position,
                  lines.line_at(address.data() - value.data()) - 1, assets);
    } else if (const std::optional<Reference::Kind> kind = kind_loaded_by(element, name)) {
      add_asset(*kind, value, position, 0, assets);
    }
  }
}

void read_css_assets(std::string_view css, size_t position, std::vector<WrittenAsset>& assets) {
  // Most style attributes hold neither.
  if (css.find('(') == std::string_view::npos && css.find('@') == std::string_view::npos) return;
  const LineFinder lines(css);
  for (const CssAddress& each : css_addresses(css))
    add_asset(each.is_import ? Reference::Kind::kStyleSheet : Reference::Kind::kAsset, each.address,
              position, lines.line_at(each.position) - 1, assets);
}

bool holds_css(const Element& element) {
  if (element.tag != "style"_tag) return false;
  const std::string type = to_lower(element.attribute("type"));
  return type.empty() || type == "text/css";
}

// By the HTML standard an address runs to the next space, so it may hold commas. Commas at its end
// close the candidate. Otherwise descriptors follow, up to a comma that is outside brackets.
std::vector<std::string_view> srcset_addresses(std::string_view srcset) {
  std::vector<std::string_view> addresses;
  for (size_t at = 0;
       (at = srcset.find_first_not_of(" \t\n\f\r,", at)) != std::string_view::npos;) {
    const std::string_view written = srcset.substr(at, srcset.find_first_of(kSpaces, at) - at);
    addresses.push_back(trim(written, ","));
    at += written.size();
    if (written.ends_with(',')) continue;
    for (bool in_brackets = false; at < srcset.size() && (in_brackets || srcset[at] != ','); ++at)
      in_brackets = srcset[at] == '(' || (in_brackets && srcset[at] != ')');
  }
  return addresses;
}

bool is_run(const Element& script) {
  const std::string type = to_lower(trim(script.attribute("type")));
  return type.empty() || type == "module" || type.ends_with("javascript") ||
         type.ends_with("ecmascript");
}

}  // namespace sitepath
