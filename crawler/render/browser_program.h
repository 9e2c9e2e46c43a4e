// Finds the program that renders.
#pragma once

#include <string>

#include "base/error.h"

namespace sitepath {

// The program is there, but does not start as a browser.
class BrowserUnusable : public Unfinished {
 public:
  using Unfinished::Unfinished;
};

// The path of the Chromium on the PATH, or "" if there is none.
std::string usual_browser();

// The path of the program that --browser names, or of the usual one if `given` is empty. Throws
// InputError if there is none.
std::string find_browser(const std::string& given);

}  // namespace sitepath
