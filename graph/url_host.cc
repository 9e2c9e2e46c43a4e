#include "graph/url_host.h"

#include <arpa/inet.h>
#include <fmt/core.h>
#include <unicode/bytestream.h>
#include <unicode/idna.h>

#include <algorithm>
#include <array>
#include <memory>

#include "base/ascii.h"
#include "graph/percent.h"

namespace sitepath {
namespace {

constexpr uint64_t kTooLarge = uint64_t{1} << 32;

std::optional<std::string> parse_ipv6(std::string_view input) {
  std::array<uint16_t, 8> pieces{};
  if (input.find('\0') != std::string_view::npos ||
      inet_pton(AF_INET6, std::string(input).c_str(), pieces.data()) != 1)
    return std::nullopt;
  // inet_ntop would write some addresses with a dotted tail, which the standard never does.
  size_t gap = pieces.size();
  size_t gap_length = 1;
  for (size_t start = 0; start < pieces.size(); ++start) {
    size_t length = 0;
    while (start + length < pieces.size() && pieces[start + length] == 0) ++length;
    if (length > gap_length) {
      gap = start;
      gap_length = length;
    }
  }
  std::string host = "[";
  for (size_t i = 0; i < pieces.size(); ++i) {
    if (i == gap) {
      host += i == 0 ? "::" : ":";
      i += gap_length - 1;
    } else {
      host += fmt::format("{:x}{}", ntohs(pieces[i]), i + 1 < pieces.size() ? ":" : "");
    }
  }
  return host + "]";
}

// Decimal, octal or hexadecimal, saturating at kTooLarge.
std::optional<uint64_t> parse_ipv4_number(std::string_view part) {
  if (part.empty()) return std::nullopt;
  int radix = part[0] == '0' ? 8 : 10;
  if (part.starts_with("0x")) {
    radix = 16;
    part.remove_prefix(2);
  }
  uint64_t value = 0;
  for (const char c : part) {
    const int digit = hex_value(c);
    if (digit < 0 || digit >= radix) return std::nullopt;
    value = std::min(value * radix + digit, kTooLarge);
  }
  return value;
}

std::optional<std::string> parse_ipv4(std::string_view domain) {
  const std::vector<std::string_view> parts = split(domain, '.');
  if (parts.size() > 4) return std::nullopt;
  uint64_t address = 0;
  for (size_t i = 0; i < parts.size(); ++i) {
    const std::optional<uint64_t> number = parse_ipv4_number(parts[i]);
    const size_t bits = i + 1 == parts.size() ? 8 * (4 - i) : 8;
    if (!number || *number >> bits != 0) return std::nullopt;
    address = address << bits | *number;
  }
  return fmt::format("{}.{}.{}.{}", address >> 24, address >> 16 & 255, address >> 8 & 255,
                     address & 255);
}

std::optional<std::string> domain_to_ascii(const std::string& domain) {
  std::string ascii = to_lower(domain);
  if (is_ascii(domain)) return ascii;
  constexpr uint32_t kTolerated = UIDNA_ERROR_EMPTY_LABEL | UIDNA_ERROR_LABEL_TOO_LONG |
                                  UIDNA_ERROR_DOMAIN_NAME_TOO_LONG | UIDNA_ERROR_LEADING_HYPHEN |
                                  UIDNA_ERROR_TRAILING_HYPHEN | UIDNA_ERROR_HYPHEN_3_4;
  UErrorCode status = U_ZERO_ERROR;
  static const std::unique_ptr<icu::IDNA> idna(icu::IDNA::createUTS46Instance(
      UIDNA_CHECK_BIDI | UIDNA_CHECK_CONTEXTJ | UIDNA_NONTRANSITIONAL_TO_ASCII, status));
  ascii.clear();
  icu::StringByteSink<std::string> sink(&ascii);
  icu::IDNAInfo info;
  idna->nameToASCII_UTF8(domain, sink, info, status);
  if (U_FAILURE(status) != 0 || (info.getErrors() & ~kTolerated) != 0) return std::nullopt;
  return ascii;
}

bool is_forbidden_in_domain(char c) {
  return c <= ' ' || c > '~' ||
         std::string_view("#%/:<>?@[\\]^|").find(c) != std::string_view::npos;
}

}  // namespace

std::optional<std::string> parse_host(std::string_view input) {
  if (input.starts_with('[')) {
    if (!input.ends_with(']')) return std::nullopt;
    return parse_ipv6(input.substr(1, input.size() - 2));
  }
  std::optional<std::string> domain = domain_to_ascii(percent_decode(input));
  if (!domain || domain->empty() || std::ranges::any_of(*domain, is_forbidden_in_domain))
    return std::nullopt;
  std::string_view name = *domain;
  if (name.ends_with('.')) name.remove_suffix(1);
  const std::string_view last = name.substr(name.rfind('.') + 1);
  const bool numeric =
      (!last.empty() && std::ranges::all_of(last, is_digit)) || parse_ipv4_number(last);
  return numeric ? parse_ipv4(name) : domain;
}

}  // namespace sitepath
