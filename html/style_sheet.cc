#include "html/style_sheet.h"

#include "html/address_book.h"
#include "html/asset_reader.h"
#include "html/css.h"
#include "html/parse/media_type.h"

namespace sitepath {

StyleSheet parse_style_sheet(std::string_view url, std::string_view content_type,
                             std::string_view body) {
  const std::string css = decode_css(body, charset_of(content_type));
  std::vector<WrittenAsset> written;
  read_css_assets(css, 0, written);
  // Each address knows how many lines lie above it, so the book needs no text to count them in.
  AddressBook book(url, "", parse_url(url).value_or(Url()), {});
  StyleSheet sheet;
  for (const WrittenAsset& asset : written) {
    if (std::optional<Reference> reference = book.refer_to_asset(asset))
      sheet.references.push_back(std::move(*reference));
  }
  sheet.assets = book.take_assets();
  return sheet;
}

}  // namespace sitepath
