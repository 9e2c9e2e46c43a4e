#include "graph/ip_address.h"

#include <arpa/inet.h>

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <string>

#include "base/ascii.h"

namespace sitepath {
namespace {

using Ipv4 = std::span<const uint8_t, 4>;
using Ipv6 = std::span<const uint8_t, 16>;

bool is_private(Ipv4 address) {
  const int a = address[0];
  const int b = address[1];
  return a == 0 || a == 10 || a == 127 || a >= 224 || (a == 100 && b >= 64 && b < 128) ||
         (a == 169 && b == 254) || (a == 172 && b >= 16 && b < 32) || (a == 192 && b == 168) ||
         (a == 192 && b == 0 && address[2] == 0) || (a == 198 && (b == 18 || b == 19));
}

bool is_private(Ipv6 address) {
  const auto starts_with = [&](std::initializer_list<uint8_t> prefix) {
    return std::equal(prefix.begin(), prefix.end(), address.begin());
  };
  const bool mapped = starts_with({0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xFF, 0xFF});
  const bool translated = starts_with({0, 0x64, 0xFF, 0x9B, 0, 0});
  if (mapped || translated) return is_private(address.last<4>());
  if (starts_with({0x20, 0x02})) return is_private(address.subspan<2, 4>());  // 6to4
  return (address[0] & 0xE0) != 0x20;  // All global unicast lies in 2000::/3.
}

bool is_localhost(std::string_view host) {
  if (host.ends_with('.')) host.remove_suffix(1);
  return host == "localhost" || host.ends_with(".localhost");
}

template <size_t Size>
std::optional<std::array<uint8_t, Size>> parse_address(std::string_view host) {
  std::array<uint8_t, Size> bytes{};
  if (inet_pton(Size == 4 ? AF_INET : AF_INET6, std::string(trim(host, "[]")).c_str(),
                bytes.data()) != 1)
    return std::nullopt;
  return bytes;
}

template <size_t Size>
bool shares_prefix(std::string_view host, std::string_view network,
                   std::optional<std::string_view> length) {
  const auto address = parse_address<Size>(host);
  const auto first = parse_address<Size>(network);
  const auto bits = length ? static_cast<size_t>(parse_integer(*length).value_or(-1)) : 8 * Size;
  if (!address || !first || bits > 8 * Size) return false;
  for (size_t bit = 0; bit < bits; ++bit) {
    if ((((*address)[bit / 8] ^ (*first)[bit / 8]) & 0x80 >> bit % 8) != 0) return false;
  }
  return true;
}

}  // namespace

bool is_private_address(const sockaddr& address) {
  const auto* bytes = reinterpret_cast<const uint8_t*>(&address);
  if (address.sa_family == AF_INET)
    return is_private(Ipv4(bytes + offsetof(sockaddr_in, sin_addr), 4));
  return address.sa_family != AF_INET6 ||
         is_private(Ipv6(bytes + offsetof(sockaddr_in6, sin6_addr), 16));
}

bool is_private_host(std::string_view host) {
  if (const auto address = parse_address<4>(host)) return is_private(Ipv4(*address));
  if (const auto address = parse_address<16>(host)) return is_private(Ipv6(*address));
  return is_localhost(host);
}

bool is_loopback_host(std::string_view host) {
  if (const auto address = parse_address<4>(host)) return (*address)[0] == 127;
  return host == "[::1]" || is_localhost(host);
}

bool is_address(std::string_view host) { return parse_address<4>(host) || parse_address<16>(host); }

bool is_in_range(std::string_view host, std::string_view range) {
  const size_t slash = range.find('/');
  const auto length =
      slash == std::string_view::npos ? std::nullopt : std::optional(range.substr(slash + 1));
  return shares_prefix<4>(host, range.substr(0, slash), length) ||
         shares_prefix<16>(host, range.substr(0, slash), length);
}

}  // namespace sitepath
