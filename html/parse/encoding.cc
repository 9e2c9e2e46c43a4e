#include "html/parse/encoding.h"

#include <fmt/core.h>
#include <iconv.h>
#include <unicode/ucnv.h>
#include <unicode/unistr.h>

#include <array>
#include <memory>

#include "base/ascii.h"
#include "base/unicode.h"
#include "html/parse/encoding_labels.h"
#include "html/parse/prescan.h"

namespace sitepath {
namespace {

constexpr std::string_view kUtf8 = "UTF-8";

std::string_view marked_encoding(std::string_view body) {
  if (body.starts_with("\uFEFF")) return kUtf8;
  if (body.starts_with("\xFF\xFE")) return "UTF-16LE";
  return body.starts_with("\xFE\xFF") ? "UTF-16BE" : "";
}

std::string_view xml_declaration_encoding(std::string_view body) {
  if (!body.starts_with("<?xml")) return "";
  const std::string_view declaration = body.substr(0, body.find('>'));
  const size_t keyword = declaration.find("encoding");
  if (keyword == std::string_view::npos) return "";
  const std::vector<std::string_view> pieces = tokens(declaration.substr(keyword), " =\"'?");
  const std::string_view encoding = pieces.size() > 1 ? encoding_for_label(pieces[1]) : "";
  return encoding.starts_with("UTF-16") ? kUtf8 : encoding;
}

// Debian's ICU lacks this encoding, and its C library has it.
std::string from_iso_8859_16(std::string bytes) {
  const std::unique_ptr<void, int (*)(iconv_t)> converter(iconv_open("UTF-8", "ISO-8859-16"),
                                                          iconv_close);
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  size_t in_left = bytes.size();
  size_t out_left = text.size();
  iconv(converter.get(), &in, &in_left, &out, &out_left);
  text.resize(text.size() - out_left);
  return text;
}

// A character that the encoding lacks is sent as a percent-encoded "&#8364;".
std::string encode_query(std::string_view query, const char* converter_name) {
  UErrorCode status = U_ZERO_ERROR;
  const std::unique_ptr<UConverter, decltype(&ucnv_close)> converter(
      ucnv_open(converter_name, &status), ucnv_close);
  ucnv_setFromUCallBack(converter.get(), UCNV_FROM_U_CALLBACK_STOP, nullptr, nullptr, nullptr,
                        &status);
  std::string encoded;
  for (size_t position = 0; position < query.size();) {
    const char32_t character = next_character(query, position);
    std::array<char, 16> bytes{};
    status = U_ZERO_ERROR;
    const int32_t length = icu::UnicodeString(static_cast<UChar32>(character))
                               .extract(bytes.data(), bytes.size(), converter.get(), status);
    encoded += U_SUCCESS(status) != 0
                   ? std::string(bytes.data(), length)
                   : fmt::format("%26%23{}%3B", static_cast<uint32_t>(character));
  }
  return encoded;
}

}  // namespace

std::string_view detect_encoding(std::string_view body, std::string_view header_charset,
                                 bool is_xml) {
  std::string_view encoding = marked_encoding(body);
  if (encoding.empty()) encoding = encoding_for_label(header_charset);
  if (encoding.empty() && !is_xml) encoding = prescan_for_encoding(body);
  if (encoding.empty()) encoding = xml_declaration_encoding(body);
  if (!encoding.empty()) return encoding;
  return is_xml || (!is_ascii(body) && valid_utf8_length(body) == body.size()) ? kUtf8
                                                                               : "windows-1252";
}

std::string_view decode_page(std::string_view body, std::string_view encoding,
                             std::string& converted) {
  if (encoding == "replacement") return "\uFFFD";
  // A page that names no encoding is taken for windows-1252, and is mostly plain ASCII.
  const bool is_utf8 = encoding == kUtf8 || (encoding == "windows-1252" && is_ascii(body));
  if (!is_utf8) {
    converted = encoding == "ISO-8859-16" ? from_iso_8859_16(std::string(body))
                                          : convert_to_utf8(body, converter_for(encoding));
    body = converted;
  }
  constexpr std::string_view kMark = "\uFEFF";
  return body.substr(body.starts_with(kMark) ? kMark.size() : 0);
}

QueryEncoder query_encoder(std::string_view encoding) {
  if (encoding.starts_with("UTF-") || encoding == "replacement") return {};
  return [converter = converter_for(encoding)](std::string_view query) {
    return is_ascii(query) ? std::string(query) : encode_query(query, converter);
  };
}

}  // namespace sitepath
