// Turns positions in a text into line numbers. As in an editor, a line ends at LF, CR or CR LF.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace sitepath {

class LineFinder {
 public:
  explicit LineFinder(std::string_view text);

  // Counts from 1.
  uint32_t line_at(size_t position) const;

 private:
  std::vector<uint32_t> ends_;  // The position of the last byte of each line break.
};

}  // namespace sitepath
