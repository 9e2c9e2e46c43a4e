"""Runs clang-tidy on source files, many at a time.

Usage: tidy.py BUILD-FOLDER FILE...

Nearly all of clang-tidy's time goes to the standard headers, so files are included into one batch,
which reads those once. Files whose private names clash go into different batches.
"""

import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from tempfile import NamedTemporaryFile

BATCH_SIZE = 16
PRIVATE = re.compile(r"^namespace \{\n(.*?)^\}  // namespace$", re.S | re.M)
DECLARED = re.compile(
    r"^(?=[a-zA-Z])(?!TEST|template|INSTANTIATE).*?(\w+)(?:\(| =| ?\{| :|;)", re.M)


def private_names(file: Path) -> set[str]:
    text = file.read_text()
    names = {name for part in PRIVATE.findall(text) for name in DECLARED.findall(part)}
    return names | set(re.findall(r"\b(main|LLVMFuzzerTestOneInput)\(", text))


def batches(files: list[Path]) -> list[list[Path]]:
    made: list[tuple[list[Path], set[str]]] = []
    # Beside an operator new that throws, every move of a container would be taken to throw too.
    alone = [file for file in files if "void* operator new(" in file.read_text()]
    for file in (file for file in files if file not in alone):
        names = private_names(file)
        fitting = [each for each in made if len(each[0]) < BATCH_SIZE and not each[1] & names]
        if not fitting:
            made.append(([], set()))
        batch, taken = (fitting or made[-1:])[0]
        batch.append(file)
        taken |= names
    return [batch for batch, _ in made] + [[file] for file in alone]


def findings(batch: list[Path], flags: list[str]) -> str:
    with NamedTemporaryFile("w", suffix=".cc") as source:
        source.writelines(f'#include "{file}"  // NOLINT\n' for file in batch)
        source.flush()
        done = subprocess.run(["clang-tidy-16", "--quiet", "--config-file=.clang-tidy", source.name,
                               "--", *flags], capture_output=True, text=True)
    if "clang-diagnostic-error" in done.stdout and len(batch) > 1:  # A clash that was not foreseen.
        print("Splitting a batch:", *re.findall(r".*error: .*", done.stdout)[:1], flush=True)
        return findings(batch[::2], flags) + findings(batch[1::2], flags)
    return done.stdout + done.stderr if done.returncode != 0 else ""


def main() -> None:
    commands = json.loads(Path(sys.argv[1], "compile_commands.json").read_text())
    words = shlex.split(" ".join(each["command"] for each in commands).replace("system ", "system"))
    flags = sorted({word for word in words if word.startswith(("-I", "-isystem", "-D", "-std"))})
    files = [Path(name).resolve() for name in sys.argv[2:]]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        found = "".join(pool.map(lambda batch: findings(batch, flags), batches(files)))
    sys.exit(found or None)


if __name__ == "__main__":
    main()
