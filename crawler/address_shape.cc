#include "crawler/address_shape.h"

#include <algorithm>
#include <array>

#include "base/ascii.h"
#include "base/byte_runs.h"
#include "base/sorted.h"
#include "graph/percent.h"
#include "graph/url.h"

namespace sitepath {
namespace {

// Where the part begins that has the address's own parameters. Those of a route's document are not
// the route's, and stay as they are.
size_t own_part_of(std::string_view url) {
  return route_of(url).empty() ? origin_of(url).size() : without_fragment(url).size();
}

// Calls visit(begin, end) with the place of each parameter, the "?", "&" or ";" before it included.
template <class Visit>
void for_each_parameter(std::string_view url, const Visit& visit) {
  const size_t own_part = own_part_of(url);
  const size_t query = std::min(url.find('?', own_part), url.size());
  for (size_t at = url.find(';', own_part); at < query;) {
    const size_t end = std::min(url.find_first_of(";/?", at + 1), url.size());
    if (url.find('=', at) < end) visit(at, end);
    at = url.find(';', end);
  }
  for (size_t at = query; at < url.size();) {
    const size_t end = std::min(url.find_first_of("&;", at + 1), url.size());
    if (end > at + 1) visit(at, end);
    at = end;
  }
}

Parameter parameter_at(std::string_view url, size_t begin, size_t end) {
  const std::string_view text = url.substr(begin + 1, end - begin - 1);
  const size_t equals = text.find('=');
  return {text.substr(0, equals), equals == std::string_view::npos ? "" : text.substr(equals + 1)};
}

// The runs of digits in the text, in order.
std::vector<std::string_view> numbers_in(std::string_view text) {
  std::vector<std::string_view> numbers;
  for_each_run(
      text, [&](size_t begin, size_t end) { numbers.push_back(text.substr(begin, end - begin)); },
      [](char c) { return is_digit(c); });
  return numbers;
}

// A year by itself or with its month and day, or the seconds since 1970 of a time in this age.
bool holds_date(const std::vector<std::string_view>& numbers) {
  for (const std::string_view digits : numbers) {
    const int64_t year = parse_integer(digits.substr(0, 4)).value_or(0);
    const int64_t month = digits.size() > 4 ? parse_integer(digits.substr(4, 2)).value_or(0) : 1;
    const bool is_date = contains(std::array{4U, 6U, 8U}, digits.size()) && year >= 1990 &&
                         year <= 2100 && month >= 1 && month <= 12;
    if (is_date || (digits.size() == 10 && digits[0] == '1')) return true;
  }
  return false;
}

bool looks_like_host(std::string_view segment) {
  return segment.starts_with("www.") || segment.ends_with(".com") || segment.ends_with(".org") ||
         segment.ends_with(".net");
}

std::string_view without_www(std::string_view host) {
  return host.substr(host.starts_with("www.") ? 4 : 0);
}

}  // namespace

std::vector<Parameter> parameters_of(std::string_view url) {
  std::vector<Parameter> parameters;
  for_each_parameter(
      url, [&](size_t begin, size_t end) { parameters.push_back(parameter_at(url, begin, end)); });
  return parameters;
}

std::string without_parameter(std::string_view url, std::string_view name) {
  const size_t query = std::min(url.find('?', own_part_of(url)), url.size());
  std::string path;
  std::string rest;
  size_t copied = 0;
  for_each_parameter(url, [&](size_t begin, size_t end) {
    const bool goes = parameter_at(url, begin, end).name == name;
    if (begin >= query && !goes)
      rest.append(1, rest.empty() ? '?' : url[begin])
          .append(url.substr(begin + 1, end - begin - 1));
    if (begin < query && goes) path += url.substr(copied, begin - copied);
    if (begin < query && goes) copied = end;
  });
  return path.append(url.substr(copied, query - copied)).append(rest);
}

std::string_view without_parameters(std::string_view url) {
  return url.substr(0, url.find_first_of("?;", own_part_of(url)));
}

bool is_opaque_token(std::string_view value) {
  size_t changes = 0;
  for (size_t i = 1; i < value.size(); ++i) {
    const bool is_in_word = is_alphanumeric(value[i - 1]) && is_alphanumeric(value[i]);
    changes += is_in_word && is_digit(value[i - 1]) != is_digit(value[i]) ? 1 : 0;
  }
  // Escaped text has letters among digits too.
  if (value.size() < 8 || value.find('%') != std::string_view::npos) return false;
  return changes >= 3 || (value.size() >= 24 && std::ranges::all_of(value, is_alphanumeric));
}

AddressShape::AddressShape(std::string_view url) : parameters(parameters_of(url)) {
  const size_t origin = origin_of(url).size();
  const std::string_view path = path_of(url).substr(0, path_of(url).find(';'));
  const size_t number = first_where(path, 0, [](char c) { return is_digit(c); });
  is_numbered = number < path.size();
  const size_t first_directory = path.find('/', 1);
  const size_t at_top = parameters.empty() ? 1 : path.size();
  stem =
      url.substr(0, origin + (is_numbered                                 ? number
                              : first_directory == std::string_view::npos ? at_top
                                                                          : first_directory + 1));
  const std::vector<std::string_view> numbers = numbers_in(url.substr(origin));
  is_dated = holds_date(numbers);
  std::vector<std::string_view> segments = tokens(path, "/");
  if (!segments.empty()) tail = segments.back();
  is_dated_entry = is_dated && std::ranges::any_of(tail, is_letter) &&
                   holds_date(numbers_in(path.substr(0, path.rfind(tail))));
  for (const std::string_view digits : numbers) {
    if (digits.size() > longest_number.size()) longest_number = digits;
  }
  is_garbled = std::any_of(segments.begin(), segments.end(), looks_like_host);
  std::erase_if(segments,
                [](std::string_view segment) { return parse_integer(segment).has_value(); });
  std::sort(segments.begin(), segments.end());
  is_garbled = is_garbled || std::adjacent_find(segments.begin(), segments.end()) != segments.end();
}

bool AddressShape::has_serial_parameter() const {
  return parameters.size() == 1 && !is_garbled && parse_integer(parameters[0].value).has_value();
}

std::string AddressShape::parameter_names() const {
  std::vector<std::string> names;
  for (const Parameter& parameter : parameters) {
    std::string& name = names.emplace_back();
    for (const char c : parameter.name) {
      if (!is_digit(c) || !name.ends_with('#')) name += is_digit(c) ? '#' : c;
    }
  }
  sort_unique(names);
  return join(names, "&");
}

std::string twin_key(std::string_view address) {
  const std::string_view url = without_fragment(address);
  const std::string_view route =
      is_empty_route(route_of(address)) ? "" : trim(route_of(address), "/");
  std::string path = with_normal_escapes(path_of(url));
  const std::string file = to_lower(path.substr(path.rfind('/') + 1));
  if (contains(tokens("index.html index.htm index.xhtml index.shtml index.php index.asp index.jsp "
                      "default.aspx default.asp default.htm"),
               file)) {
    path.resize(path.size() - file.size());
  } else if (file.ends_with(".html") || file.ends_with(".htm")) {
    path.resize(path.rfind('.'));
  }
  if (path.ends_with('/')) path.pop_back();
  std::vector<std::string> query;
  for (const std::string_view parameter :
       tokens(path_and_query_of(url).substr(path_of(url).size()), "?&"))
    query.push_back(with_normal_escapes(parameter));
  std::sort(query.begin(), query.end());
  return std::string(without_www(authority_of(url))) + path + "?" + join(query, "&") +
         with_normal_escapes(route);
}

bool are_twin_origins(std::string_view a, std::string_view b) {
  if (a == b || without_www(host_of(a)) != without_www(host_of(b))) return false;
  // Another port of the same scheme is another server. The two schemes cannot share a port.
  return a.starts_with("https:") != b.starts_with("https:") ||
         without_www(authority_of(a)) == without_www(authority_of(b));
}

bool is_implied_by_static_host(std::string_view from, std::string_view to) {
  const std::string path(from.substr(0, from.find('?')));
  return to == path + "/" || to == path + ".html";
}

}  // namespace sitepath
