"""Runs the program that the SITEPATH variable names."""

import json
import os
import subprocess

SITEPATH = os.environ["SITEPATH"]


def run(*arguments, cwd):
    done = subprocess.run([SITEPATH, *arguments], cwd=cwd, capture_output=True, text=True)
    if done.returncode != 0:
        raise AssertionError(f"{arguments} exited with {done.returncode}: {done.stderr}")
    return done.stdout


def run_json(*arguments, cwd):
    return json.loads(run(*arguments, "--format", "json", cwd=cwd))
