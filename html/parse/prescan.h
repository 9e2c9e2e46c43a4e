#pragma once

#include <string_view>

namespace sitepath {

// The encoding that the first fitting <meta> declares, or "": the HTML standard's prescan of a
// byte stream. It reads on past the standard's 1024 bytes, since a browser that meets a later
// <meta> reloads the page.
std::string_view prescan_for_encoding(std::string_view bytes);

}  // namespace sitepath
