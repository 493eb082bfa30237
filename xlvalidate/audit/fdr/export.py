"""The table that `--export` writes."""

import csv
import io
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from xlvalidate.audit.fdr.records import CLASSES, Csm, LinkedPeptide
from xlvalidate.core.text import printable

_END_COLUMNS = ("peptide", "modifications", "site", "proteins", "residues", "decoy")
COLUMNS = (
    *("run", "spectrum", "link", "class", "score", "charge"),
    *(f"{column}{side}" for side in (1, 2) for column in _END_COLUMNS),
    *("amino_acid1", "amino_acid2", "linker_mass", "matches", "spectra_files", "item_ids"),
    "two_copies",
)
Row = list[str | float | None]


class Export(NamedTuple):
    """The content of an exported file, and how many units it holds and could not hold."""

    content: bytes
    written: int
    left_out: int = 0


def needs_two_copies(matches: Sequence[Csm]) -> bool | None:
    """Whether the peptides of any of these matches overlap. None where that is not known."""
    answers = {pair.overlaps for pair in {csm.pair for csm in matches}}
    if True in answers:
        return True
    return None if None in answers else False


def row(matches: Sequence[Csm], files: Mapping[str, str]) -> Row:
    """The row of one unit: its best match, which comes first, and then all that support it."""
    best, pair = matches[0], matches[0].pair
    runs = list(dict.fromkeys(files.get(csm.run, csm.run) for csm in matches))
    return [
        *(runs[0], best.spectrum, pair.link, CLASSES[pair.decoys], best.score, best.charge),
        *_end(pair.ends[0]),
        *_end(pair.ends[1]),
        *(end.sequence[end.residue - 1] for end in pair.ends),
        float(pair.linker),
        len(matches),
        ";".join(runs),
        ";".join(",".join(csm.item_ids) for csm in matches),
        {True: "true", False: "false", None: ""}[needs_two_copies(matches)],
    ]


def _end(end: LinkedPeptide) -> Row:
    return [
        end.sequence,
        # In brackets, as a spreadsheet takes "4:15.99" for a time of day.
        ";".join(f"{location}[{mass}]" for location, mass in end.modifications),
        end.site,
        ";".join(place.protein.accession for place in end.places),
        ";".join(str(start + end.residue - 1) if start else "?" for _, start in end.places),
        str(end.decoy).lower(),
    ]


def to_tsv(units: Sequence[Sequence[Csm]], files: Mapping[str, str]) -> Export:
    rows = (row(matches, files) for matches in units)
    table = io.StringIO()
    writer = csv.writer(table, dialect="excel-tab", lineterminator="\n")
    writer.writerow(COLUMNS)
    writer.writerows([inert(c) if isinstance(c, str) else c for c in cells] for cells in rows)
    return Export(table.getvalue().encode(), len(units))


def inert(text: str) -> str:
    """Text that stays in its cell, and that no spreadsheet runs as a formula."""
    text = printable(text)
    return f"'{text}" if text.lstrip(' "').startswith(("=", "+", "-", "@")) else text
