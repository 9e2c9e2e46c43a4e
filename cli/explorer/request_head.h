// Reads the head of a request before httplib does, and takes out what httplib would get wrong.
//
// httplib cuts a query string at a second '?' and a value at a second '=', and refuses a request
// line of more than 8 kB. It also cuts any answer down to a Range while still calling it a 200, and
// refuses a Range that it cannot parse. A server may ignore Range (RFC 9110, section 14.2), and the
// explorer does.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace sitepath {

struct RequestHead {
  std::string for_httplib;   // Without the query string and any Range.
  std::string query_string;  // Without its '?'.
};

// `head` is the request line and the header lines, as they were sent.
RequestHead split_request_head(std::string_view head);

// As the URL standard reads application/x-www-form-urlencoded: only '&' parts the parameters, the
// first '=' ends a name, '+' is a space, and a '%' that begins no escape stands for itself. Of two
// parameters with one name, the first counts.
std::map<std::string, std::string> parse_query_string(std::string_view text);

}  // namespace sitepath
