"""Tests the parts of the build that only matter when something is wrong."""

import os
import subprocess
import tempfile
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
