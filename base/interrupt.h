// Ctrl-C and SIGTERM as a flag that long loops poll, so that they can stop cleanly.
#pragma once

namespace sitepath {

// While one exists, the first signal only sets the flag. A second one ends the process.
class InterruptScope {
 public:
  InterruptScope();
  ~InterruptScope();
  InterruptScope(const InterruptScope&) = delete;
  InterruptScope& operator=(const InterruptScope&) = delete;
};

bool interrupted();

}  // namespace sitepath
