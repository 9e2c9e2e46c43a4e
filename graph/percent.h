// Percent-encoding, with the WHATWG URL standard's sets.
#pragma once

#include <string>
#include <string_view>

namespace sitepath {

// Beside these characters, every set holds the controls, the space and all that is not ASCII.
constexpr std::string_view kFragmentSet = "\"<>`";
constexpr std::string_view kQuerySet = "\"#<>'";
constexpr std::string_view kPathSet = "\"#<>?^`{}";
constexpr std::string_view kUserinfoSet = "\"#<>?^`{}/:;=@[\\]|";

void append_percent_encoded(std::string& output, std::string_view text, std::string_view set);
std::string percent_encode(std::string_view text, std::string_view set = "");
std::string percent_decode(std::string_view text);

// Gives one spelling to all that RFC 3986 holds to be the same path and query: "%7e" becomes "~",
// "%c3" becomes "%C3", and an ASCII character that no URL may hold, such as "|", is escaped. The
// reserved characters mean something else when escaped, so they stay as they are, but for those in
// `freed`, which lose their escapes.
std::string with_normal_escapes(std::string_view text, std::string_view freed = "");

}  // namespace sitepath
