// The host parser of the WHATWG URL standard (§3.5), for http and https.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace sitepath {

// The serialised host: a lower-case ASCII domain, a dotted IPv4 address or a bracketed IPv6 one.
std::optional<std::string> parse_host(std::string_view input);

}  // namespace sitepath
