#include "crawler/address_shape.h"

#include "tests/support/scratch.h"

namespace sitepath {
namespace {

TEST(AddressShape, TakesOutAParameterWhereverItStands) {
  EXPECT_EQ(without_parameter("http://h/a?s=1", "s"), "http://h/a");
  EXPECT_EQ(without_parameter("http://h/a?s=1&b&s=2&c=s", "s"), "http://h/a?b&c=s");
  EXPECT_EQ(without_parameter("http://h/a;s=1/b;t=2;s=3?x=1", "s"), "http://h/a/b;t=2?x=1");
  EXPECT_EQ(without_parameter("http://h/a;b?x=1;s=2", "s"), "http://h/a;b?x=1");
}

TEST(AddressShape, TellsStemsDatesAndGarbledPaths) {
  EXPECT_EQ(AddressShape("http://h/cal/y2024/may").stem, "http://h/cal/y");
  EXPECT_EQ(AddressShape("http://h/shop/red/large").stem, "http://h/shop/");
  for (const char* url : {"http://h/2024/05", "http://h/?m=202405", "http://h/?t=1716000000"})
    EXPECT_TRUE(AddressShape(url).is_dated) << url;
  for (const char* url : {"http://h:2024/item/417", "http://h/?id=202499"})
    EXPECT_FALSE(AddressShape(url).is_dated) << url;
  for (const char* url : {"http://h/a/www.x.de/", "http://h/a/b/a/"})
    EXPECT_TRUE(AddressShape(url).is_garbled) << url;
  EXPECT_TRUE(AddressShape("http://www.h.com/2011/11/11/a.html").is_plain());
}

TEST(AddressShape, KnowsTwins) {
  for (const char* url :
       {"http://h/x", "http://h/x.html", "https://www.h/%78/INDEX.php", "http://h/x/?"})
    EXPECT_EQ(twin_key(url), twin_key("http://h/x/")) << url;
  EXPECT_NE(twin_key("http://h/x?a=1"), twin_key("http://h/x"));
  EXPECT_TRUE(are_twin_origins("http://h", "https://www.h"));
  EXPECT_FALSE(are_twin_origins("http://h:81", "http://h"));
  EXPECT_FALSE(are_twin_origins("http://blog.h", "http://h"));
}

TEST(AddressShape, TellsTokensFromWordsNumbersAndDates) {
  for (const char* value : {"8f3a91c2", "QWERTYUIOPASDFGHJKLZXCVBNM"})
    EXPECT_TRUE(is_opaque_token(value)) << value;
  for (const char* value : {"electronics", "20240501", "2024-05-01T10:00", "%D0%B0%D0%B1", "a1b2"})
    EXPECT_FALSE(is_opaque_token(value)) << value;
}

}  // namespace
}  // namespace sitepath
