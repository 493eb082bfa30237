"""MeroX's table of spectra."""

import re
from typing import NamedTuple

from xlvalidate.chemistry.constants import PROTON
from xlvalidate.core.text import brief
from xlvalidate.formats.tables import cells, parameters
from xlvalidate.formats.tables.cells import ABSENT, RowError, unfit
from xlvalidate.formats.tables.formulas import FORMULA_PRECISION, RESIDUES, plain_mass
from xlvalidate.formats.tables.merox_settings import USUAL_LETTERS
from xlvalidate.formats.tables.notation import (
    in_order,
    kind_of,
    loop_in,
    residues,
    run_and_scan,
    targets_first,
)
from xlvalidate.formats.tables.reader import Opening, Reader, remembered, scored
from xlvalidate.formats.tables.records import (
    Match,
    Modification,
    Peptide,
    Protein,
    Reagent,
    Score,
    Settings,
    Software,
)

# What stands in place of the second peptide.
_DEAD_END, _LOOP = ("0", "0.0"), ("1", "1.0")
_SITE = re.compile(r"(.)([0-9]{1,5})")
_NEXT_PROTEIN = re.compile(r"\((?=\w{0,20}>)")
_SCORES = (
    Score("MeroX:Score", True),
    Score("MeroX:local FDR", False),
    Score("MeroX:pepScore", True, peptide=0),
    Score("MeroX:pepScore", True, peptide=1),
)


class Row(NamedTuple):
    """The columns of MeroX's table."""

    score: str = "Score"
    mz: str = "m/z"
    charge: str = "Charge"
    mass: str = "Calculated Mass"
    peptide1: str = "Peptide 1"
    protein1: str = "Protein 1"
    start1: str = "From?"
    end1: str = "To?"
    site1: str = "best linkage position peptide 1"
    score1: str = "pepScore1?"
    peptide2: str = "Peptide2"
    protein2: str = "Protein 2"
    start2: str = "From.1?"
    end2: str = "To.1?"
    site2: str = "best linkage position peptide 2"
    score2: str = "pepScore2?"
    title: str = "Scan number"
    seconds: str = "Retention time in sec?"
    fdr: str = "local False discovery rate?"
    label: str = "Light/Heavy(1/2)?"


