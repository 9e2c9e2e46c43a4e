// Starts Chromium with a fresh profile and no network, and sees to it that nothing of it is left.
//
// A process cannot clean up after it has been killed. So the browser is the child of a keeper,
// which is this same program started again with a private argument. The keeper holds one end of a
// pipe. When the other end closes, for whatever reason, it kills all that is below it and removes
// the profile.
#pragma once

#include <sys/types.h>

#include <string>

#include "base/file.h"

namespace sitepath {

// Every program that crawls calls this first in main(). In a keeper it never returns.
void keep_browser_if_asked(int argc, const char* const* argv);

struct Confinement {
  // Chromium's own sandbox, which protects the machine from the pages.
  bool has_sandbox;
  // The kernel refuses it internet sockets. Without this it is still told to resolve no address.
  bool has_socket_filter;
};

// Whether this kernel has such filters.
bool can_filter_sockets();

class BrowserProcess {
 public:
  // Throws Unfinished if no process can be started. A browser that fails shows that by closing its
  // socket.
  BrowserProcess(const std::string& program, Confinement confinement);
  // Returns once the browser and its profile are gone.
  ~BrowserProcess();
  BrowserProcess(const BrowserProcess&) = delete;
  BrowserProcess& operator=(const BrowserProcess&) = delete;

  // It speaks the DevTools protocol.
  int socket() const { return socket_.get(); }

  // The line of the browser's first messages that best tells why it has ended, or "".
  std::string complaint() const;

 private:
  Descriptor socket_;
  Descriptor lifeline_;
  Descriptor messages_;
  pid_t keeper_ = 0;
};

}  // namespace sitepath
