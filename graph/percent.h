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

}  // namespace sitepath
