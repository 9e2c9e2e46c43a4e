"""Tests the parts of the build that only matter when something is wrong."""

import os
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent


class Build(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def check_include(self, line):
        (self.folder / "file.h").write_text(f"#include <sys/types.h>\n{line}\n")
        return subprocess.run(["cmake", f"-DFOLDER={self.folder}", "-DALLOWED=graph,base", "-P",
                               PROJECT / "cmake/check_includes.cmake"],
                              capture_output=True, text=True)

    def test_a_wrong_way_include_is_refused(self):
        self.assertEqual(self.check_include('#include "graph/store/format.h"').returncode, 0)
        for line in ('#include "site/site.h"', "#include <cli/help.h>",
                     '#include "../site/site.h"', '#include "base/../site/site.h"'):
            with self.subTest(line=line):
                self.assertIn("may not include", " ".join(self.check_include(line).stderr.split()))

    def test_a_room_includes_only_earlier_ones(self):
        def check(file, included):
            library = Path(self.enterContext(tempfile.TemporaryDirectory()), "html")
            (library / file).parent.mkdir(parents=True)
            (library / file).write_text(f'#include "html/{included}"\n')
            return subprocess.run(["cmake", f"-DFOLDER={library}", "-DALLOWED=html",
                                   "-DROOMS=parse,stream,.", "-P",
                                   PROJECT / "cmake/check_includes.cmake"],
                                  capture_output=True).returncode == 0

        self.assertTrue(check("stream/a.h", "parse/b.h"))
        self.assertTrue(check("a.h", "stream/b.h"))
        self.assertFalse(check("parse/a.h", "stream/b.h"))
        self.assertFalse(check("stream/a.h", "b.h"))
        self.assertFalse(check("new/a.h", "new/b.h"))

    def test_a_digest_follows_the_code_that_it_covers_and_no_other(self):
        (self.folder / "CMakeLists.txt").write_text(
            f"cmake_minimum_required(VERSION 3.25)\nproject(trial NONE)\n"
            f"include({PROJECT}/cmake/digest.cmake)\nadd_custom_target(library ALL)\n"
            f"sitepath_digest(library digest covered)\n")

        def digest_after(file, text):
            (self.folder / file).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / file).write_text(text) if text else (self.folder / file).unlink()
            if not (self.folder / "build").exists():
                subprocess.check_output(["cmake", "-G", "Ninja", "-B", "build"], cwd=self.folder)
            # Files that are written within one tick of the clock would seem equally old.
            time.sleep(0.05)
            subprocess.check_output(["cmake", "--build", "build"], cwd=self.folder)
            time.sleep(0.05)
            return (self.folder / "build/digest.cc").read_text()

        first = digest_after("covered/a.cc", "one")
        self.assertEqual(digest_after("other/a.cc", "two"), first)
        changed = digest_after("covered/a.cc", "two")
        self.assertNotEqual(changed, first)
        self.assertNotIn(digest_after("covered/inner/b.h", "new"), (first, changed))
        self.assertEqual(digest_after("covered/inner/b.h", None), changed)

    def install_with(self, failure):
        """Installs a missing package through an apt-get that fails the first time it is run."""
        programs = {"sudo": 'exec "$@"',
                    "apt-get": f'[ -e log ] || {{ touch log; echo "E: {failure}"; exit 100; }}\n'
                               'echo "$*" >>log'}
        for name, script in programs.items():
            (self.folder / name).write_text(f"#!/bin/sh\n{script}\n")
            (self.folder / name).chmod(0o755)
        return subprocess.run(["bash", "-ec", 'source "$0"; install_missing no-such-package',
                               PROJECT / "scripts/packages.sh"], cwd=self.folder, text=True,
                              env={"PATH": f"{self.folder}:{os.environ['PATH']}"},
                              capture_output=True)

    def test_installing_waits_for_a_lock(self):
        done = self.install_with("Could not get lock /var/lib/apt/lists/lock")
        self.assertEqual(done.returncode, 0)
        self.assertIn("Waiting for another package manager", done.stderr)
        self.assertIn("no-such-package", (self.folder / "log").read_text())

    def test_installing_stops_at_any_other_failure(self):
        done = self.install_with("The repository is not signed")
        self.assertNotEqual(done.returncode, 0)
        self.assertIn("not signed", done.stderr)


unittest.main()
