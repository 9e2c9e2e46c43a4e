#include "html/address_book.h"

#include <algorithm>

#include "base/ascii.h"
#include "base/unicode.h"
#include "graph/ip_address.h"

namespace sitepath {
namespace {

// The '#' stays, since spaces before it are part of the address and spaces at the end are not.
std::string_view up_to(size_t fragment, std::string_view address) {
  return address.substr(0, std::min(fragment, address.size() - 1) + 1);
}

// "file:///a.png" and "C:\a.png" are on their author's own disk, which no page on the web may open.
bool is_local_file(std::string_view address) {
  address = trim(address);
  return starts_with_ignoring_case(address, "file:") || (address.size() > 1 && address[1] == ':');
}

std::optional<Reference> reference_to(std::optional<uint32_t> number, Reference::Kind kind,
                                      std::string_view address, std::string fragment,
                                      uint32_t line) {
  if (number)
    return Reference{
        .kind = kind, .line = line, .target = *number, .fragment = std::move(fragment)};
  if (has_other_scheme(address) && !is_local_file(address)) return std::nullopt;
  return Reference{
      .kind = kind, .is_valid = false, .line = line, .fragment = shortened_address(address)};
}

}  // namespace

template <class Item>
template <class Resolve>
std::optional<uint32_t> AddressBook::Numbered<Item>::number_of(std::string_view spelling,
                                                               const Resolve& resolve) {
  const uint32_t known = spellings.intern(spelling);
  if (known == numbers.size()) {
    std::string url = resolve();
    numbers.push_back(url.empty() ? std::nullopt : std::optional<uint32_t>(items.size()));
    if (!url.empty()) items.push_back(Item{std::move(url)});
  }
  return numbers[known];
}

AddressBook::AddressBook(std::string_view holder, std::string_view text, Url base,
                         QueryEncoder encode_query, bool has_routes)
    : is_secure_(holder.starts_with("https:")),
      has_routes_(has_routes),
      own_route_(route_of(holder)),
      lines_(text),
      base_(std::move(base)),
      encode_query_(std::move(encode_query)) {}

std::string AddressBook::resolve(std::string_view address) const {
  return page_at(address, base_, encode_query_);
}

std::string AddressBook::resolve_page(std::string_view address) const {
  std::string url = resolve(address);
  if (!has_routes_ || url.empty()) return url;
  const std::string_view route = route_of(address);
  // On a route, href="#notes" is meant for that route. The application sees to it that it stays
  // there.
  if (route.empty() && trim(without_fragment(address)).empty()) return url.append(own_route_);
  return url + fragment_of(route);
}

size_t AddressBook::anchor_start(std::string_view address) const {
  return (has_routes_ ? without_anchor(address) : without_fragment(address)).size();
}

std::string AddressBook::anchor_of(std::string_view address) const {
  return fragment_of(address.substr(anchor_start(address)));
}

std::optional<uint32_t> AddressBook::target_of(std::string_view address) {
  return target_of(address, anchor_start(address));
}

std::optional<uint32_t> AddressBook::target_of(std::string_view address, size_t anchor) {
  return targets_.number_of(up_to(anchor, address), [&] { return resolve_page(address); });
}

// Browsers trust a loopback address, whatever its scheme.
bool AddressBook::is_insecure(std::string_view url) const {
  return is_secure_ && url.starts_with("http:") && !is_loopback_host(host_of(url));
}

std::optional<Reference> AddressBook::refer_to_page(Reference::Kind kind, std::string_view address,
                                                    size_t position) {
  const size_t anchor = anchor_start(address);
  const std::optional<uint32_t> number = target_of(address, anchor);
  std::optional<Reference> reference =
      reference_to(number, kind, address, fragment_of(address.substr(anchor)), line_at(position));
  if (number && kind == Reference::Kind::kFrame)
    reference->is_insecure = is_insecure(targets_.items[*number]);
  return reference;
}

std::optional<Reference> AddressBook::refer_to_asset(const WrittenAsset& asset) {
  const std::optional<uint32_t> number = assets_.number_of(
      up_to(asset.address.find('#'), asset.address), [&] { return resolve(asset.address); });
  std::optional<Reference> reference =
      reference_to(number, asset.kind, asset.address, fragment_of(asset.address),
                   line_at(asset.position) + asset.lines_below);
  if (number) {
    AssetUse& use = assets_.items[*number];
    use.is_style_sheet = use.is_style_sheet || asset.kind == Reference::Kind::kStyleSheet;
    reference->is_insecure = is_insecure(use.url);
  }
  return reference;
}

std::string shortened_address(std::string_view address) {
  constexpr size_t kLongestInvalidAddress = 200;
  return std::string(utf8_prefix(address, kLongestInvalidAddress));
}

}  // namespace sitepath
