"""Groups of proteins and runs that cannot crosslink with each other, from tables or FASTA files."""

import csv
import re
import unicodedata
from collections.abc import Iterable, Iterator
from pathlib import Path, PureWindowsPath

from xlvalidate.audit.fdr.records import Protein
from xlvalidate.core.decoding import as_utf8
from xlvalidate.core.streams import Unreadable, open_source
from xlvalidate.errors import XlvalidateError
from xlvalidate.formats.fasta import names_of, read_fasta

_MOST_TABLE_BYTES = 100 << 20
_TITLES = {
    **dict.fromkeys(("accession", "protein", "protein accession", "entry"), "protein"),
    **dict.fromkeys(("group", "species", "organism"), "group"),
    **dict.fromkeys(("run", "raw file"), "run"),
}
_PEAK_LIST_SUFFIX = re.compile(r"(\.(mgf|mzml|mzxml|ms2|apl|raw|wiff|d))?(\.(gz|zip))?$")
_NONE: frozenset[str] = frozenset()


class Groups:
    """A protein or run may be in several groups, or in none. Names ignore letter case."""

    def __init__(self) -> None:
        self._proteins: dict[str, frozenset[str]] = {}
        self._runs: dict[str, frozenset[str]] = {}
        self.names: set[str] = set()

    def add_protein(self, header: str, group: str) -> None:
        self.names.add(_fold(group))
        for name in map(_fold, names_of(header)):
            self._proteins[name] = self._proteins.get(name, _NONE) | {_fold(group)}

    def add_run(self, run: str, group: str) -> None:
        name = _run_name(run)
        self._runs[name] = self._runs.get(name, _NONE) | {_fold(group)}

    @property
    def without_proteins(self) -> list[str]:
        return sorted(_NONE.union(*self._runs.values()) - self.names)

    def of_proteins(self, proteins: Iterable[Protein]) -> frozenset[str]:
        """The groups that one of them is in; none if any of them could be from anywhere."""
        each = [
            _first(self._proteins, map(_fold, names_of(protein.accession))) for protein in proteins
        ]
        return _NONE.union(*each) if all(each) else _NONE

    def of_run(self, names: Iterable[str]) -> frozenset[str]:
        return _first(self._runs, map(_run_name, names))


def _first(groups: dict[str, frozenset[str]], names: Iterable[str]) -> frozenset[str]:
    return next((groups[name] for name in names if name in groups), _NONE)


def _fold(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold()


def _run_name(text: str) -> str:
    return _PEAK_LIST_SUFFIX.sub("", _fold(PureWindowsPath(text).name), count=1)


def read_groups(paths: Iterable[str]) -> Groups:
    """Each path is a table, or a FASTA file whose name is its group's."""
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
    if lost := groups.without_proteins:
        raise XlvalidateError(
            f"--groups puts a run in the group '{lost[0]}', which has no proteins. "
            f"The groups of proteins are: {', '.join(sorted(groups.names)) or 'none'}."
        )
    if len(groups.names) < 2:
        raise XlvalidateError(
            "--groups needs at least two groups: a table with the columns accession and group, "
            "or the option once for each FASTA file."
        )
    return groups


def _text(path: str, chunks: Iterator[bytes]) -> str:
    content = bytearray()
    try:
        for chunk in as_utf8(chunks):
            content += chunk
            if len(content) > _MOST_TABLE_BYTES:
                raise Unreadable("limit", f"it holds more than {_MOST_TABLE_BYTES >> 20} MB")
        if b"\0" in content:
            raise Unreadable("foreign", "it is neither a text table nor FASTA")
    except Unreadable as error:
        raise XlvalidateError(f"Cannot read groups from {path}: {error.problem}.") from None
    # Another code page does no harm outside the names that must match the result's.
    return content.decode(errors="surrogateescape")


def _rows(path: str, text: str) -> list[tuple[int, list[str]]]:
    """The cells of each line that has any, with its number."""
    lines = [
        (number, line)
        for number, line in enumerate(text.splitlines(), 1)
        if line.strip() and not line.lstrip().startswith(("#", "sep="))
    ]
    sample = [line for _, line in lines[:100]]
    delimiter = max("\t;,", key=lambda mark: sum(mark in line for line in sample))
    spaced = not any(delimiter in line for line in sample)
    rows = []
    for number, line in lines:
        try:
            cells = (
                line.split()
                if spaced
                else next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
            )
        except csv.Error as error:
            raise XlvalidateError(f"{path}, line {number}: {error}.") from None
        rows.append((number, [cell.strip() for cell in cells]))
    return [(number, cells) for number, cells in rows if any(cells)]


def _columns(rows: list[tuple[int, list[str]]]) -> tuple[int, list[str | None]]:
    """Where the data starts, and what each column holds."""
    for index, (_, cells) in enumerate(rows[:10]):
        roles = [_TITLES.get(cell.casefold().replace("_", " ")) for cell in cells]
        if "group" in roles and ("protein" in roles or "run" in roles):
            return index + 1, roles
    return 0, ["protein", "group"]


def _read_table(path: str, text: str, groups: Groups) -> None:
    rows = _rows(path, text)
    start, roles = _columns(rows)
    if not rows[start:]:
        raise XlvalidateError(f"{path} assigns nothing to a group.")
    for number, cells in rows[start:]:
        row = dict(zip(roles, cells, strict=False))
        group, protein, run = row.get("group"), row.get("protein"), row.get("run")
        if not group or not (protein or run) or (not start and any(cells[2:])):
            raise XlvalidateError(
                f"{path}, line {number}: expected an accession or a run, and its group. "
                "A table of more than these two columns needs the titles accession, run and group."
            )
        if re.search("[\udc80-\udcff]", f"{protein}{run}"):
            raise XlvalidateError(f"{path}, line {number}: a name is not UTF-8. Save it as UTF-8.")
        if protein:
            groups.add_protein(protein, group)
        # With no column of their own, runs may stand among the accessions.
        if run := run if "run" in roles else protein:
            groups.add_run(run, group)
