"""Runs the examples in the docs and in --help, on the sample site.

A `sh` block must succeed, and print the `text` block that follows it, if one does. Commands that
need a real site or a server are in `bash` blocks.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from support.program import SITEPATH

PROJECT = Path(__file__).resolve().parent.parent
DOCS = [PROJECT / "README.md", *sorted(PROJECT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```sh\n(.*?)^```\n(?:\n```text\n(.*?)^```\n)?", re.S | re.M)
SH_FENCE = re.compile(r"^[ \t]*(?:```|~~~)+ *(?:sh|shell|console)\b", re.M)
LINK = re.compile(r"\]\((?!http)([\w./-]*)#?([\w-]*)\)")
DOCS_WITH_EXAMPLES = {"cookbook.md", "query-language.md", "optimizer.md", "reports.md",
                      "explorer.md", "audit.md"}


class Docs(unittest.TestCase):
    def start_afresh(self):
        self.folder = self.enterContext(tempfile.TemporaryDirectory())
        for name in ("samples", "configs"):
            shutil.copytree(PROJECT / name, Path(self.folder, name))
        self.shell("sitepath crawl samples/site")

    def shell(self, script, statuses=(0,)):
        path = f"{Path(SITEPATH).parent}:{os.environ['PATH']}"
        done = subprocess.run(["bash", "-ec", script], cwd=self.folder, capture_output=True,
                              stdin=subprocess.DEVNULL, text=True, env={**os.environ, "PATH": path})
        self.assertIn(done.returncode, statuses, script + done.stderr)
        return done.stdout

    def test_blocks(self):
        found = []
        for doc in DOCS:
            self.start_afresh()
            blocks = BLOCK.findall(doc.read_text())
            # A fence that is indented, or has more after its name, would be passed over in silence.
            self.assertEqual(len(blocks), len(SH_FENCE.findall(doc.read_text())), doc.name)
            for script, expected in blocks:
                with self.subTest(doc=doc.name, script=script):
                    self.assertTrue(script.strip())
                    printed = self.shell(script)
                    if expected:
                        self.assertEqual(printed, expected)
            found += [(doc.name, expected) for _, expected in blocks]
        self.assertLessEqual(DOCS_WITH_EXAMPLES, {name for name, _ in found})
        self.assertTrue(any(expected for _, expected in found), "no example shows its output")

    def examples_of(self, command):
        text = self.shell(f"{command} --help")
        examples = re.findall(r"^  (sitepath .*)", text.split("\nExample")[1], re.M)
        self.assertTrue(examples, f"{command} --help shows no example")
        yield from examples
        listed = re.search(r"\nCommands:\n(.*?)\n\n", text, re.S)
        for name in re.findall(r"^  (\S+)", listed[1] if listed else "", re.M):
            yield from self.examples_of(f"{command} {name}")

    def test_help(self):
        self.start_afresh()
        self.shell("sitepath crawl samples/site")
        examples = dict.fromkeys(self.examples_of("sitepath"))
        # The top page has no example of these, so they show that the lists of commands were read.
        for command in ("sitepath explain ", "sitepath view add "):
            self.assertTrue(any(example.startswith(command) for example in examples), command)
        for example in examples:
            if not re.search(r"^sitepath (serve|worker)|(crawl|audit) (http|--config)", example):
                # The sample site has a broken link.
                fails = example.startswith(("sitepath check", "sitepath audit"))
                with self.subTest(example=example):
                    self.shell(example, (1,) if fails else (0,))

    def test_tables_of_fields_and_rules(self):
        done = subprocess.run([sys.executable, PROJECT / "scripts/doc_tables.py", "--check",
                               SITEPATH], capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)

    def test_links(self):
        self.assertTrue(LINK.search(DOCS[0].read_text()), "the README has no links")
        for doc in DOCS:
            for file, anchor in LINK.findall(doc.read_text()):
                with self.subTest(doc=doc.name, file=file, anchor=anchor):
                    target = doc.parent / file if file else doc
                    self.assertTrue(target.exists())
                    if anchor:
                        headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.M)
                        self.assertIn(anchor, [re.sub(r"[^\w -]", "", each).replace(" ", "-")
                                               for each in headings])


unittest.main()
