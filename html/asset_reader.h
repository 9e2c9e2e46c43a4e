// The rules for what a browser loads with a page: images, scripts, style sheets, icons and media.
#pragma once

#include <string_view>
#include <vector>

#include "html/parse/events.h"
#include "html/references.h"

namespace sitepath {

// Adds those that the element's attributes name. A hint such as `preconnect` names none.
void read_assets(const Element& element, std::vector<WrittenAsset>& assets);

// Adds those of a style sheet, a <style> or a style attribute that starts at `position`.
void read_css_assets(std::string_view css, size_t position, std::vector<WrittenAsset>& assets);

// Browsers neither fetch nor run a script of a type that they do not know, such as a template.
bool is_run(const Element& script);

// Whether the text of the element is CSS.
bool holds_css(const Element& element);

// The address of each candidate in a srcset. They are views into it.
std::vector<std::string_view> srcset_addresses(std::string_view srcset);

}  // namespace sitepath
