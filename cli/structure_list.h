// What `schema list`, `index list` and `view list` share.
#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

#include "cli/context.h"

namespace sitepath {

// One row for each definition of a kind, with a last column "status". `describe` gives the other
// cells, which the table must keep. Those that could not be built are listed with the reason,
// but a default index that was skipped is only mentioned on standard error.
Command list_command(Context& context, const char* kind, const std::vector<std::string>& columns,
                     const std::function<void(const Site&, const Definition&, Table&)>& describe);

Command drop_command(Context& context, const char* kind, const std::string& example_name);

template <class Structure>
const Structure* find_named(const std::vector<Structure>& structures, const std::string& name) {
  const auto found = std::ranges::find(structures, name, &Structure::name);
  return found == structures.end() ? nullptr : &*found;
}

}  // namespace sitepath
