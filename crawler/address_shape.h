// What the form of a URL shows: the families that it belongs to, and the addresses that may be its
// twins.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sitepath {

// A `name=value` of the query, or one after a ";" in the path, as in "/a;jsessionid=1".
struct Parameter {
  std::string_view name;
  std::string_view value;
};

std::vector<Parameter> parameters_of(std::string_view url);
std::string without_parameter(std::string_view url, std::string_view name);
std::string_view without_parameters(std::string_view url);

// Whether a value looks drawn at random, as "8f3a91c2" does, and a word, a number or a date not.
bool is_opaque_token(std::string_view value);

struct AddressShape {
  std::vector<Parameter> parameters;  // They point into the URL.
  // The origin, and the path up to its first number, or else its first directory: all of a
  // calendar's days, months and years have the stem "/calendar/". A script at the top is a stem by
  // itself.
  std::string_view stem;
  bool is_numbered = false;
  bool is_dated = false;
  bool is_dated_entry = false;      // A name follows the date, as in "/2021/01/first-post/".
  std::string_view longest_number;  // The first of them. Of a date, it is the year.
  // The path repeats a segment, or holds a host name, as when a link lacks its "https://".
  bool is_garbled = false;
  std::string_view tail;  // The last segment that is not empty.

  explicit AddressShape(std::string_view url);

  bool is_plain() const { return parameters.empty() && !is_garbled; }
  // Whether its one parameter numbers it, as in "/?p=417".
  bool has_serial_parameter() const;
  // The sorted names of the parameters, with each number in them as "#".
  std::string parameter_names() const;
};

// Equal for the addresses that servers often answer with one page: "/x", "/x/", "/x.html" and
// "/x/index.html", with or without "www." and "https", with or without "#/", however they are
// escaped.
std::string twin_key(std::string_view address);

// Whether a redirect only takes "/a" to "/a/" or "/a.html", as static hosts do unasked.
bool is_implied_by_static_host(std::string_view from, std::string_view to);

// Whether two origins differ only by "www." or by their scheme, as when a site has moved.
bool are_twin_origins(std::string_view a, std::string_view b);

}  // namespace sitepath
