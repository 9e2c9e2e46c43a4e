#include "query/parser.h"

#include "query/printer.h"
#include "tests/support/sites.h"

namespace sitepath {
namespace {

std::string error_of(const std::string& query) {
  return message_of<InputError>([&] { ask(site_of("1 Library 2"), query); });
}

TEST(Parser, PrintsWhatItRead) {
  for (
      const std::string query :
      {R"(select p, p.title where *.Dept.*.p in DB via down, p matches ("speech recognition" or "dialog*"))",
       R"(select p, q where *.Guide.p in DB, content.q in p, q.status >= 400)",
       R"(select p where p.url like "/products/*", not (_{0,3}.p in DB via content))",
       R"(select x, y, $L where $L.y in x, ^$L.x in y)",
       R"(select (select y where (a | b)+.y in x) where x in page("/a b"), x.internal = true, x.depth = null)",
       R"(select p where `a b`.c-api.text.[text ~ "\d\"" | !(url like "/x") & nav].!"Home".a{2,}.p in DB)",
       R"(select p where p matches (("a" or "b") and not "c"))"}) {
    EXPECT_EQ(print(parse_query(query)), query);
  }
}

TEST(Parser, ReadsABarePathAsARootedQuery) {
  EXPECT_EQ(print(parse_query("a|b.c via down")), "select p where (a | b.c).p in DB via down");
  EXPECT_EQ(print(parse_query("select.in")), "select p where `select`.`in`.p in DB");
}

TEST(Parser, PointsAtTheFault) {
  EXPECT_EQ(error_of("select p where *.(a|.p in DB"),
            "column 21: expected a step of a path: a label, a \"link text\", _, *, [ or (, but "
            "found '.'\n"
            "  select p where *.(a|.p in DB\n"
            "                      ^");
  EXPECT_THAT(error_of("select p\nwhere p matches \"x"),
              HasSubstr("line 2, column 17: this \" is never closed"));
  EXPECT_THAT(error_of("*.Libary"),
              HasSubstr("column 3: there is no label 'Libary'; did you mean 'Library'?"));
  EXPECT_THAT(error_of("select p.titel where p in DB"), HasSubstr("did you mean 'title'?"));
  EXPECT_THAT(error_of("[text ~ \"(\"]"), HasSubstr("column 9: bad pattern"));
  EXPECT_THAT(error_of("select p where p.status like \"4*\""), HasSubstr("is a number"));
  EXPECT_THAT(error_of("select p where p in page(\"/none\")"), HasSubstr("no page \"/none\""));
  EXPECT_THAT(error_of("_{3,2}"), HasSubstr("below the lower bound"));
  EXPECT_THAT(error_of("“Library”"), HasSubstr("straight quotes"));
  EXPECT_THAT(error_of(""), HasSubstr("the query ends here"));
}

TEST(Parser, RefusesInputPastItsLimits) {
  EXPECT_THAT(error_of(repeated("(", 20'000)), HasSubstr("nested deeper"));
  EXPECT_THAT(error_of("_" + repeated("*", 20'000)), HasSubstr("nested deeper"));
  EXPECT_THAT(error_of("[" + repeated("!", 20'000)), HasSubstr("nested deeper"));
  EXPECT_THAT(error_of("_{1000000}"), HasSubstr("limit"));
  EXPECT_THAT(error_of("((_{1000}){1000}){1000}"), HasSubstr("too large"));
  EXPECT_THAT(error_of("((){10000}){10000}"), HasSubstr("too large"));
  EXPECT_THAT(error_of(repeated("_.", 60'000) + "_"), HasSubstr("longer than the limit"));
}

}  // namespace
}  // namespace sitepath
