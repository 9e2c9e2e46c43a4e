// Where the stretches of a page end in which tags do not count: comments, and the text of elements
// such as <style> and <script>.
#pragma once

#include <string_view>

namespace sitepath {

// `start` is just past the "<!--". The result is just past the comment, or at the end of the page.
size_t end_of_comment(std::string_view html, size_t start);

// Where the end tag of the element begins whose text begins at `start`. `name` is in lower case.
// Throws Unsure if there is none.
size_t end_of_raw_text(std::string_view html, size_t start, std::string_view name);

}  // namespace sitepath
