#include "cli/explorer/api_request.h"

#include <algorithm>

#include "base/error.h"
#include "base/numbers.h"
#include "base/unicode.h"

namespace sitepath {

std::string ApiRequest::optional(const std::string& name) const {
  const auto found = parameters.find(name);
  return found == parameters.end() ? "" : to_valid_utf8(found->second);
}

std::string ApiRequest::required(const std::string& name) const {
  if (!parameters.contains(name)) throw InputError("the parameter '{}' is missing", name);
  return optional(name);
}

size_t ApiRequest::row_limit() const {
  const std::string limit = optional("limit");
  return limit.empty() ? bounds.rows : std::min(parse_count(limit, 0), bounds.rows);
}

Json ApiRequest::bounded(Table table) const {
  const size_t total = table.size();
  table.truncate(row_limit());
  return Json::table(table, {{"total", total}});
}

}  // namespace sitepath
