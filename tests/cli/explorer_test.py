"""The explorer's API, and its pages in headless Chromium."""

import http.client
import json
import re
import subprocess
import tempfile
import unittest
from pathlib import Path
from urllib.parse import urlencode

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.support.ui import WebDriverWait

from support import hostile_site
from support.hostile_site import MARKUP
from support.program import SITEPATH, run

SAMPLE_SITE = str(Path(__file__).resolve().parents[2] / "samples" / "site")


class Served(unittest.TestCase):
    def setUp(self):
        self.folder = self.enterContext(tempfile.TemporaryDirectory())
        hostile_site.crawl(self.folder)

    def serve(self, *options):
        server = self.enterContext(subprocess.Popen(
            [SITEPATH, "serve", "--port", "0", *options], cwd=self.folder, stderr=subprocess.PIPE,
            text=True))
        self.addCleanup(server.terminate)
        self.port = int(re.search(r"http://127\.0\.0\.1:(\d+)/", server.stderr.readline())[1])

    def replace_site(self, edges):
        Path(self.folder, "edges.tsv").write_text(edges)
        run("import", "edges.tsv", cwd=self.folder)


class Api(Served):
    def send(self, target, headers={}, method="GET"):
        connection = http.client.HTTPConnection("127.0.0.1", self.port)
        self.addCleanup(connection.close)
        connection.request(method, target, headers=headers)
        response = connection.getresponse()
        return response.status, response.read()

    def get(self, route, headers={}, method="GET", **parameters):
        status, body = self.send(f"/api/{route}?{urlencode(parameters)}", headers, method)
        return status, json.loads(body)

    def test_runs_the_query_as_it_was_sent(self):
        self.serve()
        self.replace_site("".join(f"r\t{text}\t{page}\n" for text, page in (
            ("a", "x"), ("a=b", "equals"), ("a;b", "semicolon"), ("a b", "space"), ("5%", "share"),
            ("%u0041", "escape"))) + "x\ta\ty\n")
        for sent, pages in (
                ("q=a?", "r x"), ("q=a?.a?", "r x y"), ("q=a%2B", "x y"),
                ('q=[text="a=b"]', "equals"), ('q="a;b"', "semicolon"), ('q="a+b"', "space"),
                ('q="5%"', "share"), ('q="%u0041"', "escape"), ("&&q=a&q=_&x", "x"),
                ("q=a?&limit=1", "r"), ("q=a" + "|a" * 6000, "x")):
            status, body = self.send("/api/query?" + sent)
            self.assertEqual(status, 200, sent[:40])
            self.assertEqual([page for page, in json.loads(body)["rows"]], pages.split(), sent[:40])

    def test_takes_the_longest_query_and_refuses_a_longer_request(self):
        self.serve()
        self.assertEqual(self.send("/api/query?q=_" + "%20" * 99_999)[0], 200)
        self.assertEqual(self.send("/api/query?q=_" + "%20" * 134_000)[0], 414)

    def test_ignores_range_on_every_route(self):
        self.serve()
        for target in ("/", "/main.js", "/nothing", "/api/site", "/api/search?q=tomato",
                       "/api/schema", "/api/extent?state=x", "/api/page?url=/", "/api/report",
                       "/api/query?q=_", "/api/explain?q=_"):
            for ranges in ("bytes=0-9", "bytes=0-1,5-6", "bytes=99999999-", "bytes=9-1", "rows=1"):
                whole, ranged = (
                    re.sub(rb'_ms":[\d.e-]+', b"", b"%d %s" % self.send(target, headers))
                    for headers in ({}, {"Range": ranges}))
                self.assertEqual(ranged, whole, (target, ranges))

    def test_keeps_a_connection_for_several_requests(self):
        self.serve()
        connection = http.client.HTTPConnection("127.0.0.1", self.port)
        self.addCleanup(connection.close)
        for limit in (1, 2, 3) * 3:
            connection.request("GET", f"/api/query?q=_?&limit={limit}")
            self.assertEqual(len(json.load(connection.getresponse())["rows"]), limit)

    def test_bounds_planning_and_reports(self):
        self.replace_site("".join(f"{i}\ta\t{i + 1}\n" for i in range(3000)))
        for bound, words in ((("--timeout", "0.000000001"), "timed out"),
                             (("--max-memory", "50KB"), "memory limit")):
            self.serve(*bound)
            for route, parameters in (
                    ("report", {}), ("report", {"kind": "top"}), ("report", {"kind": "depth"}),
                    ("query", {"q": "^a{10000}"}),
                    ("explain", {"q": "^a{10000}", "plan": "prune"})):
                status, answer = self.get(route, **parameters)
                self.assertEqual(status, 503, (bound, route, parameters))
                self.assertIn(words, answer["error"])
        self.serve("--max-rows", "2")
        for parameters in ({}, {"kind": "top"}):
            self.assertEqual(len(self.get("report", **parameters)[1]["rows"]), 2)

    def test_counts_independent_parts_by_their_product(self):
        self.serve()
        self.replace_site("".join(f"r\ta\t{i}\n" for i in range(2000)))
        answer = self.get("query", q="select x, y, z where a.x in DB, a.y in DB, a.z in DB",
                          limit=2, explain="true")[1]
        self.assertEqual((len(answer["rows"]), answer["explanation"]["row_count"]), (2, 2000**3))

    def test_refuses_foreign_hosts_and_writes(self):
        self.serve("--allow-host", "docs.internal")
        for host, status in (("localhost:1", 200), ("[::1]:80", 200), ("docs.internal", 200),
                             ("evil.example", 403), ("localhost.evil.example", 403), ("", 403)):
            self.assertEqual(self.get("site", {"Host": host})[0], status, host)
        self.assertEqual(self.get("site", {"Sec-Fetch-Site": "cross-site"})[0], 403)
        self.assertEqual(self.get("site", method="POST")[0], 405)
        self.assertEqual(self.get("../../../configs/checks.toml")[0], 404)

    def test_bounds_rows_and_time_and_sees_a_new_crawl(self):
        self.serve("--max-rows", "3", "--timeout", "1")
        self.replace_site("".join(f"{i}\ta\t{(i + 1) % 3000}\n" for i in range(3000)))
        status, answer = self.get("query", q="a{0,9}", limit=100)
        self.assertEqual((status, len(answer["rows"]), answer["truncated"]), (200, 3, True))
        self.assertEqual(self.get("explain", q="select x, y, z where *.y in x, *.z in y")[0], 503)

    def test_one_run_gives_the_first_rows_and_the_explanation(self):
        self.serve()
        self.replace_site("r\ta\tx\nr\ta\ty\nr\ta\tz\n")
        answer = self.get("query", q="a", limit=1, explain="true")[1]
        self.assertEqual((answer["rows"], answer["truncated"]), ([["x"]], True))
        alone = self.get("explain", q="a")[1]
        for member in ("rows", "pruned", "row_count"):
            self.assertEqual(answer["explanation"][member], alone[member])
        self.assertEqual(answer["explanation"]["stats"], answer["stats"])
        self.assertEqual(answer["explanation"]["naive"]["edges"], 3)

    def test_gives_the_tree_and_its_sections(self):
        run("crawl", SAMPLE_SITE, cwd=self.folder)
        self.serve()
        root, = self.get("tree")[1]["children"]
        guide, = (each for each in self.get("tree", url=root["url"])[1]["children"]
                  if each["url"].endswith("/guide/"))
        section = self.get("section", url="/guide/", limit=1)[1]
        self.assertEqual(section["breadcrumb"], [root, guide])
        self.assertEqual((len(section["pages"]["rows"]), section["pages"]["total"]),
                         (1, guide["pages"]))
        self.assertIn("Plants", [name for _, name, _ in section["in"]["rows"]])
        self.replace_site("r\ta\tx\n")
        self.assertEqual(self.get("tree")[0], 400)

    def test_names_the_fault_in_a_request(self):
        self.serve()
        for route, parameters, words in (
                ("query", {"q": "Guid"}, "did you mean"), ("query", {}, "'q' is missing"),
                ("query", {"q": "_", "plan": "x"}, "no plan"), ("page", {"url": "/x"}, "no page"),
                ("query", {"q": "_", "limit": "-1"}, "-1"), ("report", {"kind": "x"}, "no report"),
                ("search", {"q": "a " * 101}, "at most 100 words")):
            status, answer = self.get(route, **parameters)
            self.assertEqual(status, 400)
            self.assertIn(words, answer["error"])

    def test_a_port_in_use_is_an_error(self):
        self.serve()
        second = subprocess.run([SITEPATH, "serve", "--port", str(self.port)], cwd=self.folder,
                                capture_output=True, timeout=60)
        self.assertEqual(second.returncode, 3)


