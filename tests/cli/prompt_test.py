"""The prompt, on a terminal."""

import os
import tempfile
import unittest
from pathlib import Path

import pexpect

from support.program import SITEPATH, run


class Prompt(unittest.TestCase):
    def setUp(self):
        self.folder = self.enterContext(tempfile.TemporaryDirectory())
        Path(self.folder, "edges.tsv").write_text(
            f"root\tLibrary\tshelf\nshelf\tBook\t{'long' * 30}\n")
        run("import", "edges.tsv", cwd=self.folder)

    def start(self, *arguments, **more):
        environment = {**os.environ, "XDG_STATE_HOME": self.folder, "TERM": "xterm",
                       "NO_COLOR": "", **more}
        child = pexpect.spawn(SITEPATH, ["query", *arguments], cwd=self.folder, env=environment,
                              encoding="utf-8", dimensions=(24, 50), timeout=60)
        self.addCleanup(child.close)
        return child

    def type(self, child, keys, expected):
        child.expect_exact("sitepath> ")
        child.waitnoecho()
        child.send(keys)
        child.expect_exact(expected)

    def test_completes_recovers_and_remembers(self):
        child = self.start()
        self.type(child, "Nothing\n", "error")
        self.type(child, "half", "half")
        child.sendintr()
        self.type(child, "*.Lib\t\n", "shelf")
        self.type(child, "\x04", pexpect.EOF)
        self.assertEqual(child.wait(), 0)
        self.type(self.start(), "\x1b[A\n", "shelf")

    def test_tables_fit_and_colour_can_be_turned_off(self):
        self.assertIn("\x1b[", self.start("*").read())
        lines = self.start("select p, q where _.q in p", NO_COLOR="1").read().splitlines()
        self.assertNotIn("\x1b", "".join(lines))
        self.assertLessEqual(max(len(line) for line in lines if "long" in line), 50)


unittest.main()
