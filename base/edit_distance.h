// How many slips of typing lie between two texts.
#pragma once

#include <cstddef>
#include <string_view>

namespace sitepath {

// A slip is a byte that is added, dropped or changed, or two neighbours that have changed places.
// Once the distance is known to be `enough` or more, that is returned, which spares most of the
// work for texts that are far apart.
size_t edit_distance(std::string_view a, std::string_view b, size_t enough);

}  // namespace sitepath
