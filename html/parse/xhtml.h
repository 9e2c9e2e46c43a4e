#pragma once

#include <string>
#include <string_view>

namespace sitepath {

// Rewrites the two forms that an HTML parser misreads in XHTML: an empty element such as
// `<script/>` or `<a/>`, which it would leave open, and a CDATA section. An XML parser is not used
// because it would lose the whole page to one stray ampersand.
std::string xhtml_as_html(std::string_view xhtml);

}  // namespace sitepath
