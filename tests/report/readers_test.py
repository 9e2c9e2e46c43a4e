"""What `export` and `check` write is opened by other people's readers."""

import csv
import io
import json
import re
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

import networkx
import rdflib
from networkx.algorithms.link_analysis.pagerank_alg import _pagerank_python

from support import hostile_site
from support.hostile_site import FORMULA, MARKUP, QUOTES
from support.program import SITEPATH, run, run_json

# The part of RFC 3987's grammar that is ASCII, without user names.
PLAIN = r"(?:[\w.~!$&'()*+,;=-]|%[0-9A-Fa-f]{2})"
IRI = re.compile(rf"(?:urn:|https?://(?:\[[0-9a-f:]+\]|{PLAIN}+)(?::\d+)?/)"
                 rf"(?:{PLAIN}|[:@/?])*(?:#(?:{PLAIN}|[:@/?])*)?", re.ASCII)


class Readers(unittest.TestCase):
    def setUp(self):
        self.folder = self.enterContext(tempfile.TemporaryDirectory())
        hostile_site.crawl(self.folder)
        self.pairs = {tuple(row) for row in self.query("select p, q where _.q in p")}

    def query(self, text):
        return run_json("query", text, cwd=self.folder)["rows"]

    def export(self, language, *more):
        return run("export", "--format", language, *more, cwd=self.folder)

    def graphml(self, *more):
        run("export", "--output", "out.graphml", *more, cwd=self.folder)
        graph = networkx.read_graphml(Path(self.folder, "out.graphml"))
        return networkx.relabel_nodes(graph, dict(graph.nodes(data="url")))

    def test_networkx_reads_graphml(self):
        graph = self.graphml()
        self.assertEqual(set(graph.edges()), self.pairs)
        self.assertLessEqual({MARKUP, QUOTES}, {text for _, _, text in graph.edges(data="text")})
        self.assertEqual(graph.nodes["http://localhost/missing.html"]["status"], 404)

    def test_a_query_keeps_its_pages_and_the_links_between_them(self):
        pages = {url for url, in self.query("Guide")}
        self.assertEqual(set(self.graphml("Guide").edges()),
                         {pair for pair in self.pairs if set(pair) <= pages})

    def test_page_rank_is_that_of_networkx(self):
        real = self.graphml("select p where p.real = true")
        self.assertLess(len(real), len(self.graphml()))
        expected = _pagerank_python(networkx.DiGraph(real), tol=1e-10)
        rows = run_json("report", "top", cwd=self.folder)["rows"]
        self.assertEqual(len(rows), len(expected))
        for url, _, _, rank in rows:
            self.assertAlmostEqual(rank, expected[url], places=6)

    def test_graphviz_draws_the_texts_as_they_are(self):
        svg = subprocess.run(["dot", "-Tsvg"], input=self.export("dot"), text=True,
                             capture_output=True, check=True).stdout
        texts = {node.text for node in ElementTree.fromstring(svg).findall(".//{*}text")}
        self.assertLessEqual({MARKUP, QUOTES}, texts)

    def test_rdflib_reads_ntriples_and_follows_labels(self):
        graph = rdflib.Graph().parse(data=self.export("ntriples"), format="nt")
        self.assertEqual(len(set(graph[:rdflib.URIRef("urn:sitepath:link")])), len(self.pairs))
        self.assertIn(rdflib.Literal(MARKUP), set(graph.objects()))
        found = graph.query("select ?p { <http://localhost/> <urn:sitepath:label:Guide>+ ?p }")
        self.assertEqual({str(url) for url, in found}, {url for url, in self.query("Guide+")})

    def exported_pages(self):
        """The IRIs of the pages, once all IRIs are found valid and each page has its own."""
        graph = rdflib.Graph().parse(data=self.export("ntriples"), format="nt")
        for term in {term for triple in graph for term in triple}:
            if isinstance(term, rdflib.URIRef):
                self.assertTrue(IRI.fullmatch(term), term)
        pages = {str(page) for page in graph.subjects(rdflib.URIRef("urn:sitepath:page:internal"))}
        self.assertEqual(len(pages), len(self.query("select p where p.inlinks >= 0")))
        self.assertEqual(len(self.graphml()), len(pages))
        return pages

    def test_every_page_has_a_valid_iri_of_its_own(self):
        urls = ["http://[::1]:8080/?a[]=1", "http://a{b}.test/", *(
            "http://x.test/" + rest for rest in (
                "a[1]", "100%", "%4", "%zz%41", "?a|b", "?a%7Cb", "?^`{}\\", "?%", "?%25",
                "?[%5B", "?%5B[", "?[["))]
        Path(self.folder, "site/index.html").write_text(
            "".join(f"<a href='{url}'>[50%] é</a>" for url in urls))
        run("crawl", "site", cwd=self.folder)
        self.assertLessEqual({"http://[::1]:8080/?a%5B%5D=1", "http://x.test/a%5B1%5D",
                              "http://x.test/100%25", "http://x.test/?a%7Cb"},
                             self.exported_pages())

    def test_every_imported_node_has_a_valid_iri_of_its_own(self):
        names = ["a b", "a%20b", "[x]", "%", "%25", "é#?", "http://[::1]/|^", "<\\>"]
        Path(self.folder, "edges.tsv").write_text("".join(f"r\t{name}\t{name}\n" for name in names))
        run("import", "edges.tsv", cwd=self.folder)
        self.assertIn("urn:sitepath:node:%5Bx%5D", self.exported_pages())

    def test_no_cell_is_a_formula(self):
        for language, delimiter in (("csv", ","), ("tsv", "\t")):
            for more in ((), ("--pages",)):
                rows = csv.reader(io.StringIO(self.export(language, *more)), delimiter=delimiter)
                cells = {cell for row in rows for cell in row}
                self.assertIn("'" + FORMULA, cells)
                self.assertFalse([cell for cell in cells if cell.startswith("=")])

    def test_json_lines_hold_pages_and_links(self):
        lines = [json.loads(line) for line in self.export("jsonl").splitlines()]
        links = {(line["source"], line["target"]) for line in lines if line["type"] == "link"}
        self.assertEqual(links, self.pairs)
        self.assertIn(QUOTES, [line.get("title") for line in lines])

    def test_junit_is_xml(self):
        done = subprocess.run([SITEPATH, "check", "--junit", "out.xml"], cwd=self.folder,
                              capture_output=True)
        self.assertEqual(done.returncode, 1)
        self.assertNotIn(b"\x1b", done.stdout)
        suite = ElementTree.parse(Path(self.folder, "out.xml")).find("testsuite")
        self.assertEqual((suite.get("tests"), suite.get("failures")), ("5", "1"))
        self.assertIn(MARKUP, suite.find("testcase[@name='no broken links']/failure").text)

    def test_no_control_code_reaches_the_terminal(self):
        for command in (["report"], ["report", "broken"], ["report", "top"], ["search", "tomato"],
                        ["query", "_", "--paths"], ["export"], ["export", "--format", "dot"]):
            self.assertNotRegex(run(*command, cwd=self.folder), "[\x07\x1b]", command)


unittest.main()
