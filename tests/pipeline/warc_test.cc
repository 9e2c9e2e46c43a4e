#include <fmt/core.h>

#include "tests/support/crawl_test.h"

namespace sitepath {
namespace {

// `more` holds further fields, each with its line end.
std::string record(const std::string& type, const std::string& url, const std::string& block,
                   const std::string& digest = "", const std::string& more = "") {
  return fmt::format(
      "WARC/1.0\r\nWARC-Type: {}\r\nWARC-Target-URI: <{}>\r\nWARC-Payload-Digest: "
      "{}\r\n{}Content-Length: {}\r\n\r\n{}\r\n\r\n",
      type, url, digest, more, block.size(), block);
}

std::string on_day(int day) { return fmt::format("WARC-Date: 2020-01-{:02}T00:00:00Z\r\n", day); }

std::string http(int status, const std::string& body = "", const std::string& headers = "") {
  return fmt::format("HTTP/1.1 {} X\r\nContent-Type: text/html\r\n{}\r\n{}", status, headers, body);
}

class Warc : public CrawlTest {
 protected:
  // Returns standard error.
  std::string crawl_files(const Lines& files) {
    std::string command = "crawl";
    for (size_t i = 0; i < files.size(); ++i)
      command += " " + scratch.write(fmt::format("{}.warc", i), files[i]);
    return fails(0, command);
  }
  Lines titles() const { return sql("select substr(url, 9), status, title from pages"); }
  static std::string home(const Lines& links) {
    return record("response", "http://h/", http(200, links_to(links)), "", on_day(1));
  }
};

TEST_F(Warc, AWarcGoesThroughTheSamePipeline) {
  const std::string html = "HTTP/1.1 200 OK\r\nContent-Type: text/html\r\n";
  scratch.write(
      "a.warc",
      record("warcinfo", "", "about") +
          record("response", "http://h/", html + "\r\n" + links_to({"old", "copy", "missing"})) +
          record("response", "http://h/old", "HTTP/1.1 301 Moved\r\nLocation: /new\r\n\r\n") +
          record("response", "http://h/new",
                 html + "Transfer-Encoding: chunked\r\n\r\n4\r\nchun\r\n3\r\nked\r\n0\r\n\r\n",
                 "sha1:A") +
          record("revisit", "http://h/copy", html + "\r\n", "sha1:A") +
          record("response", "http://h/alone", html + "\r\n"));
  shell("gzip -k a.warc; head -c 300 a.warc >cut.warc");
  for (const std::string file : {"a.warc", "a.warc.gz"}) {
    ok("crawl " + file);
    EXPECT_THAT(sql("select url, status, depth from pages"),
                ElementsAre("http://h/|200|0", "http://h/alone|200|", "http://h/copy|200|1",
                            "http://h/missing||1", "http://h/new|200|1"));
    EXPECT_EQ(rows("search chunked").size(), 2);
  }
  EXPECT_THAT(fails(2, "crawl cut.warc"), HasSubstr("cut.warc: record 2: the file ends inside it"));
  EXPECT_THAT(fails(2, "crawl site.db"), HasSubstr("not a WARC file"));
  EXPECT_THAT(fails(2, "crawl example.org"), HasSubstr("a URL starts with https://"));
}

using WarcSamples = Conformance;

TEST_F(WarcSamples, AreAllRead) {
  const Scratch scratch;
  for (const auto& [name, title] :
       {std::pair("example.warc", "Example Domain"),
        {"example.warc.gz", "Example Domain"},
        {"example-resource.warc.gz", "Example Domain"},
        {"example-iana.org-chunked.warc", "Internet Assigned Numbers Authority"}}) {
    const Outcome outcome =
        Process("sitepath crawl " + path("warc/") + name +
                    " && sitepath query 'select p.title where p in DB' --format tsv",
                scratch.folder())
            .wait();
    EXPECT_THAT(lines_of(outcome.out), ElementsAre("p.title", title)) << outcome.err;
  }
}

TEST_F(Warc, ARevisitHasItsOwnHeaderAndTheOriginalsPayload) {
  crawl_files(
      {home({"gone", "moved", "early", "healed", "same"}) +
       record("revisit", "http://h/early", http(200), "sha1:A", on_day(3)) +
       record("response", "http://h/a", http(200, "<title>A</title>"), "sha1:A", on_day(2)) +
       record("revisit", "http://h/gone", http(404), "sha1:A", on_day(3)) +
       record("revisit", "http://h/moved", http(301, "", "Location: /a\r\n"), "sha1:Unknown",
              on_day(3)) +
       record("response", "http://h/healed", http(500, "<title>B</title>"), "sha1:B", on_day(2)) +
       record("revisit", "http://h/healed", http(200), "sha1:B", on_day(3)) +
       record("response", "http://h/same", http(200, "<title>C</title>"), "", on_day(2)) +
       record("revisit", "http://h/same", http(304), "", on_day(3))});
  EXPECT_THAT(titles(), ElementsAre("/|200|", "/a|200|A", "/early|200|A", "/gone|404|",
                                    "/healed|200|B", "/same|200|C"));
}

TEST_F(Warc, TheNewestCaptureIsUsedInWhateverOrderTheFilesCome) {
  const std::string first =
      home({"a", "b"}) +
      record("response", "http://h/a", http(200, "<title>v1</title>"), "sha1:1", on_day(1)) +
      record("response", "http://h/b", http(200, "<title>old</title>"), "", on_day(2));
  const std::string second =
      record("response", "http://h/b", http(200, "<title>new</title>"), "",
             "WARC-Date: 2020-01-02T00:00:00.5Z\r\n") +
      record("response", "http://h/a", http(200, "<title>v2</title>"), "sha1:2", on_day(2));
  const std::string third = record("revisit", "http://h/a", http(200), "sha1:1", on_day(3));
  for (const Lines& files : {Lines{first, second, third}, Lines{third, second, first}}) {
    crawl_files(files);
    EXPECT_THAT(titles(), ElementsAre("/|200|", "/a|200|v1", "/b|200|new"));
    EXPECT_THAT(rows("query 'select p where p in DB'"), ElementsAre("http://h/"));
  }
}

TEST_F(Warc, WarnsOfRevisitsWhoseOriginalsAreMissing) {
  const std::string revisit = record("revisit", "http://h/", http(200), "sha1:Earlier");
  EXPECT_THAT(crawl_files({revisit + record("response", "http://h/new", http(200, "<p>x"))}),
              HasSubstr("deduplicated: for 1 URL, such as http://h/,"));
  EXPECT_THAT(fails(2, "crawl " + scratch.write("only.warc", revisit)),
              HasSubstr("give the earlier WARC files too"));
}

TEST_F(Warc, OnlyAWholeAnswerToAGetReplacesAnother) {
  std::string file = home({"refused", "part", "posted", "headed", "cut"});
  for (const char* name : {"refused", "part", "posted", "headed", "cut"})
    file += record("response", std::string("http://h/") + name, http(200, "<title>Good</title>"),
                   "", on_day(1));
  crawl_files({file + record("response", "http://h/refused", http(405), "", on_day(2)) +
               record("response", "http://h/part", http(206, "<title>Go"), "", on_day(2)) +
               record("response", "http://h/posted", http(200, "<title>Thanks</title>"), "",
                      on_day(2) + "WARC-Record-ID: <urn:1>\r\n") +
               record("request", "http://h/posted", "POST /posted HTTP/1.1\r\n\r\n", "",
                      "WARC-Concurrent-To: <urn:1>\r\n") +
               record("request", "http://h/headed", "HEAD /headed HTTP/1.1\r\n\r\n") +
               record("response", "http://h/headed", http(200), "", on_day(2)) +
               record("response", "http://h/cut", http(200, "<title>Go"), "",
                      on_day(2) + "WARC-Truncated: time\r\n")});
  EXPECT_THAT(sql("select status, title from pages where depth = 1"), Lines(5, "200|Good"));
}

TEST_F(Warc, AUrlIsOnePageHoweverItIsEscaped) {
  crawl_files({home({"a|b.html", "caf%c3%a9"}) +
               record("response", "http://h/a%7Cb.html", http(200, "<p>x"), "", on_day(1)) +
               record("response", "http://h/caf%C3%A9", http(200, "<p>x"), "", on_day(1))});
  EXPECT_THAT(titles(), ElementsAre("/|200|", "/a%7Cb.html|200|", "/caf%C3%A9|200|"));
}

TEST_F(Warc, ReadsEveryCodingAndABodyThatWasStoredDecoded) {
  std::string file = home({});
  int number = 0;
  for (const auto& [coding, command] : {std::pair("deflate", "gzip -n | tail -c +11 | head -c -8"),
                                        {"br", "brotli"},
                                        {"zstd", "zstd"},
                                        {"gzip", "cat"},
                                        {"br", "cat"},
                                        {"deflate", "cat"}}) {
    const std::string body = shell(std::string("echo '<title>Packed</title>' | ") + command).out;
    file += record("response", fmt::format("http://h/{}", ++number),
                   http(200, body, fmt::format("Content-Encoding: {}\r\n", coding)), "", on_day(2));
  }
  crawl_files({file});
  EXPECT_THAT(sql("select count(*) from pages where title = 'Packed'"), ElementsAre("6"));
}

}  // namespace
}  // namespace sitepath
