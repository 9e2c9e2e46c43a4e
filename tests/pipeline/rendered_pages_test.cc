// What a crawl reads under --render.
#include <atomic>
#include <csignal>

#include "tests/support/render_test.h"

namespace sitepath {
namespace {

class Rendered : public RenderTest {};
// These run through a cluster too.
class CrawlRendered : public RenderTest {};

TEST_F(CrawlRendered, RoutesArePagesWithATreeAndFaults) {
  serve_routes(
      {{"home",
        "<nav><ul><li><a href=#/soups>Soups</a><ul><li><a href=#/soups/leek>Leek</a></ul><li><a "
        "href=#!about>About</a></ul></nav>"},
       {"soups", "<h2 id=stock>Stock</h2><a href=#stock>here</a><a href=#nowhere>lost</a>"},
       {"soups/leek",
        "<a href=#/soups#stock>sound</a><a href=#/soups#cream>lost</a><a "
        "href=#/soups/pea>gone</a><img src=/leek.png>"},
       {"about", ""}});
  EXPECT_THAT(audit_server("--render"), ElementsAre("broken-asset /#/soups/leek /leek.png",
                                                    "broken-fragment /#/soups /#/soups#nowhere",
                                                    "broken-fragment /#/soups/leek /#/soups#cream",
                                                    "broken-link /#/soups/leek /#/soups/pea"));
  EXPECT_THAT(details, Contains("its content, /content/soups/pea.txt, answers 404"));
  EXPECT_THAT(local(sql("select url, parent from tree order by 1")),
              ElementsAre("/|", "/#!about|/", "/#/soups|/", "/#/soups/leek|/#/soups"));
  EXPECT_THAT(query("select p where _.p in page(\"/#/soups\") via tree"),
              ElementsAre("/#/soups/leek"));
  for (const char* shared : {"/app.js", "/app.css", "/content/sidebar-of-all.txt"})
    EXPECT_EQ(server.count(shared), 1) << shared;
  EXPECT_EQ(server.requests_for("/leek.png").at(0).method, "HEAD");
}

TEST_F(CrawlRendered, ALaterCrawlNoticesAChangeOfOnlyAScriptOrItsData) {
  server.on("/", Reply{.body = "<main></main><script src=/app.js></script>",
                       .headers = {{"ETag", "\"same\""}}});
  const auto deploy = [&](const std::string& word, const std::string& data) {
    server.on(
        "/app.js",
        program(
            "fetch('/data').then(async (r) => document.querySelector('main').append('A page of " +
            word + " and ', await r.text()))"));
    server.on("/data", text(data));
    return ok(crawl_arguments("--render --format json"));
  };
  deploy("apples", "pears");
  EXPECT_THAT(deploy("apples", "pears"), testing::ContainsRegex("\"unchanged\": *1"));
  deploy("apples", "plums");
  EXPECT_THAT(found_by("plums"), ElementsAre("/"));
  deploy("quinces", "plums");
  EXPECT_THAT(found_by("quinces"), ElementsAre("/"));
  EXPECT_THAT(found_by("apples"), IsEmpty());
}

TEST_F(CrawlRendered, AStoppedCrawlGoesOn) {
  serve_routes({{"home", links_to({"#/a"})}, {"a", links_to({"#/b"})}});
  std::atomic<bool> stalls = true;
  server.on("/content/b.txt", [&](const Asked&) {
    eventually([&] { return !stalls; });
    return text(prose("b"));
  });
  Process stopped("exec sitepath " + crawl_arguments("--render"), scratch.folder());
  EXPECT_TRUE(eventually([&] { return server.count("/content/b.txt") > 0; }));
  stopped.signal(SIGINT);
  EXPECT_EQ(stopped.wait().status, 3);
  stalls = false;
  server.forget_requests();
  crawl("--render");
  EXPECT_THAT(pages(), ElementsAre("/|200", "/#/a|200", "/#/b|200"));
  EXPECT_EQ(server.count("/content/a.txt"), 0);
}

TEST_F(Rendered, WithoutTheFlagTheWarningNamesIt) {
  serve_routes({{"home", links_to({"#/a"})}});
  EXPECT_THAT(crawl(), HasSubstr("--render"));
  EXPECT_EQ(server.count("/content/home.txt"), 0);
}

TEST_F(Rendered, TheSampleApplicationGivesItsPagesAndItsFaults) {
  EXPECT_THAT(audit(SITEPATH_SOURCE "/samples/app --render"),
              ElementsAre("broken-asset /seeds/peas /pod.png",
                          "broken-fragment /seeds/peas /seeds/beans#planting",
                          "broken-link /seeds/peas /seeds/lentils"));
  EXPECT_THAT(outcome.out, HasSubstr("samples/app/index.html"));
  EXPECT_THAT(run("audit").out, HasSubstr("at /seeds/peas"));
  EXPECT_THAT(rows("query 'select p.name where *.Pulses.p in DB via tree'"),
              testing::UnorderedElementsAre("Pulses", "Beans", "Peas"));
}

TEST_F(Rendered, WaitsForTimersAndWorkersAndReadsOpenShadowRoots) {
  server.page("/", scripted(R"js(
    const outer = document.body.appendChild(document.createElement('x-outer')).attachShadow({mode: 'open'});
    outer.appendChild(document.createElement('x-inner')).attachShadow({mode: 'open'}).innerHTML = '<a href=/shadow>in a shadow</a>';
    show('<noscript><a href=/unshown>no scripts</a></noscript>');
    setInterval(() => document.body.style.opacity = Math.random(), 10);
    const again = () => setTimeout(again, 30);
    again();
    alert('Hello');
    await new Promise((resolve) => setTimeout(resolve, 600));
    show('<a href=/late>late</a>');
    new Worker('/worker.js').onmessage = (event) => show(event.data);)js"));
  server.on("/worker.js", program("fetch('/work').then(async (r) => postMessage(await r.text()))"));
  server.on("/work", text("<a href=/worked>worked</a>"));
  crawl("--render");
  EXPECT_THAT(links(), ElementsAre("/|/late", "/|/shadow", "/|/worked"));
  EXPECT_THAT(problems(), IsEmpty());
}

TEST_F(Rendered, AScriptThatGoesElsewhereIsARedirect) {
  serve("/", {links_to({"/left", "/replaced", "/tidied"})});
  server.page("/left", "<script>location.href = '/new'</script>");
  server.page("/replaced", scripted("history.replaceState(null, '', '/new')"));
  serve("/tidied", {"<script>history.replaceState(null, '', '?visit=' + Math.random())</script>"});
  serve("/new");
  crawl("--render");
  EXPECT_THAT(local(sql("select source, target from redirects order by 1")),
              ElementsAre("/left|/new", "/replaced|/new"));
  EXPECT_THAT(pages(), ElementsAre("/|200", "/new|200", "/tidied|200"));
}

TEST_F(Rendered, NoPageSeesWhatAnotherHasStored) {
  for (const std::string path : {"/", "/a", "/b"}) {
    serve(path, {links_to({"/a", "/b"}), R"html(<script>
      if (localStorage.seen || sessionStorage.seen || document.cookie || window.name) document.body.append(' leftover');
      localStorage.seen = sessionStorage.seen = window.name = document.cookie = 'seen=1';
      document.body.append(' ran')</script>)html"});
  }
  crawl("--render --tabs 1");
  EXPECT_THAT(found_by("ran"), testing::SizeIs(3));
  EXPECT_THAT(found_by("leftover"), IsEmpty());
}

TEST_F(Rendered, UncaughtErrorsAreWarningsAndLinesAreThoseServed) {
  serve(
      "/",
      {R"html(<script>document.body.insertAdjacentHTML('afterbegin', '\n\n<a href=/made>made</a>')</script>
    <a href=/written>written</a>
    <script>missing()</script>
    <script src=/bad.js></script>
    <script>try { missing() } catch {} new Image().src = '/preloaded.png'; fetch('/order', {method: 'POST'})</script>
    <link rel=stylesheet href=/a.css>)html"});
  server.on("/bad.js", program("\nPromise.reject(new RangeError('too far'))"));
  server.on("/a.css", Reply{.body = "body { background: url(/back.png) }", .type = "text/css"});
  EXPECT_THAT(audit_server("--render"),
              ElementsAre("broken-asset / /preloaded.png", "broken-asset /a.css:1 /back.png",
                          "broken-link / /made", "broken-link /:3 /written",
                          "script-error / /bad.js", "script-error /:4"));
  EXPECT_THAT(details, Contains("Uncaught ReferenceError: missing is not defined"));
  EXPECT_THAT(details, Contains("Uncaught (in promise) RangeError: too far (line 2)"));
}

TEST_F(Rendered, AMissingRequestBreaksOnlyAPageThatShowsTheLoss) {
  serve("/", {links_to({"/short", "/long", "/sorry", "/spinner", "/order"})});
  server.page("/short",
              "<title>Short</title><p>Write to us at the usual address, or come by on any "
              "weekday.<script>fetch('/likes/short')</script>");
  server.page("/long", scripted("document.title = 'Long'; fetch('/comments/long'); show('" +
                                prose("long") + "')"));
  server.page("/sorry", scripted("await fetch('/items/17'); show('<p>That page was not found.')",
                                 "<meta name=robots content=noindex>"));
  server.page(
      "/order",
      scripted(
          "fetch('/comments'); document.title = 'Order 14042'; show('Your parcel is on its way')"));
  server.page("/spinner",
              scripted("show('Loading, please wait a moment'); await fetch('/api?page=spinner')"));
  EXPECT_THAT(audit_server("--render"),
              ElementsAre("broken-link /:2 /sorry", "broken-link /:2 /spinner"));
}

TEST_F(Rendered, ARouterThatApologisesForAnyUnknownRouteGivesSoft404s) {
  server.page("/", scripted(fmt::format(R"js(
    document.title = location.hash;
    show({{'': '{}<a href=#/a>a</a><a href=#/gone>gone</a>', '#/a': '{}'}}[location.hash] ?? (document.title = 'Oops, there is nothing to see here'));
    document.title ||= 'Home';)js",
                                        prose("home"), prose("a"))));
  EXPECT_THAT(audit_server("--render"), ElementsAre("soft-404 / /#/gone"));
}

TEST_F(Rendered, DocsifysWayToNameAHeadingMakesNoPage) {
  serve_routes({{"home", "<a href=#/a?id=here>sound</a><a href=#/a?id=gone>lost</a>"},
                {"a", "<h2 id=here><a href=#/a?id=here>Here</a></h2>"}});
  server.page(
      "/",
      "<!doctype html><main></main><script>$docsify = {}</script><script src=/app.js></script>");
  EXPECT_THAT(audit_server("--render"), ElementsAre("broken-fragment / /#/a#gone"));
  EXPECT_THAT(pages(), ElementsAre("/|200", "/#/a|200"));
}

TEST_F(Rendered, ALinkToARouteMakesNoRouterOfAnOrdinaryPage) {
  serve("/", {links_to({"/about", "/gone"})});
  serve("/about", {"<a href=#/>nothing</a><a href=#/2>second slide</a><a "
                   "href=http://other.test/#/room>chat</a>"});
  server.otherwise([](const Asked& asked) {
    return asked.target.ends_with(".txt") ? text("")
                                          : Reply{
                                                "<title>Oops</title><p>We have looked everywhere, "
                                                "and there is no such thing."};
  });
  EXPECT_THAT(audit_server("--render"), ElementsAre("soft-404 /:2 /gone"));
  EXPECT_THAT(pages(), Contains("http://other.test/|"));
}

TEST_F(Rendered, ARouterMayDropTheSlashThatTheServerAdds) {
  serve("/", {links_to({"/about"})});
  server.on("/about", Reply::redirect("/about/"));
  serve("/about/", {"<script>history.replaceState(null, '', '/about')</script>"});
  EXPECT_THAT(audit_server("--render"), IsEmpty());
  EXPECT_THAT(pages(), ElementsAre("/|200", "/about/|200"));
}

TEST_F(Rendered, PagesThatLackTheirDataAreNotJudgedByWhatIsLeft) {
  server.otherwise([](const Asked&) {
    return Reply{
        scripted("show('<nav><a href=/a>A</a><a href=/b#part>B</a></nav>Loading, please wait'); "
                 "fetch('/graphql', {method: 'POST'})")};
  });
  const Lines found = audit_server("--render");
  EXPECT_THAT(found, testing::Each(testing::StartsWith("duplicate-")));
  EXPECT_THAT(outcome.err, HasSubstr("could not be rendered whole"));
  EXPECT_THAT(outcome.err, HasSubstr("broken-fragment: the fragments of 1 page"));
}

TEST_F(Rendered, RoutesKeepTheQueryOfTheirDocumentAndObeyItsExclusion) {
  serve_routes({{"home", links_to({"#/a", "#/b", "/private.html#/c"})}, {"a", ""}, {"b", ""}});
  server.page("/?lang=en", "<main></main><script src=/app.js></script>");
  crawl("--render --exclude /private.html", "/?lang=en");
  EXPECT_THAT(query("select p where p.real = true"),
              ElementsAre("/?lang=en", "/?lang=en#/a", "/?lang=en#/b"));
  EXPECT_EQ(server.count("/private.html"), 0);
  EXPECT_THAT(ok("export --format ntriples"), HasSubstr("/?lang=en#/a>"));
}

TEST_F(Rendered, AFramesErrorIsItsOwnAndALinksQueryKeepsThePagesEncoding) {
  server.on("/", Reply{.body = article("home") +
                               "<iframe src=/demo></iframe><a href=/find?q=\xE9>find</a>",
                       .type = "text/html; charset=windows-1252"});
  serve("/demo", {"<script>missing()</script>"});
  serve("/find?q=%E9");
  EXPECT_THAT(audit_server("--render"), ElementsAre("script-error /demo:2"));
}

TEST_F(Rendered, AnEmptyPageIsNotPassedInSilenceAndAnOddOneIsRead) {
  serve("/",
        {"<img name=documentElement><a href=/blank>on</a><script>Promise = undefined</script>"});
  server.page("/blank", scripted("await fetch('/included.md')"));
  EXPECT_THAT(crawl("--render"), HasSubstr("rendered 1 page without " + server.url("/included.md") +
                                           " (it answers 404, and the page is empty)"));
}

}  // namespace
}  // namespace sitepath
