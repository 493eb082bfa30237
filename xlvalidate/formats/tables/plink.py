"""The tables of spectra of pLink 2 and 3."""

import re
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from xlvalidate.chemistry.constants import PROTON
from xlvalidate.core.text import brief
from xlvalidate.formats.tables import cells
from xlvalidate.formats.tables.cells import ABSENT, RowError, unfit
from xlvalidate.formats.tables.notation import (
    in_order,
    kind_of,
    loop_in,
    residues,
    run_and_scan,
    shift_from,
    site_in,
)
from xlvalidate.formats.tables.plink_settings import software, split_name
from xlvalidate.formats.tables.reader import Opening, Reader, remembered, scored
from xlvalidate.formats.tables.records import (
    Match,
    Modification,
    Peptide,
    Protein,
    Score,
    Settings,
)

_CHAINS = re.compile(
    r"([A-Z]+)(?:\(([0-9]{1,5})\)(?:\(([0-9]{1,5})\)|-([A-Z]+)\(([0-9]{1,5})\))?)?"
)
_MODIFICATION = re.compile(r"(.+)\(([0-9]{1,5})\)")
_AT = r"\(([0-9]{1,7})\)"
# Names may hold `-`, `/` and brackets, and may end in a space.
_PROTEIN_PAIR = re.compile(rf"(.+?) ?{_AT}-(.+?) ?{_AT}(?:/|$)")
_PROTEIN_SITE = re.compile(rf"(.+?) ?{_AT}(?:\([0-9]+\))?(?:/|$)")
# The second chain's N-terminus comes so far after the first chain's last residue.
_GAP = 3
_DECOYS = {2: False, 1: None, 0: True}


class Row(NamedTuple):
    """The columns of a filtered table."""

    order: str = "Order?"
    title: str = "Title"
    charge: str = "Charge"
    precursor: str = "Precursor_Mass"
    peptide: str = "Peptide"
    mass: str = "Peptide_Mass"
    modifications: str = "Modifications"
    proteins: str = "Proteins"
    linker: str = "Linker"
    score: str = "Score"
    e_value: str = "Evalue?"
    coverage: str = "Alpha_Seq_Coverage?"
    svm_score: str = "?"
    q_value: str = "?"
    targets: str = "?"
    filtered_in: str = "?"


class FilteredReader(Reader):
    """Reads the reported crosslinks, looplinks, monolinks or linear peptides."""

    columns = Row()
    unquoted = "title"
    implied = Settings(software(None), omits_fixed=False)

    def prepare(self, opening: Opening) -> None:
        self._peptides = remembered(_peptides)
        self._scores = (
            Score("pLink:Score", self._higher_is_better(opening)),
            Score("pLink:E-value", False),
            Score("pLink:SVM_Score", True),
            Score("pLink:Q-value", False),
        )
        self._has_score = "score" in opening.present
        # Unless it is asked to compute E-values, pLink writes 1 for each.
        self._has_e_values = any(_number(row.e_value) not in (1, None) for row in opening.sample)

    def _higher_is_better(self, opening: Opening) -> bool:
        """The score's direction, which changed within version 3. pLink numbers the best row 1."""
        numbers = ((_number(row.order), _number(row.score)) for row in opening.sample)
        ranked = sorted((at, score) for at, score in numbers if at and score is not None)
        falls = sum(one[1] > other[1] for one, other in pairwise(ranked))
        rises = sum(one[1] < other[1] for one, other in pairwise(ranked))
        if max(falls, rises) >= 5 * max(min(falls, rises), 1):
            return falls > rises
        version = self.settings.software.version if self.settings.software else None
        if version and version.startswith("2"):
            return False
        if falls != rises:
            return falls > rises
        if not version and "coverage" not in opening.present:
            return False
        # The score that is better when lower is written with an exponent.
        return not any("e" in row.score.lower() for row in opening.sample)

    def passes(self, row: Row) -> bool | None:
        return True

    def match(self, line: int, row: Row) -> Match:
        targets = cells.whole(row.targets, "Target_Decoy") if row.targets else 2
        peptides = self._peptides(row.peptide, row.modifications, row.proteins, targets)
        charge = cells.charge(row.charge)
        precursor, precursor_precision = cells.mass(row.precursor, "the precursor's mass")
        mass, precision = cells.mass(row.mass, "the calculated mass")
        if not row.title:
            raise RowError("the title is missing")
        run, scan = run_and_scan(row.title)
        if self._has_score:
            e_value = row.e_value if self._has_e_values else ""
            scores = scored(self._scores, row.score, e_value, row.svm_score, row.q_value)
        else:
            scores = scored(self._scores[2:], row.svm_score, row.q_value)
        return Match(
            self.file,
            line,
            run,
            scan,
            row.title,
            None,
            charge,
            (precursor - PROTON) / charge + PROTON,
            mass - PROTON,
            precision,
            kind_of(peptides),
            peptides,
            linker=None if row.linker in ABSENT else row.linker,
            scores=scores,
            passes=self.passes(row),
            decoys=1 if targets == 1 else None,
            mz_precision=precursor_precision / charge,
        )


