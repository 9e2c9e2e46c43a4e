#include "base/interrupt.h"

#include <atomic>
#include <csignal>

namespace sitepath {
namespace {

std::atomic<bool> signalled = false;

void handle_with(void (*handler)(int)) {
  struct sigaction action = {};
  action.sa_handler = handler;
  action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
}

}  // namespace

InterruptScope::InterruptScope() {
  handle_with([](int) { signalled = true; });
}

InterruptScope::~InterruptScope() {
  handle_with(SIG_DFL);
  signalled = false;
}

bool interrupted() { return signalled.load(std::memory_order_relaxed); }

}  // namespace sitepath
