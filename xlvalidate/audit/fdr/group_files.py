"""Reads the groups of `--groups` from tables and FASTA files."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from xlvalidate.audit.fdr.groups import ALL_RUNS, Groups
from xlvalidate.core.decoding import as_utf8
from xlvalidate.core.streams import Unreadable, open_source
from xlvalidate.core.text import brief
from xlvalidate.errors import XlvalidateError
from xlvalidate.formats.delimited import read_rows
from xlvalidate.formats.fasta import read_fasta

_MOST_TABLE_BYTES = 100 << 20
_MOST_TABLE_LINES = 1_000_000
# For each column, the documented title and then its synonyms. The earliest that a table has wins.
_TITLES = {
    "protein": ("accession", "protein accession", "protein", "entry"),
    "peptide": ("peptide", "peptide sequence"),
    "run": ("run", "raw file"),
    "group": ("group", "species", "organism"),
}
# What a spreadsheet or a data frame writes for one.
_NO_VALUE = re.compile(r"(?i:nan|n/a|null)|NA|#[A-Z/0]+[!?]?")
_MODIFICATION = re.compile(r"\[[^\[\]]*\]|\([^()]*\)|\{[^{}]*\}")
_FLANKED = re.compile(r"[A-Za-z-]\.(.+)\.[A-Za-z-]")
_PLAIN_PEPTIDE = re.compile(r"[ACDEFGHIKLMNPQRSTVWY]{4,}")


def read_groups(paths: Iterable[str]) -> Groups:
    """Read the groups. Each path is a table, or a FASTA file whose name is its group's."""
    groups = Groups()
    stems: set[str] = set()
    for path in dict.fromkeys(paths):
        with open_source(path) as source:
            if b"".join(as_utf8([source.head()])).lstrip().startswith(b">"):
                stem = Path(Path(path).name.lower().removesuffix(".gz")).stem
                # Files of one name in two folders are two groups.
                group = path if stem in stems else stem
                stems.add(stem)
                for protein in read_fasta(source.path):
                    groups.add_protein(protein.header, group)
            else:
                _read_table(path, _text(path, source.chunks()), groups)
    if lost := groups.of_runs_only:
        raise XlvalidateError(
            f"--groups puts a run in the group '{lost[0]}', which has no proteins or peptides. "
            f"The groups that have some are: {', '.join(sorted(groups.names)) or 'none'}."
        )
    if len(groups.names) < 2:
        raise XlvalidateError(
            "--groups needs at least two groups: a table with the columns accession (or "
            "peptide) and group, or the option once for each FASTA file."
        )
    return groups


def _text(path: str, chunks: Iterator[bytes]) -> str:
    content = bytearray()
    try:
        for chunk in as_utf8(chunks):
            content += chunk
            if len(content) > _MOST_TABLE_BYTES:
                raise Unreadable("limit", f"it holds more than {_MOST_TABLE_BYTES >> 20} MB")
        if max(content.count(b"\n"), content.count(b"\r")) > _MOST_TABLE_LINES:
            raise Unreadable("limit", f"it has more than {_MOST_TABLE_LINES:,} lines")
        if b"\0" in content:
            raise Unreadable("foreign", "neither a text table nor FASTA")
    except Unreadable as error:
        raise XlvalidateError(f"Cannot read groups from {path}: {error.cause}.") from None
    # Another code page does no harm outside the names that must match the result's.
    return content.decode(errors="surrogateescape")


def _columns(rows: list[tuple[int, list[str]]]) -> tuple[int, dict[str, int]]:
    """Where the data starts, and the column of each role."""
    for index, (_, cells) in enumerate(rows[:10]):
        titles = [" ".join(cell.casefold().replace("_", " ").split()) for cell in cells]
        columns = {}
        for role, names in _TITLES.items():
            if present := [name for name in names if name in titles]:
                columns[role] = titles.index(present[0])
        # Beside an accession, a sequence is the protein's.
        if "sequence" in titles and not columns.keys() & {"protein", "peptide"}:
            columns["peptide"] = titles.index("sequence")
        if "group" in columns and len(columns) > 1:
            return index + 1, columns
    # Short names of proteins can look like peptides, so they are taken as both.
    if all(_PLAIN_PEPTIDE.fullmatch(cells[0]) for _, cells in rows):
        return 0, {"protein": 0, "peptide": 0, "group": 1}
    return 0, {"protein": 0, "group": 1}


def _read_table(path: str, text: str, groups: Groups) -> None:
    rows = read_rows(path, text)
    start, columns = _columns(rows)
    if not rows[start:]:
        raise XlvalidateError(f"{path} assigns nothing to a group.")
    for number, cells in rows[start:]:
        where = f"{path}, line {number}"
        row = {role: cells[at] for role, at in columns.items() if at < len(cells)}
        group, protein, peptide, run = map(row.get, ("group", "protein", "peptide", "run"))
        if not group or not (protein or peptide or run) or (not start and any(cells[2:])):
            raise XlvalidateError(
                f"{where}: expected an accession, a peptide or a run (* for all runs), and its "
                "group. A table of more than two columns needs titles: accession, peptide, run "
                "and group."
            )
        if _NO_VALUE.fullmatch(group):
            raise XlvalidateError(
                f"{where}: '{group}' is a missing value, and no group. Give one, or drop the line."
            )
        if re.search("[\udc80-\udcff]", f"{protein}{run}"):
            raise XlvalidateError(f"{where}: a name is not UTF-8. Save it as UTF-8.")
        if ALL_RUNS in (protein, peptide):
            groups.add_run(ALL_RUNS, group)
            continue
        if peptide:
            groups.add_peptide(_sequence(peptide, where), group)
        if protein:
            groups.add_protein(protein, group)
        # With no column of their own, runs may stand among the accessions.
        if run := run if "run" in columns else protein:
            groups.add_run(run, group)


def _sequence(cell: str, where: str) -> str:
    """Without modifications in brackets, or the neighbours in `K.PEPKR.A`."""
    bare = _MODIFICATION.sub("", cell)
    flanked = _FLANKED.fullmatch(bare)
    sequence = (flanked[1] if flanked else bare).strip("_- ")
    # Small letters among capitals may be residues or modifications, as in AMoxK.
    if not (sequence.isascii() and sequence.isalpha()) or sequence not in (
        sequence.upper(),
        sequence.lower(),
    ):
        raise XlvalidateError(
            f"{where}: '{brief(cell)}' is no plain peptide. Write its residues alone, in capitals."
        )
    return sequence.upper()
