// A crawl that finds just what the last one did shares its rows and structures. Whether or not it
// does so, it must answer as a crawl into a new file would.
#include <fmt/core.h>

#include "base/built_in.h"
#include "tests/support/crawl_test.h"

namespace sitepath {
namespace {

class CrawlRepeat : public CrawlTest {
 protected:
  void SetUp() override {
    server.page("/", "<title>Garden</title><img src=/logo.png>" +
                         links_to({"/beds/", "/old", "/beds/1#soil", "/gone"}));
    std::vector<std::string> beds;
    // There are enough of them for the columns to need chunks.
    for (int bed = 1; bed <= 70; ++bed) {
      beds.push_back(fmt::format("/beds/{}", bed));
      server.page(beds.back(),
                  fmt::format("<title>Bed {0}</title><p id=soil>plant{0} grows here", bed));
    }
    server.page("/beds/", "<title>Beds</title>" + links_to(beds));
    server.on("/old", Reply::redirect("/beds/2"));
    server.on("/logo.png", {.body = "logo", .type = "image/png"});
  }

  Lines answers(const std::string& db) const {
    Lines all =
        sql("select * from pages; select * from links; select * from redirects; select * from "
            "contents; select * from problems; select * from tree; select * from assets",
            db);
    for (const char* command :
         {"audit", "labels", "schema list", "search plant7", "report redirects"})
      all.push_back(run(fmt::format("{} --format tsv --db {}", command, db)).out);
    return all;
  }

  bool is_repeat() const {
    return sql("select max(id) != (select crawl from newest) from crawls").at(0) == "1";
  }

  // The first crawl after a change must see it, and the second has nothing to see. No earlier
  // crawl is kept, since the scores of a search count its pages too.
  void expect_change_to_be_seen(const std::string& options = "") {
    const Lines before = answers("site.db");
    shell("rm -f new.db");
    crawl(options + " --db new.db");
    const Lines expected = answers("new.db");
    EXPECT_NE(expected, before);
    crawl(options + " --keep 1");
    EXPECT_EQ(answers("site.db"), expected);
    crawl(options + " --keep 1");
    EXPECT_TRUE(is_repeat());
    EXPECT_EQ(answers("site.db"), expected);
  }
};

TEST_F(CrawlRepeat, SeesEveryKindOfChangeInTheSite) {
  crawl();
  server.page("/beds/1", "<title>Bed 1</title><p id=loam>plant1 grows here");
  expect_change_to_be_seen();
  server.on("/logo.png", {.status = 404});
  expect_change_to_be_seen();
  server.on("/old", Reply::redirect("/beds/3"));
  expect_change_to_be_seen();
  server.on("/gone", {.status = 410});
  expect_change_to_be_seen();
  server.on("/sitemap.xml",
            {.body = fmt::format("<urlset><url><loc>{}</loc></url></urlset>", server.url("/gone")),
             .type = "application/xml"});
  expect_change_to_be_seen();
}

TEST_F(CrawlRepeat, SeesEveryKindOfChangeInTheJob) {
  crawl();
  scratch.write("job.toml", "[tree]\n'/beds/1' = '/beds/2'\n");
  expect_change_to_be_seen("--config job.toml");
  scratch.write("job.toml",
                "[tree]\n'/beds/1' = '/beds/2'\n[labels]\nFirst = 'url like \"/beds/1\"'\n");
  expect_change_to_be_seen("--config job.toml");
  expect_change_to_be_seen("--config job.toml --exclude /gone");
}

TEST_F(CrawlRepeat, IsNotMadeByARestart) {
  crawl();
  crawl("--restart");
  EXPECT_FALSE(is_repeat());
}

TEST_F(CrawlRepeat, ReadsEveryPageAnewOnARestartOrAfterOtherCode) {
  const auto pages_read_by = [&](const std::string& options) {
    const std::string last = sql("select max(id) from documents").at(0);
    crawl(options);
    return sql("select count(*) from documents where id > " + last).at(0);
  };
  crawl();
  EXPECT_EQ(pages_read_by(""), "0");
  EXPECT_EQ(pages_read_by("--restart"), "72");
  // The record of a visit ends in the digest.
  sql(fmt::format(
      "update visits set record = cast(substr(record, 1, length(record) - {}) || '{:0{}}' as blob)",
      reader_digest().size(), 0, reader_digest().size()));
  EXPECT_EQ(pages_read_by(""), "72");
  EXPECT_EQ(pages_read_by(""), "0");
}

TEST_F(CrawlRepeat, ReportsDamageToThePagesThatAChangedCrawlKeeps) {
  crawl();
  sql("update document_references set refs = 'damaged'");
  server.page("/beds/7", "<p>new");
  EXPECT_THAT(fails(2, crawl_arguments()), HasSubstr("damaged"));
}

TEST_F(CrawlRepeat, WarnsOfACorrectionEachTime) {
  scratch.write("job.toml", "[tree]\n'/beds/1' = '/nowhere'\n");
  for (int time = 0; time < 2; ++time)
    EXPECT_THAT(fails(0, crawl_arguments("--config job.toml")), HasSubstr("/nowhere"));
}

TEST_F(CrawlRepeat, KeepsWhatIsSharedForAsLongAsAnyCrawlNeedsIt) {
  const auto sizes = [&] {
    return sql(
        "select count(*) from chunks; select count(*) from link_rows; select count(*) from "
        "documents; select count(*) from document_references");
  };
  crawl();
  const Lines of_one = sizes();
  const std::string labels = ok("labels");
  EXPECT_NE(of_one.at(0), "0");
  crawl();
  EXPECT_EQ(sizes(), of_one);

  // A new label belongs to the newest crawl alone.
  ok("labels set First 'url like \"/beds/1\"'");
  EXPECT_EQ(ok("query --count '*.First'"), "1\n");
  EXPECT_EQ(ok("labels --crawl 1"), labels);
  EXPECT_EQ(ok("query --count '*' --crawl 1"), "73\n");
  EXPECT_THAT(rows("diff"), IsEmpty());

  crawl("--keep 1");
  EXPECT_TRUE(is_repeat());
  EXPECT_THAT(rows("crawls"), ElementsAre(testing::StartsWith("3\t")));
  EXPECT_EQ(ok("query --count '*.First'"), "1\n");
  EXPECT_THAT(ok("search plant7"), HasSubstr("grows here"));

  server.page("/beds/7", "<title>Bed 7</title><p id=soil>plant7 thrives");
  crawl("--keep 1");
  EXPECT_FALSE(is_repeat());
  EXPECT_EQ(sizes(), of_one);
}

}  // namespace
}  // namespace sitepath
