"""Kojak's `.kojak.txt` table."""

import re
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from xlvalidate.chemistry.constants import PROTON
from xlvalidate.formats.tables import cells
from xlvalidate.formats.tables.cells import ABSENT, RowError, precision, unfit
from xlvalidate.formats.tables.kojak_settings import decoy_prefixes
from xlvalidate.formats.tables.notation import (
    bracketed,
    by_name_or_mass,
    kind_of,
    loop_in,
    proteins_at,
    shift_from,
    site_in,
    split_list,
    targets_first,
)
from xlvalidate.formats.tables.reader import Opening, Reader, remembered, scored
from xlvalidate.formats.tables.records import (
    Match,
    Modification,
    Peptide,
    Score,
    Settings,
    Software,
)

_SOFTWARE = Software("Kojak", "MS:1003413")
_SCORE = Score("Kojak:score", True, "MS:1003414")
_E_VALUE = Score("Kojak:expectation value", False, "MS:1003415")
_DELTA = Score("Kojak:delta score", True, "MS:1003418")
_OF_ONE = (_SCORE, _E_VALUE, _DELTA)
_OF_PAIR = (
    Score("Kojak:score xlink", True, "MS:1003420"),
    Score("Kojak:expectation value xlink", False, "MS:1003421"),
    _DELTA,
    *(score._replace(peptide=index) for index in (0, 1) for score in (_SCORE, _E_VALUE)),
)
# Version 1.5 writes the site after each protein's name.
_WITH_SITE = re.compile(r">?(.*)\(([0-9]+)(?:,[0-9]+)?\)")
_USUAL_TAG = "DECOY"


class Row(NamedTuple):
    """The columns of Kojak's table."""

    scan: str = "Scan Number"
    minutes: str = "Ret Time?"
    precursor: str = "Obs Mass"
    charge: str = "Charge"
    mass: str = "PSM Mass"
    linker_mass: str = "Linker Mass"
    score: str = "Score"
    e_value: str = "E-value?"
    delta: str = "dScore?"
    peptide1: str = "Peptide #1"
    site1: str = "Linked AA #1|Link #1"
    proteins1: str = "Protein #1"
    places1: str = "Protein #1 Site?"
    score1: str = "Peptide #1 Score?"
    e_value1: str = "Peptide #1 E-value?"
    peptide2: str = "Peptide #2"
    site2: str = "Linked AA #2|Link #2"
    proteins2: str = "Protein #2"
    places2: str = "Protein #2 Site?"
    score2: str = "Peptide #2 Score?"
    e_value2: str = "Peptide #2 E-value?"


class KojakReader(Reader):
    """Reads Kojak's table, which has the best matches of every spectrum, unfiltered."""

    columns = Row()
    implied = Settings(omits_fixed=True)

    def prepare(self, opening: Opening) -> None:
        version = re.search(r"Kojak version ([\w.-]+)", opening.preamble)
        own = Settings(_SOFTWARE._replace(version=version[1] if version else None))
        names = " ".join(f"{row.proteins1} {row.proteins2}" for row in opening.sample)
        if tag := re.search(_USUAL_TAG, names, re.IGNORECASE):
            own = replace(own, decoy_prefixes=decoy_prefixes(tag[0], generated=True))
        self.settings = self.settings.filled_from(own)
        self._has_places = "places1" in opening.present
        self._peptide = remembered(self._read_peptide)
        self._run = self._find_run()

    def _find_run(self) -> str | None:
        """Kojak names each table after its run. The settings may name another run of a batch."""
        stem, suffix, _ = Path(self.file).name.partition(".kojak.")
        configured = self.settings.peak_lists or ()
        if suffix:
            return next((name for name in configured if name.rpartition(".")[0] == stem), stem)
        return configured[0] if len(configured) == 1 else None

    def match(self, line: int, row: Row) -> Match | None:
        if row.peptide1 == "-":
            return None
        first = self._peptide(row.peptide1, row.site1, row.proteins1, row.places1)
        peptides: tuple[Peptide, ...]
        if row.peptide2 not in ABSENT:
            second = self._peptide(row.peptide2, row.site2, row.proteins2, row.places2)
            if first.site is None or second.site is None:
                raise RowError("a link site is missing")
            peptides = (first, second)
            of_peptides = (row.score1, row.e_value1, row.score2, row.e_value2)
            scores = scored(_OF_PAIR, row.score, row.e_value, row.delta, *of_peptides)
        else:
            if first.site is not None:
                loop = loop_in(first.sequence, first.site, cells.whole(row.site2, "the link site"))
                first = first._replace(site=None, loop=loop)
            peptides = (first,)
            scores = scored(_OF_ONE, row.score, row.e_value, row.delta)
        linked = len(peptides) == 2 or first.loop is not None
        charge = cells.charge(row.charge)
        precursor, precursor_precision = cells.mass(row.precursor, "the precursor's mass")
        return Match(
            self.file,
            line,
            self._run,
            cells.whole(row.scan, "the scan number"),
            None,
            None,
            charge,
            precursor / charge + PROTON,
            *cells.mass(row.mass, "the calculated mass"),
            kind_of(peptides),
            peptides,
            linker_mass=cells.real(row.linker_mass, "the reagent's mass") if linked else None,
            linker_precision=precision(row.linker_mass) if linked else 0.0,
            scores=scores,
            retention_seconds=cells.seconds(row.minutes, 60),
            mz_precision=precursor_precision / charge,
        )

    def _read_peptide(self, text: str, at: str, listed: str, places: str) -> Peptide:
        sequence, written = bracketed(text)
        modifications = tuple(self._modification(*entry) for entry in written)
        site = cells.optional_whole(at, "the link site")
        site = None if site is None or site < 0 else site_in(sequence, site)
        names, sites = [name.lstrip(">") for name in split_list(listed)], split_list(places)
        if not self._has_places:
            parts = [_WITH_SITE.fullmatch(name) for name in names]
            names = [it[1] if it else name for it, name in zip(parts, names, strict=True)]
            sites = [it[2] if it else "" for it in parts]
        located = proteins_at(names, sites, shift_from(site, sequence))
        # Kojak looks for its tag anywhere in a name.
        tags = self.settings.decoy_prefixes or ()
        proteins, decoy = targets_first(located, lambda name: any(tag in name for tag in tags))
        return Peptide(sequence, modifications, site, None, proteins, decoy if tags else None)

    def _modification(self, position: int, text: str) -> Modification:
        """The modification of a written mass, with the exact one if the settings have just one."""
        written = by_name_or_mass(position, text)
        if written.mass is None:
            raise unfit(text, "the modification", "a mass")
        fitting = {
            it.mass: it
            for it in self.settings.modifications or ()
            if it.mass and not it.fixed and abs(it.mass - written.mass) <= 1.001 * written.precision
        }
        if len(fitting) != 1:
            return written
        (exact,) = fitting.values()
        return Modification(position, None, exact.mass, exact.precision, exact.monolink)