class Browser(Served):
    @classmethod
    def setUpClass(cls):
        options = webdriver.ChromeOptions()
        for flag in ("--headless=new", "--no-sandbox", "--disable-dev-shm-usage",
                     "--no-proxy-server", "--disable-background-networking",
                     "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"):
            options.add_argument(flag)
        cls.browser = webdriver.Chrome(service=Service("/usr/bin/chromedriver"), options=options)
        cls.addClassCleanup(cls.browser.quit)

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def shows(self, text):
        WebDriverWait(self.browser, 60, 0.05).until(lambda _: text in self.find("main").text, text)
        self.assertEqual(self.browser.title, "sitepath")
        self.assertFalse(self.browser.find_elements(
            "css selector", "#injected, main img, [href^='javascript' i]"))

    def open(self, view, **parameters):
        self.browser.get(f"http://127.0.0.1:{self.port}/#{view}?{urlencode(parameters)}")

    def test_a_walk_through_every_view(self):
        self.serve()
        self.open("tree")
        self.shows(MARKUP)
        self.open("query")
        self.shows("This site's labels")
        self.browser.find_element("link text", "Everything under Guide").click()
        self.shows("links followed")
        self.assertNotIn("The pruned query", self.find("main").text)
        self.find(".plan > summary").click()
        self.shows("The pruned query")
        self.find("input").clear()
        self.find("input").send_keys('select p, p.title where _.p in DB, p matches "tomato"\n')
        self.shows("4 rows")
        self.assertEqual(self.find(".detail mark").text, "tomato")
        self.assertIn(MARKUP, self.find(".clicks").text)
        self.find("td a").click()
        self.shows("4 links in")
        self.assertEqual(self.find("h1").text, MARKUP)
        self.open("schema")
        self.shows("Click a state")
        self.find("svg a[href$='state=Guide']").click()
        self.shows("/guide/3.html")
        self.open("report")
        self.shows("addresses that fail")
        self.open("report", kind="broken")
        self.shows(MARKUP)
        self.open("search", q="tomato")
        self.shows("4 pages")
        self.assertEqual(self.browser.get_log("browser"), [])
        loaded = self.browser.execute_script(
            "return performance.getEntriesByType('resource').map(each => new URL(each.name).host)")
        self.assertEqual(set(loaded), {f"127.0.0.1:{self.port}"})

    def test_shows_the_audit_and_a_pages_faults_first(self):
        Path(self.folder, "job.toml").write_text('[audit]\nseverity = { broken-link = "warning" }')
        self.serve("--config", "job.toml")
        self.open("audit")
        self.shows("no errors and 5 warnings (2 causes)")
        self.assertEqual(self.find(".cause h2").text, "broken-link /missing.html 4 pages")
        self.browser.find_element("link text", "and 1 more").click()
        self.shows("/guide/3.html, line 1")
        self.find(".cause li a").click()
        self.shows("1 reference to mend")
        self.assertIn("/missing.html", self.find("main > section + section").text)
        self.assertEqual(self.browser.get_log("browser"), [])

    def test_opens_on_the_tree(self):
        run("crawl", SAMPLE_SITE, cwd=self.folder)
        self.serve()
        self.browser.get(f"http://127.0.0.1:{self.port}/")
        self.shows("Pages")
        guide = self.find(".outline a[href*='guide']")
        self.assertNotIn("Mulch", self.find(".outline").text)
        guide.find_element("xpath", "preceding-sibling::button").click()
        WebDriverWait(self.browser, 60, 0.05).until(lambda _: "Mulch" in self.find(".outline").text)
        guide.click()
        self.shows("It is linked from")
        self.find("input[name=q]").send_keys("mulch\n")
        WebDriverWait(self.browser, 60, 0.05).until(lambda _: self.find(".detail mark"))
        self.find("td a[href$='mulch.html']").click()
        self.shows(" in\n")
        self.assertEqual(len(self.find(".breadcrumb").find_elements("css selector", "a")), 2)
        self.assertEqual(self.browser.get_log("browser"), [])

    def test_asks_for_the_site_again_only_when_it_has_changed(self):
        def times_asked():
            return self.browser.execute_script(
                "return performance.getEntriesByType('resource')"
                ".filter(each => each.name.includes('/api/site')).length")

        self.serve()
        self.open("report")
        self.shows("addresses that fail")
        self.open("search", q="tomato")
        self.shows("4 pages")
        self.assertEqual(times_asked(), 1)
        self.replace_site("r\tFresh\tx\n")
        self.open("query", q="Fresh")
        self.shows("1 row")
        self.assertIn("edges.tsv", self.find("#site").text)
        self.assertEqual(times_asked(), 2)
        self.replace_site("r\tFresher\tx\n")
        self.open("query")
        self.shows("Fresher")

    def test_errors_and_names_stay_text(self):
        self.replace_site(f"javascript:alert(1)\t{MARKUP}\tx\n")
        self.serve()
        self.open("page", url="javascript:alert(1)")
        self.shows(MARKUP)
        self.open("query", q=MARKUP)
        self.shows("^")
        self.browser.get_log("browser")


unittest.main()
