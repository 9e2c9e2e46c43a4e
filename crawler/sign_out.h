// Recognises the links that would end a session.
#pragma once

#include <string_view>

namespace sitepath {

// Whether a whole path segment, parameter or link text says "log out", in a few languages.
// "/blog/how-to-logout" does not.
bool is_sign_out_address(std::string_view url);
bool is_sign_out_text(std::string_view text);

}  // namespace sitepath
