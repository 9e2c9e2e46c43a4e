// The rules of a crawl hold for all that a rendered page asks for.
#include "tests/support/render_test.h"

namespace sitepath {
namespace {

class RenderedRequests : public RenderTest {
 protected:
  TestServer other;
};

TEST_F(RenderedRequests, ThoseOfFramesAndWorkersAllObeyRobotsTxt) {
  const auto asking = [&](const std::string& who) {
    return fmt::format(
        "for (const place of ['open', 'closed']) fetch(`/${{place}}/{}`).catch(() => {{}});", who);
  };
  // Another name for the same machine makes it another site, whose frame has a process of its own.
  std::string far = other.url("/frame");
  far.replace(far.find("127.0.0.1"), 9, "localhost");
  for (TestServer* each : {&server, &other}) {
    each->on("/robots.txt", text("User-agent: *\nDisallow: /closed/"));
    each->page("/frame", "<script>" + asking("frame") + "</script>");
  }
  serve("/", {"<iframe src=/frame></iframe><iframe src=" + far +
                  "></iframe><script src=/closed/app.js></script>",
              "<script>new Worker('/worker.js'); new SharedWorker('/shared.js'); "
              "navigator.serviceWorker.register('/service.js');" +
                  asking("page") + "</script>"});
  server.on("/worker.js", program(asking("worker")));
  server.on("/shared.js", program(asking("shared")));
  EXPECT_THAT(crawl("--render --settle 1"), HasSubstr("/closed/app.js (robots.txt disallows it)"));
  for (const char* who : {"page", "frame", "worker", "shared"})
    EXPECT_GE(server.count(std::string("/open/") + who), 1) << who;
  EXPECT_EQ(other.count("/open/frame"), 1);
  EXPECT_EQ(server.count("/service.js"), 0);
  for (const TestServer* each : {&server, &other}) {
    for (const Asked& asked : each->requests()) {
      EXPECT_THAT(asked.target, Not(HasSubstr("/closed/")));
      EXPECT_THAT(asked.header("User-Agent"), testing::StartsWith("sitepath/")) << asked.target;
    }
  }
}

TEST_F(RenderedRequests, SecretsGoOnlyWithTheSitesOwnRequestsToItself) {
  server.on("/", Reply{.body = scripted(
                           "await fetch('/own'); await fetch('/away').catch(() => {}); "
                           "fetch('/logout').catch(() => {}); show('Cookies: ' + document.cookie);",
                           "<script src=" + other.url("/lib.js") +
                               "></script><iframe src=" + other.url("/frame") + "></iframe>"),
                       .headers = {{"Set-Cookie", "session=swordfish"}}});
  server.on("/away", Reply::redirect(other.url("/landed"), 302));
  other.on("/lib.js", program(""));
  other.page("/frame", "<script>fetch('" + server.url("/framed") +
                           "', {referrerPolicy: 'no-referrer', mode: 'no-cors'})</script>");
  crawl("--render --basic-auth ann:hunter2 --header 'X-Key: opensesame' --cookies pass=letmein");
  const Asked own = server.requests_for("/own").at(0);
  EXPECT_EQ(own.header("X-Key"), "opensesame");
  EXPECT_NE(own.header("Authorization"), "");
  EXPECT_THAT(own.header("Cookie"), testing::AllOf(HasSubstr("letmein"), HasSubstr("swordfish")));
  const Asked framed = server.requests_for("/framed").at(0);
  EXPECT_EQ(framed.header("Cookie"), "");
  for (const Asked& asked :
       {framed, other.requests_for("/lib.js").at(0), other.requests_for("/landed").at(0)}) {
    EXPECT_EQ(asked.header("X-Key") + asked.header("Authorization"), "") << asked.target;
    EXPECT_THAT(asked.header("Cookie"), Not(HasSubstr("letmein")));
  }
  EXPECT_EQ(server.count("/logout"), 0);
  EXPECT_THAT(found_by("cookies"), ElementsAre("/"));
  EXPECT_THAT(found_by("swordfish"), IsEmpty());
  EXPECT_THAT(found_by("letmein"), IsEmpty());
}

TEST_F(RenderedRequests, APostIsMadeOnlyIfTheJobAllowsIt) {
  serve("/", {"<form method=post action=/order></form><script>navigator.sendBeacon('/beacon', 'x');"
              "fetch('/graphql', {method: 'POST', body: '{all}', headers: {'X-Client': "
              "'app'}}).then(async (r) => document.body.append(await r.text()));"
              "onload = () => document.forms[0].submit()</script>"});
  server.on("/graphql", text(" answered"));
  EXPECT_THAT(crawl("--render"),
              HasSubstr("/graphql (it is a POST request, which --allow-request can permit)"));
  EXPECT_EQ(server.count("/graphql"), 0);
  crawl("--render --allow-request 'POST /graphql'");
  const Asked asked = server.requests_for("/graphql").at(0);
  EXPECT_EQ(asked.method + asked.header("x-client") + asked.header("Content-Length"), "POSTapp5");
  EXPECT_THAT(found_by("answered"), ElementsAre("/"));
  EXPECT_EQ(server.count("/order") + server.count("/beacon"), 0);
}

TEST_F(RenderedRequests, AnotherOriginsDataIsReadOnlyIfThatAllowsIt) {
  other.on("/open", Reply{.body = "public",
                          .type = "text/plain",
                          .headers = {{"Access-Control-Allow-Origin", "*"}}});
  other.on("/closed", text("private"));
  server.page("/",
              scripted("for (const name of ['open', 'closed']) await fetch('" + other.url("/") +
                       "' + name, {headers: {'X-Client': 'app'}}).then(async (r) => show(await "
                       "r.text() + ' words for everyone '), () => {})"));
  crawl("--render");
  EXPECT_THAT(found_by("public"), ElementsAre("/"));
  EXPECT_THAT(found_by("private"), IsEmpty());
  for (const Asked& asked : other.requests()) EXPECT_EQ(asked.method, "GET");
}

TEST_F(RenderedRequests, TheBrowserOpensNoConnectionAndLoadsNoMedia) {
  const std::string host = other.url("").substr(std::string("http://").size());
  serve(
      "/",
      {"<link rel=prefetch href=" + other.url("/next") + "><video src=/film.mp4 autoplay></video>",
       "<style>@font-face { font-family: f; src: url(/f.woff2) } p { font-family: f }</style>",
       "<script>new WebSocket('ws://" + host +
           "/socket').onerror = () => document.body.append(' refused');"
           "new EventSource('/events'); open('" +
           other.url("/popup") + "')</script>"});
  server.on("/film.mp4", text("film"));
  server.on("/f.woff2", text("font"));
  crawl("--render --settle 1");
  EXPECT_THAT(found_by("refused"), ElementsAre("/"));
  EXPECT_THAT(other.requests(), IsEmpty());
  EXPECT_EQ(server.count("/events"), 0);
  for (const char* medium : {"/film.mp4", "/f.woff2"})
    EXPECT_THAT(server.requests_for(medium), ElementsAre(testing::Field(&Asked::method, "HEAD")));
}

TEST_F(RenderedRequests, KeepToThePaceWhichDoesNotCountAgainstThePage) {
  server.page("/", scripted("await Promise.all([...Array(8).keys()].map((n) => fetch('/part' + "
                            "n))); show('All the parts have come by now')"));
  crawl("--render --concurrency 1 --delay 1 --timeout 7 --no-sitemaps");
  EXPECT_EQ(server.most_at_once(), 1);
  EXPECT_THAT(found_by("parts"), ElementsAre("/"));
  EXPECT_THAT(problems(), IsEmpty());
}

TEST_F(RenderedRequests, ALostSignInIsNotHiddenByKeptAnswers) {
  server.otherwise([](const Asked& asked) {
    return asked.target.size() > 2
               ? Reply{.status = 404}
               : Reply{scripted(
                     "const me = await fetch('/me'); show(me.ok ? '<a href=/a>Your orders and "
                     "other things</a>' : '<a href=/help>Sign in</a><input type=password>')")};
  });
  server.on("/me", [&](const Asked&) {
    return server.count("/a") > 0 ? Reply{.status = 401} : text("ann");
  });
  EXPECT_THAT(fails(3, crawl_arguments("--render --cookies session=1")),
              HasSubstr("now asks for a password"));
}

TEST_F(RenderedRequests, ThoseOfAPageThatWasGivenUpAreNotMade) {
  serve("/", {links_to({"/a", "/b", "/c"}),
              "<script>for (let n = 0; n < 40; ++n) fetch('/part' + n).catch(() => {})</script>"});
  crawl("--render --delay 1 --limit page_requests=30 --no-sitemaps");
  EXPECT_EQ(server.count("/c"), 1);
  EXPECT_EQ(server.count("/part29"), 0);
}

}  // namespace
}  // namespace sitepath
