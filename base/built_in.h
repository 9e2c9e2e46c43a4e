// What the build writes into the program: some files, and digests of the code.
#pragma once

#include <string_view>

namespace sitepath {

// `path` is from the top of the project, and must be among those that CMakeLists.txt gives to
// sitepath_embed(). For any other the text is empty.
std::string_view embedded_file(std::string_view path);

// Two builds with the same read a page alike. It covers all the code that fetches, renders and
// parses.
std::string_view reader_digest();

// Two builds with the same make one graph of the same visits. It covers all the code that a crawl
// runs.
std::string_view pipeline_digest();

}  // namespace sitepath
