"""A command loads only the libraries that it needs, and says what it read pages with."""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from support.program import SITEPATH, run_json


class StartUp(unittest.TestCase):
    def setUp(self):
        self.folder = self.enterContext(tempfile.TemporaryDirectory())
        site = Path(self.folder, "site")
        site.mkdir()
        (site / "index.html").write_text("<a href=a.html>a</a> <a href=b.html>b</a>")
        (site / "a.html").write_text("<p>plain")
        (site / "b.html").write_text("<b><p>misnested</b>")
        self.summary = run_json("crawl", "site", cwd=self.folder)

    def libraries(self, *arguments):
        done = subprocess.run([SITEPATH, *arguments], cwd=self.folder, capture_output=True,
                              text=True, env={**os.environ, "LD_DEBUG": "files"})
        return set(re.findall(r"file=(lib\w+)", done.stderr))

    def test_the_summary_counts_the_pages_of_each_reader(self):
        self.assertEqual((self.summary["read_as_stream"], self.summary["read_by_gumbo"]), (2, 1))

    def test_a_query_loads_nothing_for_the_network(self):
        loaded = self.libraries("query", 'select p where _.p in DB, p matches "plain"')
        self.assertIn("libc", loaded)
        self.assertEqual(loaded & {"libcurl", "libssl", "libcrypto", "libgnutls", "libpq"}, set())

    def test_a_worker_loads_libpq(self):
        # The address is refused as it is parsed, so no connection is made.
        self.assertIn("libpq", self.libraries("worker", "--cluster", "not a URL"))


unittest.main()
