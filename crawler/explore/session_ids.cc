#include "crawler/explore/session_ids.h"

#include <map>
#include <set>

#include "crawler/address_shape.h"
#include "graph/url.h"

namespace sitepath {

std::vector<std::string_view> session_parameters_of(std::string_view url,
                                                    std::span<const LinkDraft> links,
                                                    const Interner& urls) {
  std::map<std::pair<std::string_view, std::string_view>, std::set<uint32_t>> carriers;
  for (const LinkDraft& link : links) {
    const std::string_view target = urls[link.target];
    if (target.find('=') == std::string_view::npos || origin_of(target) != origin_of(url)) continue;
    for (const auto& [name, value] : parameters_of(target)) {
      if (is_opaque_token(value) && url.find(value) == std::string_view::npos)
        carriers[{name, value}].insert(link.target);
    }
  }
  if (carriers.empty()) return {};
  std::set<uint32_t> targets;
  for (const LinkDraft& link : links) {
    if (origin_of(urls[link.target]) == origin_of(url)) targets.insert(link.target);
  }
  std::vector<std::string_view> names;
  for (const auto& [parameter, bearers] : carriers) {
    if (bearers.size() >= 2 && 2 * bearers.size() > targets.size())
      names.push_back(parameter.first);
  }
  return names;
}

}  // namespace sitepath
