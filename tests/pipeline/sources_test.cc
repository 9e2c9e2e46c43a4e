#include <fmt/core.h>

#include "tests/support/crawl_test.h"

namespace sitepath {
namespace {

using Sources = CrawlTest;

std::string record(const std::string& type, const std::string& url, const std::string& block,
                   const std::string& digest = "") {
  return fmt::format(
      "WARC/1.0\r\nWARC-Type: {}\r\nWARC-Target-URI: <{}>\r\nWARC-Payload-Digest: "
      "{}\r\nContent-Length: {}\r\n\r\n{}\r\n\r\n",
      type, url, digest, block.size(), block);
}

TEST_F(Sources, AFolderIsServedAsAStaticHostWould) {
  scratch.write("www/index.html", links_to({"guide", "guide/index.html", "about", "a b.html",
                                            "gone.html", "/index.html"}));
  scratch.write("www/guide/index.html", "<p>guide");
  scratch.write("www/about.html", "<p>about");
  scratch.write("www/a b.html", "<p>spaced");
  scratch.write("www/orphan.html", "<p>alone");
  ok("crawl www");
  EXPECT_THAT(sql("select substr(url, 17), status, depth from pages"),
              ElementsAre("/|200|0", "/a%20b.html|200|1", "/about.html|200|1", "/gone.html|404|1",
                          "/guide/|200|1", "/orphan.html|200|"));
  ok("crawl www --base-url https://example.org/docs");
  EXPECT_THAT(sql("select url from pages where not internal"),
              ElementsAre("https://example.org/index.html"));
}

TEST_F(Sources, NothingOutsideTheFolderIsRead) {
  scratch.write("outside/secret.html", "<p>classified");
  scratch.write("www/index.html",
                links_to({"../outside/secret.html", "..%2Foutside%2Fsecret.html", "link.html",
                          "linked/secret.html", "pipe.html", "x%00.html"}));
  shell(
      "ln -s ../outside/secret.html www/link.html; ln -s ../outside www/linked; ln -s . www/loop; "
      "mkfifo www/pipe.html");
  ok("crawl www");
  EXPECT_THAT(sql("select distinct status from pages where depth > 0"), ElementsAre("404"));
  EXPECT_THAT(rows("search classified"), IsEmpty());
}

TEST_F(Sources, AWarcGoesThroughTheSamePipeline) {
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

}  // namespace
}  // namespace sitepath
