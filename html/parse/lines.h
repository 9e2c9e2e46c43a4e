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
  // Each stands for 64 bytes of the text.
  struct Block {
    uint64_t ends;  // A bit for the last byte of each line break.
    uint32_t first_line;
  };

  std::vector<Block> blocks_;
};

}  // namespace sitepath
