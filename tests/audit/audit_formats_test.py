"""What `audit` writes for CI services and for mail is opened by other people's readers."""

import json
import re
import subprocess
import tempfile
import unittest
from html import escape
from pathlib import Path
from xml.etree import ElementTree

import html5lib
import pexpect

from support.hostile_site import MARKUP, TEXTS
from support.program import SITEPATH, run

INJECTED = "http://[x\n::error::injected {0} [a](b)"
FILE = "odd, name: 100%|.html"


class Formats(unittest.TestCase):
    def setUp(self):
        self.folder = self.enterContext(tempfile.TemporaryDirectory())
        self.site = Path(self.folder, "site")
        self.site.mkdir()
        (self.site / "index.html").write_text(
            "<title>Home</title><a href='odd,%20name:%20100%25|.html'>Odd</a>\n"
            f"<a href='{INJECTED}'>x</a><a href=http://elsewhere.test/>y</a>")
        (self.site / FILE).write_text("<title>Odd</title>\n\n<img src=gone.png>")
        for i, text in enumerate(TEXTS * 2):
            (self.site / f"{i}.html").write_text(
                f"<meta charset=utf-8><title>{escape(text)}</title><a href=/terms>Terms</a>"
                f'<a href="#{escape(text)}">{i}</a>')
        run("crawl", "site", cwd=self.folder)

    def audit(self, language, *more):
        done = subprocess.run([SITEPATH, "audit", "--format", language, *more], cwd=self.folder,
                              capture_output=True, text=True)
        self.assertEqual(done.returncode, 1, done.stderr)
        return done.stdout

    def test_no_format_passes_on_a_control_code(self):
        for language in "table csv tsv json jsonl junit sarif github html".split():
            self.assertNotRegex(self.audit(language), "[\x1b\x07]", language)

    def test_junit_has_a_test_for_each_rule_and_skips_what_was_not_judged(self):
        def outcomes(*more):
            cases = ElementTree.fromstring(self.audit("junit", *more)).iter("testcase")
            return {case.get("name"): case[0] if len(case) else None for case in cases}

        tests = outcomes()
        self.assertEqual(tests["broken-asset"].tag, "failure")
        self.assertIn(f"site/{FILE}:3", tests["broken-asset"].text)
        self.assertIn(MARKUP, tests["duplicate-title"].text)
        self.assertEqual(tests["duplicate-title"].tag, "system-out")
        self.assertEqual(outcomes("--fail-on", "warning")["duplicate-title"].tag, "failure")
        self.assertIsNone(tests["soft-404"])
        self.assertEqual(tests["bad-sitemap-entry"].tag, "skipped")
        self.assertEqual(tests["broken-link, for what was not judged"].tag, "skipped")

    def test_sarif_has_a_result_for_each_row(self):
        log = json.loads(self.audit("sarif"))
        self.assertEqual(log["version"], "2.1.0")
        [only] = log["runs"]
        rows = json.loads(self.audit("json"))["rows"]
        self.assertEqual([(each["ruleId"], each["level"]) for each in only["results"]],
                         [(rule, severity) for rule, severity, *_ in rows])
        for result in only["results"]:
            self.assertEqual(only["tool"]["driver"]["rules"][result["ruleIndex"]]["id"],
                             result["ruleId"])
            self.assertNotIn("[a](b)", result["message"]["text"])
        [asset] = [each for each in only["results"] if each["ruleId"] == "broken-asset"]
        self.assertEqual(asset["locations"][0]["physicalLocation"], {
            "artifactLocation": {"uri": "site/odd,%20name%3A%20100%25%7C.html"},
            "region": {"startLine": 3}})

    def test_annotations_stay_one_to_a_line_and_each_cause_comes_early(self):
        lines = self.audit("github").splitlines()
        for line in lines:
            self.assertRegex(line, r"^::(error|warning|notice) (file=[^:,]+,(line=\d+,)?)?title=")
        self.assertIn("::error file=site/odd%2C name%3A 100%25|.html,line=3,title=broken-asset::"
                      "/gone.png: the folder has no such file (404)", lines[:3])

    def test_the_html_report_stands_alone_and_keeps_text_as_text(self):
        printed = self.audit("html", "--output", "audit.html")
        self.assertIn("error broken-link  /terms  (8 pages)", printed)
        page = html5lib.HTMLParser(strict=True, namespaceHTMLElements=False).parse(
            Path(self.folder, "audit.html").read_bytes())
        ids = {element.get("id") for element in page.iter()}
        for element in page.iter():
            self.assertNotIn(element.tag, ("script", "img", "link", "iframe"))
            self.assertIn(element.get("href", "#cause-1")[1:], ids)
        self.assertNotIn("injected", ids)
        self.assertIn(MARKUP, "".join(page.find(".//ul[@class='tree']").itertext()))

    def test_diff_folds_a_link_on_every_page_only_on_a_terminal(self):
        for file in self.site.glob("?.html"):
            file.write_text(file.read_text() + "<footer><a href=/>Home</a></footer>")
        run("crawl", "site", cwd=self.folder)
        self.assertEqual(run("diff", cwd=self.folder).count("link-added"), 8)
        for more, rows in (("", ["8 pages"]), ("--all", ["http://localhost/"] * 8)):
            shown = pexpect.run(f"{SITEPATH} diff {more}", cwd=self.folder, encoding="utf-8")
            self.assertEqual(re.findall(r"link-added +(8 pages|http://localhost/)", shown), rows)


if __name__ == "__main__":
    unittest.main()