class UnfilteredReader(FilteredReader):
    """Reads the table of all matches, with its decoys."""

    columns = Row(
        precursor="Precursor_MH",
        mass="Peptide_MH|Precursor_MH.1",
        linker="Linker?",
        score="Score?",
        e_value="E-value?",
        svm_score="SVM_Score",
        q_value="Q-value",
        targets="Target_Decoy",
        filtered_in="isFilterIn?",
    )

    def prepare(self, opening: Opening) -> None:
        super().prepare(opening)
        self._fdr = next((threshold.fdr for threshold in self.settings.thresholds or ()), None)
        if "filtered_in" not in opening.present:
            # Other filters decided too, and this release does not say how.
            self._fdr = None
            self.settings = replace(self.settings, thresholds=None)

    def passes(self, row: Row) -> bool | None:
        if self._fdr is None:
            return None
        within = cells.real(row.q_value, "the Q-value") <= self._fdr
        return within and cells.truth(row.filtered_in, "isFilterIn")


def _number(text: str) -> float | None:
    try:
        return cells.real(text, "")
    except RowError:
        return None


def _peptides(text: str, modifications: str, proteins: str, targets: int) -> tuple[Peptide, ...]:
    chains = _CHAINS.fullmatch(text)
    if not chains:
        raise unfit(text, "the peptide", "of the form AAK(3)-AKR(2), AKK(2)(3), AAK(3) or AAK")
    if targets not in _DECOYS or (targets == 1 and not chains[4]):
        raise RowError(f"Target_Decoy {targets} does not fit the peptide {brief(text)}")
    first, second, decoy = residues(chains[1]), chains[4], _DECOYS[targets]
    of_first, of_second = _modifications(modifications, first, second)
    if proteins in ABSENT:
        proteins = ""
    if not chains[2]:
        named = tuple(Protein(name.strip()) for name in proteins.split("/") if name.strip())
        return (Peptide(first, in_order(of_first), None, None, named, decoy),)
    site = site_in(first, int(chains[2]))
    if second:
        other = site_in(residues(second), int(chains[5]))
        pairs = _entries(_PROTEIN_PAIR, proteins)
        in_first = _located([pair[:2] for pair in pairs], site, first)
        in_second = _located([pair[2:] for pair in pairs], other, second)
        return (
            Peptide(first, in_order(of_first), site, None, in_first, decoy),
            Peptide(second, in_order(of_second), other, None, in_second, decoy),
        )
    located = _located(_entries(_PROTEIN_SITE, proteins), site, first)
    loop = loop_in(first, site, int(chains[3])) if chains[3] else None
    if not loop:
        of_first.append(Modification(site, monolink=True))
    return (Peptide(first, in_order(of_first), None, loop, located, decoy),)


def _entries(pattern: re.Pattern[str], text: str) -> list[tuple[str, ...]]:
    entries, at = [], 0
    while at < len(text):
        entry = pattern.match(text, at, at + 2000)
        if not entry:
            raise unfit(text[at:], "the list of proteins", "of the form A(355)-B(328)/")
        entries.append(entry.groups())
        at = entry.end()
    return entries


def _located(entries: list[tuple[str, ...]], site: int, sequence: str) -> tuple[Protein, ...]:
    shift = shift_from(site, sequence)
    proteins = []
    for name, at in dict.fromkeys(entries):
        start = 0 if shift is None else int(at) + shift
        proteins.append(Protein(name.strip(), start if start > 0 else None))
    return tuple(proteins)


def _modifications(
    text: str, first: str, second: str | None
) -> tuple[list[Modification], list[Modification]]:
    """The modifications of each chain, from positions that run on through both."""
    found: tuple[list[Modification], list[Modification]] = ([], [])
    if text in ABSENT:
        return found
    for entry in filter(None, text.split(";")):
        parts = _MODIFICATION.fullmatch(entry.strip())
        if not parts:
            raise unfit(entry, "the modification", "of the form Oxidation[M](9)")
        name, residues_named, terminus = split_name(parts[1])
        position, chain, sequence = int(parts[2]), 0, first
        if second and position >= len(first) + _GAP:
            position, chain, sequence = position - len(first) - _GAP, 1, second
        if terminus:
            end = 0 if terminus.endswith("N-term") else len(sequence) + 1
            fits, position = abs(position - end) <= 1, end
        else:
            fits = 0 < position <= len(sequence)
            fits = fits and (not residues_named or sequence[position - 1] in residues_named)
        if not fits:
            raise RowError(f"the modification '{brief(entry)}' does not fit {brief(sequence)}")
        found[chain].append(Modification(position, name))
    return found
