// Reads lines from a terminal with libedit. Only one may exist at a time.
#pragma once

#include <string>
#include <vector>

namespace sitepath {

class LineEditor {
 public:
  // Tab completes these words. History is kept in $XDG_STATE_HOME/sitepath/history.
  explicit LineEditor(std::vector<std::string> words);

  // False at the end of input. Ctrl-C gives an empty line.
  bool read(const char* prompt, std::string& line) const;

 private:
  std::string history_file_;
};

}  // namespace sitepath