class MeroxReader(Reader):
    """Reads the CSV file that MeroX exports, and the same table in its archive."""

    columns = Row()
    unquoted = "title"
    implied = Settings(Software("MeroX"), omits_fixed=False, decoy_prefixes=("DEC_",))

    def prepare(self, opening: Opening) -> None:
        defined = self.settings.modifications
        self._letters = {it.letter: it for it in (USUAL_LETTERS if defined is None else defined)}
        self._fdr = self.match_fdr()
        self._peptide = remembered(self._read_peptide)
        # Both peptides' columns have the same titles, so a reordered table may have swapped them.
        self._swapped = sum(_spans(it.start2, it.end2, it.peptide1) for it in opening.sample) > sum(
            _spans(it.start1, it.end1, it.peptide1) for it in opening.sample
        )

    def match(self, line: int, row: Row) -> Match:
        if self._swapped:
            row = row._replace(start1=row.start2, start2=row.start1)
        reagent = self._reagent(row.label)
        first = self._peptide(row.peptide1, row.site1, row.protein1, row.start1)
        peptides: tuple[Peptide, ...]
        if row.peptide2 in _DEAD_END:
            monolink = _dead_end(first.site or 0, row.protein2, reagent)
            modifications = in_order([*first.modifications, monolink])
            peptides = (first._replace(modifications=modifications, site=None),)
        elif row.peptide2 in _LOOP:
            loop = loop_in(first.sequence, first.site or 0, _site(row.site2, row.peptide1))
            peptides = (first._replace(site=None, loop=loop),)
        else:
            peptides = (first, self._peptide(row.peptide2, row.site2, row.protein2, row.start2))
        mz, mz_precision = cells.mass(row.mz, "the m/z")
        mass, precision = cells.mass(row.mass, "the calculated mass")
        if not row.title:
            raise RowError("the scan number is missing")
        of_peptides = (row.score1, row.score2) if len(peptides) == 2 else ()
        passes = None
        if self._fdr is not None and row.fdr not in ABSENT:
            passes = cells.real(row.fdr, "the local FDR") <= self._fdr
        return Match(
            self.file,
            line,
            *run_and_scan(row.title),
            row.title,
            None,
            cells.charge(row.charge),
            mz,
            mass - PROTON,
            precision,
            kind_of(peptides),
            peptides,
            linker=reagent.name,
            scores=scored(_SCORES, row.score, row.fdr, *of_peptides),
            passes=passes,
            retention_seconds=cells.seconds(row.seconds),
            mz_precision=mz_precision,
        )

    def _reagent(self, label: str) -> Reagent:
        """The light or the heavy form of the reagent, which the settings list in that order."""
        reagents = self.settings.reagents or ()
        index = 1 if label in ("2", "2.0") else 0
        return reagents[index] if index < len(reagents) else Reagent(None)

    def _read_peptide(self, text: str, site: str, headers: str, start: str) -> Peptide:
        """Read `[PEPmIDE]`, whose first and last sign are its ends, and where `m` is modified."""
        if len(text) < 3:
            raise unfit(text, "the peptide", "of the form [PEPTIDE]")
        sequence, modifications = [], []
        for position, letter in enumerate(text):
            is_end = position in (0, len(text) - 1)
            defined = self._letters.get(letter)
            if defined and is_end == bool(defined.terminus):
                modifications.append(Modification(position, None, defined.mass, defined.precision))
                sequence.append(defined.residues)
            elif not is_end and letter in RESIDUES:
                sequence.append(letter)
            elif not is_end or letter not in ("]}" if position else "[{"):
                raise RowError(
                    f"the letter '{letter}' in {brief(text)} is not defined; give the .zhrm "
                    "archive, or the search's .mxf file with --settings"
                )
        prefixes = self.settings.decoy_prefixes or ()
        proteins, decoy = targets_first(
            _proteins(headers, start), lambda it: it.startswith(prefixes)
        )
        plain = residues("".join(sequence))
        return Peptide(plain, tuple(modifications), _site(site, text), None, proteins, decoy)


def _spans(start: str, end: str, peptide: str) -> bool:
    """Whether a peptide, which has a sign at each end, is as long as from `start` to `end`."""
    first, last = parameters.count(start), parameters.count(end)
    return first is not None and last == first + len(peptide) - 3


def _site(text: str, peptide: str) -> int:
    """The position in `K2` or `{0`, whose letter must be the peptide's."""
    parts = _SITE.fullmatch(text)
    if not parts:
        raise unfit(text, "the link site", "of the form K2")
    position = int(parts[2])
    if peptide[position : position + 1] != parts[1]:
        raise RowError(f"the link site {text} does not fit {brief(peptide)}")
    return position


def _proteins(text: str, start: str) -> list[Protein]:
    """The proteins in `>first header(>second)(>third)`. The start is that in the first."""
    if text in ABSENT:
        return []
    first, *others = _NEXT_PROTEIN.split(text)
    # The sign of a protein's N-terminus counts as its residue 0.
    at = cells.optional_whole(start, "the peptide's start")
    proteins = [Protein(first.replace(">", "", 1).strip(), None if at is None else max(at, 1))]
    return proteins + [Protein(it.removesuffix(")").replace(">", "", 1).strip()) for it in others]


def _dead_end(site: int, molecule: str, reagent: Reagent) -> Modification:
    """A monolink. In place of the second protein stands what the reagent's free end took up."""
    taken_up = plain_mass(molecule)
    if taken_up is not None and reagent.mass is not None:
        rounded = max(reagent.precision, FORMULA_PRECISION)
        return Modification(site, None, round(reagent.mass + taken_up, 8), rounded, True)
    if taken_up is None or molecule == "H2O":
        return Modification(site, monolink=True)
    return Modification(site, f"{molecule} dead end", monolink=True)
