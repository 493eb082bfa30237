"""`xlvalidate convert` on a large pLink table, beside pyXLMS only reading it.

    python -m benchmarks.convert --pyxlms PYTHON    100,000 rows; PYTHON has pyXLMS installed
    python -m benchmarks.convert --rows 1000000     ten times that, for time and memory

The search is of 20,000 random proteins of 500 residues. Each pair of peptides has two spectra.
The time is that of the whole command, with its check of the new file.
"""

import argparse
import csv
import random
import re
import sys
import tempfile
from pathlib import Path

from benchmarks.measure import measure
from tests.writers.engine_tables import Chain, Found, as_lists, plink

EXPORT = "search.filtered_cross-linked_spectra.csv"
READ = (
    "import sys; from pyXLMS import parser; "
    "found = parser.read(sys.argv[1], engine='pLink', crosslinker='DSS'); "
    "print(len(found['crosslink-spectrum-matches']))"
)
# Columns of a real table that we do not read. pyXLMS knows the table by them.
UNREAD = {
    "Precursor_Mass_Error(Da)": 0.004,
    "Precursor_Mass_Error(ppm)": 1.0,
    "Protein_Type": "Inter-Protein",
    **dict.fromkeys(("FileID", "LabelID", "Alpha_Matched", "Beta_Matched"), 1),
    **dict.fromkeys(("Alpha_Evalue", "Beta_Evalue"), "1.000000e+000"),
}
PROTEINS, LENGTH = 20_000, 500
_RESIDUES = "AAACDDEEEFGGGHIIKKKLLLLMNNPPQQRRSSSTTVVVWY"
# A tryptic peptide with one missed cleavage, at the lysine that is linked.
_LINKABLE = re.compile(r"(?<=[KR])(?=([^KRP][^KR]{1,12}K)([^KRP][^KR]{1,12}[KR])[^P])")


def write_search(folder, rows, seed=1):
    """Write a FASTA file and a table, and return the table's path."""
    chance = random.Random(seed)
    chains = []
    with (folder / "proteins.fasta").open("w") as fasta:
        for number in range(PROTEINS):
            name, sequence = f"P{number:05}", "".join(chance.choices(_RESIDUES, k=LENGTH))
            fasta.write(f">sp|{name}|PROT{number}_TEST Protein {number}\n{sequence}\n")
            if len(chains) < rows // 4:
                chains += [
                    Chain(found[1] + found[2], name, found.start() + 1, (len(found[1]),))
                    for found in _LINKABLE.finditer(sequence)
                ]
    table = folder / EXPORT
    with table.open("w", newline="") as stream:
        writer = csv.writer(stream)
        for order in range(rows):
            if order % 2 == 0:
                pair = tuple(chance.sample(chains, 2))
            found = Found(order + 1, 3 + order % 2, 100 - 90 * order / rows, pair)
            header, cells = as_lists([plink(found, order) | UNREAD])
            writer.writerows([cells] if order else [header, cells])
    return table


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=100_000)
    parser.add_argument("--pyxlms", metavar="PYTHON")
    parser.add_argument("--keep", metavar="FOLDER", type=Path, help="Work there, and leave it.")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = given.keep or Path(scratch)
        table, target = write_search(folder, given.rows), folder / "result.mzid"
        command = [sys.executable, "-m", "xlvalidate", "convert", table, "--to", target]
        runs = {"xlvalidate convert": measure([*command, "--suggested"])}
        if given.pyxlms:
            runs["pyXLMS, reading"] = measure([given.pyxlms, "-c", READ, table])
        size = target.stat().st_size / 1e6 if target.exists() else 0
        print(f"{given.rows:,} rows of pLink, to {size:.0f} MB of mzIdentML")
    for name, run in runs.items():
        figures = f"{run.wall:6.1f} s wall {run.cpu:6.1f} s CPU {run.megabytes:6.0f} MB"
        print(f"{name:20}{figures}  status {run.status}")
    sys.exit(any(run.status for run in runs.values()))


if __name__ == "__main__":
    main()
