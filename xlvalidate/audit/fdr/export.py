"""The table that `--export` writes."""

import csv
import io
from collections.abc import Iterable

from xlvalidate.audit.fdr.records import CLASSES, Csm, LinkedPeptide

_END_COLUMNS = ("peptide", "modifications", "site", "proteins", "residues", "decoy")
COLUMNS = (
    *("run", "spectrum", "link", "class", "score", "charge"),
    *(f"{column}{side}" for side in (1, 2) for column in _END_COLUMNS),
)
Row = list[str | float | None]


def row(csm: Csm, run: str) -> Row:
    pair = csm.pair
    cells: Row = [run, csm.spectrum, pair.link, CLASSES[pair.decoys], csm.score]
    return [*cells, csm.charge, *_end(pair.ends[0]), *_end(pair.ends[1])]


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


def to_tsv(rows: Iterable[Row]) -> bytes:
    table = io.StringIO()
    writer = csv.writer(table, dialect="excel-tab", lineterminator="\n")
    writer.writerow(COLUMNS)
    writer.writerows([_inert(c) if isinstance(c, str) else c for c in cells] for cells in rows)
    return table.getvalue().encode()


def _inert(text: str) -> str:
    """Text that stays in its cell, and that no spreadsheet runs as a formula."""
    if not text.isprintable():
        text = "".join(c if c.isprintable() else " " for c in text)
    return f"'{text}" if text.lstrip(' "').startswith(("=", "+", "-", "@")) else text
