#include "html/parse/media_type.h"

#include <algorithm>

#include "base/ascii.h"
#include "base/pattern.h"
#include "graph/url.h"

namespace sitepath {
namespace {

bool looks_binary(std::string_view start) {
  using namespace std::string_view_literals;
  if (start.starts_with("\xFF\xFE") || start.starts_with("\xFE\xFF")) return false;
  for (const std::string_view magic :
       {"%PDF-"sv, "\x89PNG"sv, "GIF87a"sv, "GIF89a"sv, "\xFF\xD8\xFF"sv, "PK\x03\x04"sv,
        "\x1F\x8B"sv, "\177ELF"sv}) {
    if (start.starts_with(magic)) return true;
  }
  if (trim(start).starts_with('<')) return false;
  const auto controls = std::ranges::count_if(
      start, [](char c) { return c >= 0 && c < ' ' && !is_space(c) && c != '\x1B'; });
  return static_cast<size_t>(controls) * 20 > start.size();
}

}  // namespace

std::string media_type_of(std::string_view content_type) {
  return to_lower(trim(content_type.substr(0, content_type.find_first_of(";,"))));
}

std::string_view charset_of(std::string_view content_type) {
  for (const std::string_view parameter : split(content_type, ';')) {
    const std::string_view rest = trim(parameter);
    if (starts_with_ignoring_case(rest, "charset="))
      return trim(rest.substr(rest.find('=') + 1), "\"' ");
  }
  return "";
}

bool is_html_type(std::string_view media_type) {
  return media_type == "text/html" || media_type == "application/xhtml+xml";
}
bool is_xml_type(std::string_view media_type) {
  return media_type.ends_with("+xml") || media_type.ends_with("/xml");
}

bool is_page(std::string_view url, std::string_view content_type, std::string_view start_of_body) {
  const std::string type = media_type_of(content_type);
  std::string_view start = start_of_body.substr(0, kSniffedBytes);
  if (is_html_type(type))
    return starts_with_ignoring_case(charset_of(content_type), "utf-16") || !looks_binary(start);
  if (start.starts_with("\uFEFF")) start.remove_prefix(3);
  static const Pattern any_tag = Pattern::regex(
      R"(^\s*<(!--|(head|body|title|meta|link|script|style|iframe|h[1-6]|div|font|table|ul|nav|main|a|b|br|p)[\s>]))",
      true);
  static const Pattern document = Pattern::regex(
      R"((?s)^\s*(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)*<(!doctype\s+html|html[\s>]))", true);
  const bool is_unknown = type.find('/') == std::string::npos ||
                          type.find("unknown") != std::string::npos || type == "*/*";
  return (is_unknown && any_tag.matches(start)) ||
         (document.matches(start) && !path_of(url).ends_with(".txt"));
}

}  // namespace sitepath
