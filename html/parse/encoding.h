// Decides a page's encoding as the HTML standard says, and converts it for gumbo.
#pragma once

#include <string>
#include <string_view>

#include "graph/url.h"

namespace sitepath {

// In order: a byte-order mark, the header's charset, a <meta> (or, in XML, the declaration).
// Failing those, UTF-8 if the bytes are valid as such and not all ASCII; else windows-1252.
std::string_view detect_encoding(std::string_view body, std::string_view header_charset,
                                 bool is_xml);

// UTF-8 without a byte-order mark. It is a part of `body` if that needs no conversion, and is
// otherwise kept in `converted`.
std::string_view decode_page(std::string_view body, std::string_view encoding,
                             std::string& converted);

// Browsers send the query of a link in the encoding of its page. Empty for UTF-8 and UTF-16.
QueryEncoder query_encoder(std::string_view encoding);

}  // namespace sitepath
