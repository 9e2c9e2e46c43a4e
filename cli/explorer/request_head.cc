#include "cli/explorer/request_head.h"

#include <algorithm>

#include "base/ascii.h"
#include "graph/percent.h"

namespace sitepath {
namespace {

// With its line break.
std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, std::min(text.find('\n'), text.size() - 1) + 1);
  text.remove_prefix(line.size());
  return line;
}

std::string form_decoded(std::string_view text) {
  std::string spaced(text);
  std::ranges::replace(spaced, '+', ' ');
  return percent_decode(spaced);
}

}  // namespace

RequestHead split_request_head(std::string_view head) {
  const std::string_view request_line = take_line(head);
  RequestHead parts{std::string(request_line), ""};
  const size_t mark = request_line.find_first_of("?#");
  const size_t end = request_line.find(' ', mark);
  if (end != std::string_view::npos && request_line[mark] == '?') {
    const std::string_view rest = request_line.substr(mark + 1, end - mark - 1);
    parts.query_string = rest.substr(0, rest.find('#'));
    parts.for_httplib.erase(mark, end - mark);
  }
  while (!head.empty()) {
    const std::string_view line = take_line(head);
    if (!starts_with_ignoring_case(line, "range:")) parts.for_httplib += line;
  }
  return parts;
}

std::map<std::string, std::string> parse_query_string(std::string_view text) {
  std::map<std::string, std::string> parameters;
  for (const std::string_view pair : tokens(text, "&")) {
    const size_t equals = pair.find('=');
    parameters.try_emplace(
        form_decoded(pair.substr(0, equals)),
        equals == std::string_view::npos ? "" : form_decoded(pair.substr(equals + 1)));
  }
  return parameters;
}

}  // namespace sitepath
