// Makes the addresses in one page or style sheet absolute, and numbers the distinct ones. Most
// links of a page differ from another only in their fragment, so each spelling is parsed once.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/interner.h"
#include "graph/url.h"
#include "html/parse/lines.h"
#include "html/references.h"

namespace sitepath {

class AddressBook {
 public:
  // `holder` is the URL of the page or sheet, and `text` is what positions count in. With
  // `has_routes`, the address of a page keeps its route.
  AddressBook(std::string_view holder, std::string_view text, Url base, QueryEncoder encode_query,
              bool has_routes = false);

  // Empty if it is not a valid http or https URL.
  std::string resolve(std::string_view address) const;
  std::string resolve_page(std::string_view address) const;
  // The fragment that names a place in the page, with its '#'; or "".
  std::string anchor_of(std::string_view address) const;
  // Where that begins, or the size of the address.
  size_t anchor_start(std::string_view address) const;

  // Says about how many addresses of pages will come.
  void expect_targets(size_t count) { targets_.spellings.reserve(count); }

  // The number of an address among the targets, if it is valid.
  std::optional<uint32_t> target_of(std::string_view address);
  const std::string& target(uint32_t number) const { return targets_.items[number]; }

  // Nothing for an address of another scheme, such as mailto:.
  std::optional<Reference> refer_to_page(Reference::Kind kind, std::string_view address,
                                         size_t position);
  std::optional<Reference> refer_to_asset(const WrittenAsset& asset);

  uint32_t line_at(size_t position) const { return lines_.line_at(position); }

  std::vector<std::string> take_targets() { return std::move(targets_.items); }
  std::vector<AssetUse> take_assets() { return std::move(assets_.items); }

 private:
  // An item for each spelling of a valid address.
  template <class Item>
  struct Numbered {
    // resolve() is called only for a new spelling. It gives the URL, or "" for an invalid address.
    template <class Resolve>
    std::optional<uint32_t> number_of(std::string_view spelling, const Resolve& resolve);

    Interner spellings;
    std::vector<std::optional<uint32_t>> numbers;  // By spelling.
    std::vector<Item> items;
  };

  std::optional<uint32_t> target_of(std::string_view address, size_t anchor);
  bool is_insecure(std::string_view url) const;

  bool is_secure_;
  bool has_routes_;
  std::string_view own_route_;
  LineFinder lines_;
  Url base_;
  QueryEncoder encode_query_;
  Numbered<std::string> targets_;
  Numbered<AssetUse> assets_;
};

// As much of an invalid address as is worth keeping.
std::string shortened_address(std::string_view address);

}  // namespace sitepath
