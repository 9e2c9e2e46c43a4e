// The cookies that a job gives. They may go only to the site's own origins, which libcurl's jar
// cannot promise, as it ignores ports. So they are kept here, and each gives way to the jar
// wherever the site has since set a cookie of its name.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "crawler/options.h"

namespace sitepath {

class GivenCookies {
 public:
  // Takes `cookies`, and any Cookie header out of `headers`.
  explicit GivenCookies(Credentials& credentials);

  // The value of a Cookie header, which may be empty.
  std::string for_url(std::string_view url) const;

  // Notes a Set-Cookie header in the answer for `url`.
  void note(std::string_view url, std::string_view set_cookie);

 private:
  // Where a cookie from the site applies (RFC 6265, §5.1.3 and §5.1.4).
  struct Reach {
    std::string host;
    bool has_subdomains;
    std::string path;

    bool covers(std::string_view url) const;
    bool operator==(const Reach&) const = default;
  };
  struct Cookie {
    std::string name;
    std::string pair;
    std::vector<Reach> replaced;
  };

  void add(std::string_view pairs);

  std::vector<Cookie> cookies_;
};

}  // namespace sitepath
