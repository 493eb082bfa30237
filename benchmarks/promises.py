"""Whether `fix` does what the report of `check` promises, on real files under both profiles.

    python -m benchmarks.promises FOLDER

The folder is copied. Where the report of a file says that `fix` mends all its errors, the command
that it prints is run, and the file that this writes is checked.
"""

import re
import shlex
import shutil
import sys
import tempfile
from collections import Counter
from pathlib import Path

from tests.support import run_main

ALL = re.compile(r"`fix` mends (all [\d,]+ errors|the error)")


def outcome(path, profile):
    checked = run_main("check", path.name, "--profile", profile, cwd=path.parent)
    if checked.returncode == 0:
        return "passes"
    if not ALL.search(checked.stdout):
        return "fails, with no promise of all"
    command = shlex.split(checked.stdout.splitlines()[-2])[1:]
    target = path.with_name(f"promised{''.join(path.suffixes[-2:])}")
    run_main(*command, "--to", target.name, cwd=path.parent)
    passed = run_main("check", target.name, "--profile", profile, cwd=path.parent).returncode == 0
    target.unlink(missing_ok=True)
    return "promised, and passes" if passed else f"promised, and FAILS: {path.name}"


def main(folder):
    with tempfile.TemporaryDirectory() as scratch:
        copy = shutil.copytree(folder, Path(scratch, "files"), copy_function=shutil.copyfile)
        paths = sorted(it for it in copy.rglob("*") if re.search(r"(?i)\.mzid(\.gz)?$", it.name))
        for profile in ("standard", "pride"):
            for said, count in Counter(outcome(path, profile) for path in paths).most_common():
                print(f"{profile:<9} {count:>4}  {said}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
