#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sitepath {

// About 160 bytes of the text, on one line, from where the most different phrases lie close
// together. Each occurrence has `mark` before and after it.
std::string make_snippet(std::string_view blocks, const std::vector<std::string>& phrases,
                         std::string_view mark);

}  // namespace sitepath
