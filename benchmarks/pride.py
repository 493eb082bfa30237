"""The pride profile against PRIDE's own reader, which runs offline (see peers.py).

    python -m benchmarks.pride PEER_PYTHON [FOLDER...] [--no-fixtures] [--only TEXT] [--json FILE]

Each case of fixtures/pride/ and each result file under the folders is copied to a folder of its
own with its peak lists, which may lie anywhere under the folders. Both tools then judge the copy.
Where a peak list is nowhere, both would refuse the file for just that, so they judge it without:
the reader with -n, and the profile without its rule about absent peak lists.

The exit status is 1 if the reader refuses a crosslinking file that the profile passes. PRIDE does
not give the reader ordinary files, so those are counted apart.
"""

import argparse
import json
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from functools import partial
from pathlib import Path
from subprocess import PIPE

from benchmarks.peers import pride_reader_batch_command
from tests.writers.submissions import CASES, write
from xlvalidate import validate
from xlvalidate.files.inputs import expand
from xlvalidate.formats.spectra import PeakList, PeakListError, PeakListFinder

_NOISE = re.compile(
    r" - INFO - |[Ww]arn|^(Validat|Using schema|File .* schema valid|Error parsing)"
)
_LOCATION = re.compile(rb'<(?:\w+:)?SpectraData\s[^>]*?location="([^"]*)"')


def fixture(seen, folder):
    return write(folder, seen)[0], True


def real_file(path, finder, folder):
    """The copy, and whether all of its peak lists were found."""
    try:
        text = b"".join(PeakList(Path(path)).chunks())
    except PeakListError:
        text = b""
    found = [finder.find(location.decode("latin-1")) for location in _LOCATION.findall(text)]
    for peak_list in filter(None, found):
        shutil.copy(peak_list.path, folder)
    return Path(shutil.copy(path, folder)), all(found)


def compare(reader, prepare):
    with tempfile.TemporaryDirectory() as folder:
        path, peak_lists = prepare(Path(folder))
        ignore = () if peak_lists else "peak-list-missing"
        (ours,) = validate(path, profile="pride", ignore=ignore, jobs=1).files
        print(json.dumps([str(path), *([] if peak_lists else ["-n"])]), file=reader.stdin)
        status, output = json.loads(reader.stdout.readline())
    if ours.failure or "tried to use the network" in output:
        sys.exit(ours.failure or output)
    said = [line for line in output.replace(folder, "").splitlines() if not _NOISE.search(line)]
    return {
        "peak_lists": peak_lists,
        "ordinary": "pride-no-crosslink" in ours.rules,
        "errors": sorted({finding.rule for finding in ours.findings if finding.level == "error"}),
        "reader_passes": status == 0,
        "reader_said": " | ".join(said[-3:])[-400:],
    }


def outcome(row):
    if row["reader_passes"]:
        return "only the profile refuses" if row["errors"] else "both pass"
    if row["errors"]:
        return "both refuse"
    return "only the reader refuses" + (", and it is ordinary" if row["ordinary"] else "")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("python", help="an interpreter that has mzidentml-reader")
    parser.add_argument("folders", nargs="*")
    parser.add_argument("--no-fixtures", action="store_true")
    parser.add_argument("--only", default="", help="a regular expression for the names to run")
    parser.add_argument("--json", type=Path, help="where to save both verdicts on each file")
    given = parser.parse_args()
    jobs = {} if given.no_fixtures else {seen: partial(fixture, seen) for seen in CASES}
    finder = PeakListFinder(given.folders)
    for path in expand(given.folders) if given.folders else ():
        jobs[path] = partial(real_file, path, finder)

    rows = {}
    command = pride_reader_batch_command(given.python)
    reader = subprocess.Popen(command, bufsize=1, stdin=PIPE, stdout=PIPE, text=True)
    for name in filter(re.compile(given.only).search, jobs):
        rows[name] = row = compare(reader, jobs[name])
        print(f"{outcome(row):<24}  {name}", flush=True)
        if outcome(row).startswith("only"):
            reason = CASES.get(name, {}).get("differs", "")
            print(f"    {', '.join(row['errors']) or row['reader_said']}  {reason}", flush=True)
        if given.json:
            given.json.write_text(json.dumps(rows, indent=1))
    reader.communicate()
    counts = Counter(map(outcome, rows.values()))
    print(*(f"{count:>4}  {name}" for name, count in sorted(counts.items())), sep="\n")
    return 1 if counts["only the reader refuses"] else 0


if __name__ == "__main__":
    sys.exit(main())
