// The answers by which hosts keep robots out. They say nothing of whether a visitor gets the page.
#pragma once

#include <array>

#include "base/sorted.h"

namespace sitepath {

// These ask for a log-in, a payment, a browser or patience. 999 is LinkedIn's own, and 503 is what
// some challenge pages answer with.
inline bool turns_robots_away(int status) {
  return contains(std::array{401, 402, 403, 405, 406, 407, 412, 418, 429, 451, 503, 999}, status);
}

}  // namespace sitepath
