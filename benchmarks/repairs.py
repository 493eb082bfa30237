"""The cost of `fix` against that of `check`: python -m benchmarks.repairs [--large]"""

import argparse
import json
import sys
import tempfile
from pathlib import Path

from benchmarks.measure import measure
from tests.writers.synthetic import Synthetic

# The fewest that give a million faults.
MATCHES = 56_000
# What is done to each record: faults of terms, positions and ids that have a certain repair.
FAULTS = [
    ('<cvParam cvRef="PSI-MS"', '<cvParam cvRef="XLMOD"'),
    ('name="xi:score"', 'name="xi:scores"'),
    ('name="crosslink spectrum identification item"', 'name="crosslink identification item"'),
    ('name="crosslinked PSM-level global FDR"', 'name="crosslinked global FDR"'),
    ('name="peak list scans"', 'name="peak list scan"'),
    ('name="search modification id ref"', 'name="search modification ref"'),
    ('name="crosslink donor"', 'name="crosslink donor end"'),
    ('name="crosslink acceptor"', 'name="crosslink acceptor end"'),
    (' end="', ' end="1'),
    ('spectrumID="index=', 'spectrumID="scan='),
]
# A fault of markup is mended in a pass of its own, before the others.
MARKUP = [('passThreshold="true"', 'passThreshold="True"')]


def with_faults(matches, faults=FAULTS):
    for piece in Synthetic(matches):
        for old, new in faults:
            piece = piece.replace(old, new)
        yield piece


def write(path, matches, faults=FAULTS):
    with path.open("w", encoding="utf-8") as file:
        file.writelines(with_faults(matches, faults))


def row(folder, label, matches, faults):
    path = Path(folder, f"{matches}.mzid")
    write(path, matches, faults)
    command = [sys.executable, "-m", "xlvalidate"]
    check = measure([*command, "check", path, "--format", "json"])
    fix = measure([*command, "fix", path, "--format", "json"])
    (before,), (after,) = (json.loads(it.output)["files"] for it in (check, fix))
    faults, left = (file["counts"]["error"] + file["counts"]["warning"] for file in (before, after))
    cells = [label, f"{path.stat().st_size / 1e6:.0f}", f"{faults:,}", f"{left:,}"]
    cells += [f"{it.cpu:.1f} s, {it.megabytes:.0f} MB" for it in (check, fix)]
    cells += [f"{fix.cpu / check.cpu:.1f}", f"{fix.megabytes / check.megabytes:.1f}"]
    for file in Path(folder).iterdir():
        file.unlink()
    return f"| {' | '.join(cells)} |"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--large", action="store_true", help="also at ten times the size")
    cases = [("terms, positions, ids", matches, FAULTS) for matches in (MATCHES // 10, MATCHES)]
    cases.append(("the same, and markup", MATCHES, FAULTS + MARKUP))
    if parser.parse_args().large:
        cases.append(("terms, positions, ids", 10 * MATCHES, FAULTS))
    print("| Faults of | MB | Findings | Left | `check` | `fix` | Time ratio | Memory ratio |")
    print("|---|---|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for case in cases:
            print(row(folder, *case), flush=True)


if __name__ == "__main__":
    main()
