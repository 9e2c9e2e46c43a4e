// Nothing here makes a connection.
#include <arpa/inet.h>

#include "crawler/explore/exploration.h"
#include "crawler/fetch/http_fetcher.h"
#include "crawler/fetch/proxy.h"
#include "graph/ip_address.h"
#include "tests/support/scratch.h"

namespace sitepath {
namespace {

bool guard_admits(const std::string& address, bool allow_private = false) {
  sockaddr_in v4{.sin_family = AF_INET};
  sockaddr_in6 v6{.sin6_family = AF_INET6};
  const bool is_v4 = inet_pton(AF_INET, address.c_str(), &v4.sin_addr) == 1;
  EXPECT_TRUE(is_v4 || inet_pton(AF_INET6, address.c_str(), &v6.sin6_addr) == 1) << address;
  AddressGuard guard(allow_private);
  const bool admitted =
      guard.admits(is_v4 ? reinterpret_cast<sockaddr&>(v4) : reinterpret_cast<sockaddr&>(v6));
  EXPECT_NE(admitted, guard.has_refused());
  return admitted;
}

// Whether each task after the first may go to a private address.
std::vector<bool> permissions_after_start(bool start_is_private) {
  Exploration exploration({.start = {"http://site.test/"}, .check_external = true}, {});
  std::vector<bool> permissions;
  const Outline outline{.targets = {"http://site.test/a", "http://other.test/"},
                        .links = {{0}, {1}},
                        .assets = {{"http://site.test/s.css", true}, {"http://other.test/i.png"}}};
  exploration.record({.task = exploration.take().at(0),
                      .status = 302,
                      .location = "http://site.test/home",
                      .from_private_address = start_is_private},
                     0, nullptr);
  for (std::vector<Task> tasks; !(tasks = exploration.take()).empty();) {
    for (const Task& task : tasks) {
      permissions.push_back(task.allow_private);
      const bool is_home = task.url.ends_with("/home");
      exploration.record({.task = task, .status = 200}, is_home ? 1 : 0,
                         is_home ? &outline : nullptr);
    }
  }
  return permissions;
}

TEST(AddressGuard, RefusesEveryPrivateRange) {
  for (const char* address :
       {"127.0.0.1", "127.9.9.9", "0.0.0.0", "10.1.2.3", "172.16.0.1", "172.31.255.255",
        "192.168.1.1", "169.254.1.1", "100.64.0.1", "224.0.0.1", "::1", "::", "fe80::1", "fd00::1",
        "ff02::1", "::ffff:10.0.0.1", "64:ff9b::7f00:1", "2002:c0a8:101::"}) {
    EXPECT_FALSE(guard_admits(address)) << address;
    EXPECT_TRUE(guard_admits(address, true)) << address;
  }
  for (const char* address :
       {"203.0.113.7", "172.32.0.1", "100.128.0.1", "2001:db8::1", "::ffff:203.0.113.7"})
    EXPECT_TRUE(guard_admits(address)) << address;
}

TEST(AddressGuard, JudgesHostsThatNeedNoLookup) {
  for (const char* host : {"localhost", "a.localhost.", "[::1]", "10.0.0.1"})
    EXPECT_TRUE(is_private_host(host)) << host;
  EXPECT_FALSE(is_private_host("localhost.example.org"));
  EXPECT_FALSE(is_loopback_host("10.0.0.1"));
}

TEST(AddressGuard, CoversRedirectsLinksSitemapsAndAssetsOfAPublicStart) {
  EXPECT_EQ(permissions_after_start(false), std::vector(8, false));
  EXPECT_EQ(permissions_after_start(true), std::vector(8, true));
}

TEST(Credentials, GoOnlyToTheStartOrigin) {
  const Lines own{"http://site.test"};
  EXPECT_TRUE(is_own_origin("http://site.test/a", own));
  EXPECT_TRUE(is_own_origin("https://site.test/a", own));
  EXPECT_FALSE(is_own_origin("http://site.test:81/a", own));
  EXPECT_FALSE(is_own_origin("http://site.test.other.test/", own));
  EXPECT_FALSE(is_own_origin("http://site.test/", {"https://site.test"}));
}

TEST(Proxies, LeaveOutTheExceptions) {
  const Proxies proxies{"plain", "secure", "localhost, .inner.test"};
  EXPECT_EQ(proxies.for_url("https://a.test/"), "secure");
  EXPECT_EQ(proxies.for_url("http://winner.test/"), "plain");
  EXPECT_EQ(proxies.for_url("http://a.inner.test:8080/"), "");
}

TEST(Proxies, LeaveOutRangesOfAddresses) {
  const Proxies proxies{
      "plain", "secure",
      "127.0.0.0/8,172.16.0.0/12, fd00::/8, ::1, 0.9, *.wild.test, port.test:81, 10.0.0.0/99"};
  for (const char* host :
       {"127.0.0.1:8080", "172.31.255.1", "[fd12::1]", "[::1]:81", "a.wild.test", "port.test:81"})
    EXPECT_EQ(proxies.for_url("http://" + std::string(host) + "/"), "") << host;
  for (const char* host :
       {"128.0.0.1", "172.32.0.1", "[fe80::1]", "192.168.0.9", "port.test", "10.0.0.0"})
    EXPECT_EQ(proxies.for_url("http://" + std::string(host) + "/"), "plain") << host;
}

}  // namespace
}  // namespace sitepath
