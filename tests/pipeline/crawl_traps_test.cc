// Sites without an end must be cut short, and large ones that look like them must come through
// whole.
#include <fmt/core.h>

#include <atomic>
#include <thread>

#include "base/ascii.h"
#include "tests/support/crawl_test.h"
#include "tests/support/prose.h"

namespace sitepath {
namespace {

// The number after `name` in an address, or 0.
int number_after(const std::string& target, const std::string& name) {
  const size_t at = target.find(name);
  return at == std::string::npos
             ? 0
             : static_cast<int>(std::strtol(target.c_str() + at + name.size(), nullptr, 10));
}

class CrawlTraps : public CrawlTest {
 protected:
  // Anything that is not a page, such as robots.txt, is missing.
  void serve(const std::function<std::string(const std::string& target)>& html) {
    server.otherwise([html](const Asked& asked) {
      const std::string body = asked.target.ends_with(".txt") || asked.target.ends_with(".xml")
                                   ? ""
                                   : html(asked.target);
      return body.empty() ? Reply{.status = 404} : Reply{body};
    });
  }
  size_t requests_with(const std::string& part) const {
    return std::ranges::count_if(server.requests(), [&](const Asked& asked) {
      return asked.target.find(part) != std::string::npos;
    });
  }
  size_t real_pages_like(const std::string& glob) const {
    return query("select p where p.real = true, p.url like \"" + glob + "\"").size();
  }
};

TEST_F(CrawlTraps, ASessionIdIsNamedAndLeavesEachPageOnce) {
  for (const std::string mark : {";jsessionid=", "?sid="}) {
    std::atomic<int> sessions = 1000;
    serve([&](const std::string& target) {
      const std::string id = mark + fmt::format("a{}f", ++sessions);
      const std::string path = target.substr(0, target.find_first_of(";?"));
      return article(path) + links_to({"/" + id, "/a" + id, "/b" + id, "/c" + id, "/d" + id});
    });
    server.forget_requests();
    EXPECT_THAT(crawl(), HasSubstr("the parameter '" + mark.substr(1, mark.size() - 2) +
                                   "' did not change the page"));
    EXPECT_LT(server.requests().size(), 100);
    EXPECT_THAT(query("select p where p.real = true"), ElementsAre("/", "/a", "/b", "/c", "/d"));
    EXPECT_THAT(rows("report orphans"), IsEmpty());
  }
}

TEST_F(CrawlTraps, ReplyCopiesAreNoLongerFetchedOnceThatIsPlain) {
  serve([&](const std::string& target) {
    const int post = number_after(target, "/post-");
    Lines links;
    for (int i = 1; i <= (post == 0 ? 30 : 5); ++i)
      links.push_back(post == 0 ? fmt::format("/post-{}", i)
                                : fmt::format("/post-{}?replytocom={}", post, 100 + 5 * post + i));
    const std::string path = target.substr(0, target.find('?'));
    std::string replies;
    for (const std::string& link : links)
      replies += fmt::format("<a href='{}'>{}</a> ", link, post == 0 ? link : "Reply");
    return fmt::format("<link rel=canonical href={}>{}{}<h2>Leave a reply{}</h2>", path,
                       article(path), replies, path == target ? "" : " to a reader");
  });
  const std::string said = crawl();
  EXPECT_THAT(said, HasSubstr("31 real pages"));
  EXPECT_THAT(said, HasSubstr("--follow '**?replytocom=**'"));
  EXPECT_LT(requests_with("replytocom"), 50);
  EXPECT_THAT(rows("report duplicates"), IsEmpty());
  EXPECT_THAT(query("select p where p.status = null"), IsEmpty());

  server.forget_requests();
  EXPECT_THAT(crawl("--follow '**?replytocom=**'"), HasSubstr("150 copies"));
}

TEST_F(CrawlTraps, LinksWithoutTheirSchemeAreCutShort) {
  serve([](const std::string& target) {
    Lines pages;
    for (const char* name : {"/a/", "/b/", "/c/", "/d/"}) pages.emplace_back(name);
    return article(target.substr(0, 3)) + "<p>You are at " + (target.size() > 3 ? target : "") +
           links_to(pages) + "<footer>" +
           links_to({"www.one.example/us/", "two.example/us/", "three.example/feed/"}) +
           "</footer>";
  });
  EXPECT_THAT(crawl(), HasSubstr("kept"));
  EXPECT_LT(server.requests().size(), 500);
  EXPECT_THAT(query("select p where p.real = true"),
              testing::IsSupersetOf({"/a/", "/b/", "/c/", "/d/"}));
}

TEST_F(CrawlTraps, ACalendarEndsAndCrowdsNothingOut) {
  serve([](const std::string& target) {
    if (!target.starts_with("/calendar/")) {
      const int page = number_after(target, "/story-");
      return article(target) +
             links_to({"/calendar/2024/5", fmt::format("/story-{}", std::min(page + 1, 20))});
    }
    const int month = 12 * number_after(target, "/calendar/") +
                      std::stoi(target.substr(target.find('/', 10) + 1)) - 1;
    const auto address = [](int at) {
      return fmt::format("/calendar/{}/{}", at / 12, at % 12 + 1);
    };
    Lines links{address(month - 1), address(month + 1)};
    for (int day = 1; day <= 28 && std::ranges::count(target, '/') == 3; ++day)
      links.push_back(fmt::format("{}/{}", address(month), day));
    return fmt::format("<title>Events</title><p>Nothing is planned for {}<nav>{}</nav>", target,
                       links_to(links));
  });
  EXPECT_THAT(
      crawl(),
      HasSubstr("the pages at /calendar/… kept saying nothing new; --follow '/calendar/**'"));
  EXPECT_LT(server.requests().size(), 3000);
  EXPECT_EQ(real_pages_like("/story-*"), 20);
  crawl("--max-pages 60");
  EXPECT_EQ(real_pages_like("/story-*"), 20);
}

TEST_F(CrawlTraps, FiltersDoNotUseUpTheListThatSharesTheirPath) {
  serve([](const std::string& target) {
    if (!target.starts_with("/shop")) return article(target) + links_to({"/shop"});
    const int page = std::max(number_after(target, "page="), 1);
    const auto address = [&](int wanted_page, char toggled) {
      Lines parts;
      for (char filter = 'a'; filter < 'k'; ++filter) {
        if ((target.find(fmt::format("{}=on", filter)) != std::string::npos) != (filter == toggled))
          parts.push_back(fmt::format("{}=on", filter));
      }
      if (wanted_page > 1) parts.push_back(fmt::format("page={}", wanted_page));
      return fmt::format("<a href='/shop{}{}'>more</a>", parts.empty() ? "" : "?",
                         join(parts, "&"));
    };
    std::string html = fmt::format("<title>Shop</title><p>Showing {} <p><a href=/item-{}>Item</a>",
                                   target.size(), page);
    for (char filter = 'a'; filter < 'k'; ++filter) html += address(1, filter);
    return html + (page < 30 ? address(page + 1, 0) : "");
  });
  crawl("--limit variants=100");
  EXPECT_EQ(real_pages_like("/item-*"), 30);
  EXPECT_LT(server.requests().size(), 600);
}

TEST_F(CrawlTraps, PagesThatAskNotToBeIndexedAreCutShortAfterTheRealOnes) {
  serve([](const std::string& target) {
    if (target.starts_with("/index.php"))
      return "<meta name=robots content='noindex,nofollow'>" + article(target);
    const int page = number_after(target, "/wiki/A");
    return article(target) +
           links_to({fmt::format("/wiki/A{}", (2 * page + 1) % 150),
                     fmt::format("/wiki/A{}", (2 * page + 2) % 150)}) +
           fmt::format("<a href='/index.php?title=A{}&action=edit'>edit</a>", page);
  });
  EXPECT_THAT(crawl(), HasSubstr("the pages with action=edit ask not to be indexed"));
  EXPECT_EQ(real_pages_like("/wiki/*"), 150);
  EXPECT_LT(requests_with("action=edit"), 60);
  crawl("--max-pages 151");
  EXPECT_EQ(real_pages_like("/wiki/*"), 150);
}

// The posts differ only in their numbers, and there are more of them than limits.variants.
TEST_F(CrawlTraps, ArticlesBehindAParameterComeThroughWhole) {
  serve([](const std::string& target) {
    if (target.starts_with("/?p="))
      return fmt::format("<title>Post {0}</title><p>This is post {0}.", target.substr(4));
    const int page = number_after(target, "paged=");
    std::string html = "<title>Blog</title>";
    for (int post = 10 * page; post < 10 * page + 10; ++post)
      html += fmt::format("<a href='/?p={0}'>Post {0}</a><br>", post);
    return html + (page < 29 ? fmt::format("<a href='/?paged={}'>Older</a>", page + 1) : "");
  });
  EXPECT_THAT(crawl("--limit variants=10 --limit patience=1"), Not(HasSubstr("warning")));
  EXPECT_EQ(real_pages_like("/?p=*"), 300);
}

TEST_F(CrawlTraps, ALongChainOfOlderPagesComesThroughWhole) {
  serve([](const std::string& target) {
    const int page = number_after(target, "before=");
    return "<link rel=canonical href=/>" + article(target) +
           (page < 200 ? fmt::format("<a href='/?before={}'>Older</a>", page + 1) : "");
  });
  EXPECT_THAT(crawl("--limit variants=10 --limit patience=1"), HasSubstr("201 real pages"));
}

TEST_F(CrawlTraps, AWideRegisterOfNumberedPagesComesThroughWhole) {
  serve([](const std::string& target) {
    const int page = number_after(target, "/n/");
    Lines links;
    for (int child = 4 * page + 1; child <= 4 * page + 4 && child < 300; ++child)
      links.push_back(fmt::format("/n/{}", child));
    return fmt::format("<title>Entry {}</title>{}", page, links_to(links));
  });
  EXPECT_THAT(crawl("--limit patience=1"), HasSubstr("300 real pages"));
}

TEST_F(CrawlTraps, AParameterThatMattersOnOnlySomePagesIsFoundThere) {
  serve([](const std::string& target) {
    const std::string path = target.substr(0, target.find('?'));
    Lines links{"?view=full", "?view=short"};
    for (int page = 1; page <= 100 && path == "/"; ++page)
      links.push_back(fmt::format("/page-{}", page));
    const bool matters = number_after(path, "/page-") % 40 == 7 && target.ends_with("full");
    return fmt::format("<link rel=canonical href={}>{}<nav>{}</nav>", path,
                       article(matters ? target : path), links_to(links));
  });
  crawl();
  EXPECT_THAT(query("select p where p.real = true, p.url like \"**?*\""),
              ElementsAre("/page-47?view=full", "/page-7?view=full", "/page-87?view=full"));
}

TEST_F(CrawlTraps, ASessionIdIsKnownThoughThePageShowsItOrAClock) {
  std::atomic<int> sessions = 1000;
  serve([&](const std::string& target) {
    const int session = ++sessions;
    const std::string id = fmt::format("?sid=a7c{}f", session);
    return article(target.substr(0, target.find('?'))) +
           fmt::format("<p>Session a7c{0}f, made in 0.{0} seconds", session) +
           links_to({"/" + id, "/a" + id, "/b" + id, "/c" + id, "/d" + id});
  });
  EXPECT_THAT(crawl("--limit clicks=5"), HasSubstr("the parameter 'sid' did not change the page"));
  EXPECT_LT(server.requests().size(), 100);
  EXPECT_THAT(query("select p where p.real = true"), ElementsAre("/", "/a", "/b", "/c", "/d"));
}

TEST_F(CrawlTraps, PagesWithRandomIdsThatDifferInNumbersOrMediaAreAllReal) {
  for (const std::string form :
       {"<main>Total: # euros</main>", "<main><img src='/image.php?id=#'></main>",
        "<main><img src=/#/large.jpg></main>", "<main><img src=a.png alt='Photo #'></main>",
        "<main><video><source src=/#.mp4></video>Share</main>",
        "<header><h1>Film #</h1></header><main>Share</main>"}) {
    serve([form](const std::string& target) {
      Lines links;
      for (int id = 0; id < 8; ++id) links.push_back(fmt::format("/show?id=8f3a91c{}", id));
      if (target == "/") return links_to(links);
      return "<title>Show</title>" + std::string(form).replace(form.find('#'), 1, 1, target.back());
    });
    EXPECT_THAT(crawl("--limit patience=2"), HasSubstr("9 real pages")) << form;
  }
}

// With this patience, 64 pages with nothing new end a calendar, and 128 steps any other chain.
TEST_F(CrawlTraps, TersePagesThatLinkToEachOtherComeThroughWhole) {
  for (const auto& form : {std::pair("/?p=", 10), {"/?p=", 1}, {"/archive/", 1}}) {
    serve([form](const std::string& target) {
      const auto [prefix, width] = form;
      const int page = number_after(target, prefix);
      Lines links;
      for (int next = width * page + 1; next <= std::min(width * (page + 1), 100); ++next)
        links.push_back(prefix + std::to_string(next));
      return fmt::format("<title>Article {}</title>{}", page, links_to(links));
    });
    EXPECT_THAT(crawl("--limit variants=10 --limit patience=1"), HasSubstr("101 real pages"))
        << form.first;
  }
}

TEST_F(CrawlTraps, ANumberedParameterWithoutEndIsCutShort) {
  serve([](const std::string& target) {
    const int month = number_after(target, "?m=");
    return fmt::format(
        "<title>Month</title><p>Nothing in month {} {}", month,
        links_to({fmt::format("/cal?m={}", month + 1), fmt::format("/cal?m={}", month - 1)}));
  });
  EXPECT_THAT(crawl("--limit patience=1"), HasSubstr("--follow '/cal**?m=**'"));
  EXPECT_LT(server.requests().size(), 3000 / 16);
}

TEST_F(CrawlTraps, TersePostsUnderDatesAreNoCalendar) {
  serve([](const std::string& target) {
    if (target.starts_with("/2021/"))
      return fmt::format("<title>Post {}</title>", number_after(target, "post-"));
    const int page = number_after(target, "/page/");
    std::string html = fmt::format("<title>Page {}</title>", page);
    for (int post = 20 * page; post < 20 * page + 20; ++post)
      html += fmt::format("<a href=/2021/01/post-{0}/>Post {0}</a><br>", post);
    return html + (page < 9 ? fmt::format("<a href=/page/{}>Older</a>", page + 1) : "");
  });
  crawl("--limit patience=1");
  EXPECT_EQ(real_pages_like("/2021/**"), 200);
}

TEST_F(CrawlTraps, ACalendarEndsThoughEachPageLinksToSomethingElse) {
  serve([](const std::string& target) {
    if (target.starts_with("/export/")) return std::string();
    const int year = std::max(number_after(target, "/year/"), 2089) + 1;
    return fmt::format(
        "<title>Events {0}</title><a href=/year/{0}>Next</a> <a href=/export/{1}.ics>Export</a>",
        year, year - 1);
  });
  EXPECT_THAT(crawl("--limit patience=1 --limit clicks=200"),
              HasSubstr("the pages at /year/… kept saying nothing new"));
  EXPECT_LT(server.requests().size(), 3000 / 16);
}

TEST_F(CrawlTraps, ARareTranslationIsFoundAmongCopies) {
  serve([](const std::string& target) {
    const std::string path = target.substr(0, target.find('?'));
    Lines links;
    for (const std::string language : {"en", "de", "fr", "es", "it", "ja"})
      links.push_back("?lang=" + language);
    for (int page = 1; page <= 15 && path == "/"; ++page)
      links.push_back(fmt::format("/d/{}", page));
    const bool is_translated =
        target == "/d/3?lang=fr" || target == "/d/8?lang=de" || target == "/d/14?lang=ja";
    return fmt::format("<link rel=canonical href={}>{}<nav>{}</nav>", path,
                       article(is_translated ? target : path), links_to(links));
  });
  EXPECT_THAT(crawl("--limit patience=6"), HasSubstr("19 real pages"));
}

TEST_F(CrawlTraps, ExactRepeatsAtVariantAndStrayAddressesAreCopies) {
  serve([](const std::string& target) {
    const std::string page = target == "/a/?v=11"        ? target
                             : target.starts_with("/a/") ? "a"
                                                         : "home";
    return article(page) + "<nav>" +
           links_to({"/a/", "/a/?v=10", "/a/?v=11", "/?v=10", "www.x.com/us"}) + "</nav>";
  });
  crawl();
  EXPECT_THAT(query("select p where p.real = true"), ElementsAre("/", "/a/", "/a/?v=11"));
}

TEST_F(CrawlTraps, TheResultDoesNotDependOnTiming) {
  std::atomic<unsigned> seed = 0;
  serve([&](const std::string& target) {
    if (seed > 0 && std::hash<std::string>()(target + std::to_string(seed)) % 7 == 0)
      std::this_thread::sleep_for(std::chrono::milliseconds(30));
    const int year = number_after(target, "/year/");
    if (year > 0)
      return fmt::format(
          "<p>Nothing in {} {}", year,
          links_to({fmt::format("/year/{}", year + 1), fmt::format("/year/{}", year - 1)}));
    const std::string path = target.substr(0, target.find('?'));
    const int page = number_after(path, "/page-");
    return article(path) + "<nav>" +
           links_to({fmt::format("/page-{}", (2 * page + 1) % 30),
                     fmt::format("/page-{}", (3 * page + 2) % 30), fmt::format("?from={}1", page),
                     fmt::format("?from={}2", page), "/year/2020", "www.x.example/"}) +
           "</nav>";
  });
  const auto dump = [&](const std::string& options) {
    crawl("--restart --limit patience=1 " + options);
    return ok("export --format jsonl") + ok("report skipped") +
           ok("query 'select p, p.copy_of where p.internal = true'");
  };
  const std::string first = dump("--concurrency 1");
  EXPECT_THAT(first, HasSubstr("kept saying nothing new"));
  for (seed = 1; seed <= 2; ++seed) EXPECT_TRUE(dump("") == first) << seed;
}

}  // namespace
}  // namespace sitepath
