"""Groups of proteins, peptides and runs that cannot crosslink with each other."""

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterable
from functools import cached_property
from itertools import accumulate
from pathlib import PureWindowsPath

from xlvalidate.audit.fdr.records import LinkedProtein
from xlvalidate.formats.fasta import names_of

ALL_RUNS = "*"
_PEAK_LIST_SUFFIX = re.compile(r"(\.(mgf|mzml|mzxml|ms2|apl|raw|wiff|d))?(\.(gz|zip))?$")
_NONE: frozenset[str] = frozenset()


class Groups:
    """The groups to which the user has assigned proteins, peptides and runs.

    A protein, peptide or run may be in several groups, or in none. Names ignore letter case.
    """

    def __init__(self) -> None:
        self._proteins: dict[str, frozenset[str]] = {}
        self._peptides: dict[str, frozenset[str]] = {}
        self._lengths: set[int] = set()
        self._found: dict[str, frozenset[str]] = {}
        self._runs: dict[str, frozenset[str]] = {}
        self.names: set[str] = set()

    def add_protein(self, header: str, group: str) -> None:
        self.names.add(_fold(group))
        for name in map(_fold, names_of(header)):
            self._proteins[name] = self._proteins.get(name, _NONE) | {_fold(group)}

    def add_peptide(self, sequence: str, group: str) -> None:
        self.names.add(_fold(group))
        self._lengths.add(len(sequence))
        self._peptides[sequence] = self._peptides.get(sequence, _NONE) | {_fold(group)}

    def add_run(self, run: str, group: str) -> None:
        name = _run_name(run)
        self._runs[name] = self._runs.get(name, _NONE) | {_fold(group)}

    @property
    def of_runs_only(self) -> list[str]:
        return sorted(_NONE.union(*self._runs.values()) - self.names)

    @property
    def has_peptides(self) -> bool:
        return bool(self._peptides)

    @cached_property
    def _library(self) -> tuple[str, list[int], list[frozenset[str]]]:
        """All peptides as one text to search, with the end and the groups of each."""
        ends = list(accumulate(len(sequence) + 1 for sequence in self._peptides))
        return " ".join(self._peptides), ends, list(self._peptides.values())

    def of_peptide(self, sequence: str) -> frozenset[str]:
        """The groups of every listed peptide that it is, is part of, or holds as a part."""
        if sequence not in self._found:
            text, ends, groups = self._library
            found, at = _NONE, text.find(sequence)
            while at >= 0:
                index = bisect_right(ends, at)
                found |= groups[index]
                at = text.find(sequence, ends[index])
            for length in self._lengths:
                for start in range(len(sequence) - length + 1):
                    found |= self._peptides.get(sequence[start : start + length], _NONE)
            self._found[sequence] = found
        return self._found[sequence]

    def of_proteins(self, proteins: Iterable[LinkedProtein]) -> frozenset[str]:
        """The groups of any of these proteins; none if one could be from anywhere."""
        each = [
            _first(self._proteins, map(_fold, names_of(protein.accession))) for protein in proteins
        ]
        return _NONE.union(*each) if all(each) else _NONE

    def of_run(self, names: Iterable[str]) -> frozenset[str]:
        """The groups of a run. A line that names it wins over the line for all runs."""
        return _first(self._runs, [*map(_run_name, names), ALL_RUNS])


def _first(groups: dict[str, frozenset[str]], names: Iterable[str]) -> frozenset[str]:
    return next((groups[name] for name in names if name in groups), _NONE)


def _fold(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold()


def _run_name(text: str) -> str:
    return _PEAK_LIST_SUFFIX.sub("", _fold(PureWindowsPath(text).name), count=1)
