"""Converts a table of matches in xiFDR's CSV format, for the writer."""

import csv
import gzip
import re

from tests.writers.fdr_results import Match, Peptide

_MASSES = {"cm": 57.021464, "ox": 15.994915, "bs3oh": 156.078644, "bs3nh2": 155.094629}


def crosslink_rows(path):
    with gzip.open(path, "rt", encoding="utf-8", newline="") as table:
        return [row for row in csv.DictReader(table) if row["PepSeq2"]]


def matches_of(rows):
    return [
        Match(_peptide(row, 1), _peptide(row, 2), int(row["Charge"]), float(row["Score"]))
        for row in rows
    ]


def _peptide(row, side):
    residues = re.findall(r"([A-Z])([^A-Z]*)", row[f"PepSeq{side}"])
    mark = "~" if row[f"Decoy{side}"] == "TRUE" else ""
    places = zip(row[f"Protein{side}"].split(";"), row[f"PepPos{side}"].split(";"), strict=True)
    return Peptide(
        "".join(letter for letter, _ in residues),
        " ".join(f"{mark}{protein}:{start}" for protein, start in places),
        int(row[f"LinkPos{side}"]),
        tuple((at, _MASSES[name]) for at, (_, name) in enumerate(residues, 1) if name),
    )
