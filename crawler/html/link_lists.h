// Resolves the lists that a page wrote, and drops what cannot bear on the tree.
#pragma once

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "crawler/html/markup.h"

namespace sitepath {

// Gives the position in Outline::targets of an address as written, if it has one.
using TargetFinder = std::function<std::optional<uint32_t>(std::string_view address)>;

std::vector<LinkList> resolve_lists(const Markup& markup, const TargetFinder& find_target);

}  // namespace sitepath
