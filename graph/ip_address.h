// Tells public addresses from those that a site must not be able to steer the crawler to.
#pragma once

#include <sys/socket.h>

#include <string_view>

namespace sitepath {

// Loopback, private, link-local, shared, multicast and reserved ranges, also where an IPv6
// address carries an IPv4 one.
bool is_private_address(const sockaddr& address);

// For a serialised URL host: an address as above, or a name under "localhost".
bool is_private_host(std::string_view host);
bool is_loopback_host(std::string_view host);

// The guard for one request. It sees each address just before a connection to it would be made,
// so what a name resolves to, now or on a second look, cannot get past it.
class AddressGuard {
 public:
  explicit AddressGuard(bool allow_private) : allow_private_(allow_private) {}

  bool admits(const sockaddr& address) {
    const bool admitted = allow_private_ || !is_private_address(address);
    has_refused_ = has_refused_ || !admitted;
    return admitted;
  }
  bool has_refused() const { return has_refused_; }

 private:
  bool allow_private_;
  bool has_refused_ = false;
};

// Whether a serialised URL host is an IP address.
bool is_address(std::string_view host);

// Whether it is an address in a range such as "10.0.0.0/8" or "fd00::/8", or is the one address
// that `range` names.
bool is_in_range(std::string_view host, std::string_view range);

}  // namespace sitepath
