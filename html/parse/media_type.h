// Whether a response is a page, when its Content-Type may be missing or wrong.
#pragma once

#include <string>
#include <string_view>

namespace sitepath {

// "text/html" from "Text/HTML; charset=utf-8".
std::string media_type_of(std::string_view content_type);
std::string_view charset_of(std::string_view content_type);

bool is_html_type(std::string_view media_type);
bool is_xml_type(std::string_view media_type);

// How many bytes of a body is_page() wants.
constexpr size_t kSniffedBytes = 1024;

// Declared HTML is a page unless it starts like a binary file. Without a type, so is whatever
// starts with a tag. Under another type, it takes a doctype or an <html> tag, and a URL that does
// not end in ".txt".
bool is_page(std::string_view url, std::string_view content_type, std::string_view start_of_body);

}  // namespace sitepath
