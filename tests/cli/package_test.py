"""The Debian package, unpacked and used from a folder of its own."""

import subprocess
import tempfile
import unittest
from pathlib import Path

from support.program import SITEPATH


class Package(unittest.TestCase):
    def shell(self, script):
        done = subprocess.run(["bash", "-c", f"PATH={self.folder}/usr/bin:$PATH; {script}"],
                              cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def test_holds_the_program_its_manual_and_its_completion(self):
        self.folder = self.enterContext(tempfile.TemporaryDirectory())
        self.shell(f"cpack --config {Path(SITEPATH).parent}/CPackConfig.cmake; dpkg -x *.deb .")
        for library in ("libcurl4", "libmicrohttpd12", "libedit2", "libpq5", "ca-certificates"):
            self.assertIn(library, self.shell("dpkg -f *.deb Depends"))
        self.assertIn("--max-pages", self.shell(
            "man --warnings -l usr/share/man/man1/sitepath.1.gz 2>log; test ! -s log"))
        for words, offers in (("rep", "report"), ("report d", "depth dead-ends duplicates"),
                              ("query --plan t", "two-phase"), ("index add --v", "--via")):
            self.assertEqual(self.shell(
                f"source usr/share/bash-completion/completions/sitepath; COMP_WORDS=(x {words});"
                "COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _sitepath; echo -n ${COMPREPLY[*]}"
            ), offers)
        self.assertIn("calendar.html", self.shell(
            "cd usr/share/doc/sitepath; test -s copyright &&"
            "! sh configs/check-site.sh samples/site https://example.org/ && cat site-checks.xml"))


unittest.main()
