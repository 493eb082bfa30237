"""The tables of xiSEARCH and xiFDR, and the CSV format of xiVIEW."""

import re
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from xlvalidate.chemistry.constants import PROTON
from xlvalidate.formats.tables import cells, parameters
from xlvalidate.formats.tables.cells import ABSENT, RowError
from xlvalidate.formats.tables.notation import (
    base_name,
    in_order,
    kind_of,
    loop_in,
    proteins_at,
    run_and_scan,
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
from xlvalidate.formats.tables.xi_notation import XiNotation
from xlvalidate.formats.tables.xi_settings import XIFDR, XISEARCH

_PREFIXES = ("REV_", "RAN_", "DECOY:", "decoy:")
_XI_SCORE = Score("xi:score", True, "MS:1002545")


class Row(NamedTuple):
    """The columns of xiVIEW's format."""

    peak_list: str = "PeakListFileName?"
    run: str = "run|RawFileName?"
    scan: str = "scan|ScanNumber?"
    scan_id: str = "ScanId|ScanIndex?"
    title: str = "?"
    charge: str = "Charge"
    mz: str = "ExpMz?"
    mass: str = "CalcMass?"
    calculated_mz: str = "CalcMz?"
    linker: str = "Crosslinker?"
    linker_mass: str = "CrossLinkerModMass?"
    peptide1: str = "PepSeq1"
    site1: str = "LinkPos1"
    proteins1: str = "Protein1"
    starts1: str = "PepPos1?"
    decoy1: str = "Decoy1?"
    peptide2: str = "PepSeq2"
    site2: str = "LinkPos2"
    proteins2: str = "Protein2"
    starts2: str = "PepPos2?"
    decoy2: str = "Decoy2?"
    score: str = "Score?"
    fdr: str = "?"
    rank: str = "Rank?"
    passes: str = "PassThreshold?"
    seconds: str = "?"
    tolerance: str = "FragmentTolerance?"
    ions: str = "IonTypes?"
    symbols1: str = "?"
    deltas1: str = "?"
    symbols2: str = "?"
    deltas2: str = "?"


class XiViewReader(Reader):
    """Reads xiVIEW's CSV format, in which any engine's matches can be written."""

    columns = Row()
    implied = Settings(omits_fixed=False, decoy_prefixes=_PREFIXES)
    scores: tuple[Score, ...] = (Score("score", True),)
    # What holds for a row that does not say whether it passes.
    all_pass: bool | None = None
    # xiVIEW takes a bare number for an mzML file as a scan, and for other files as a position.
    numbers_mzml_scans = True

    def prepare(self, opening: Opening) -> None:
        self._peptide = remembered(self._read_peptide)
        self._has_score = "score" in opening.present
        self._notation = XiNotation(self.settings.modifications or ())
        tolerance = parameters.agreed(parameters.tolerance(it.tolerance) for it in opening.sample)
        ions = parameters.agreed(row.ions.lower() for row in opening.sample) or ""
        series = tuple(dict.fromkeys(re.findall(r"\b([abcxyz])(?:ion)?\b", ions)))
        own = Settings(fragment_tolerance=tolerance, ion_series=series or None)
        self.settings = self.settings.filled_from(own)

    def match(self, line: int, row: Row) -> Match:
        linker_mass, linker_precision = None, 0.0
        if row.linker_mass not in ABSENT:
            linker_mass = cells.real(row.linker_mass, "the reagent's mass")
            linker_precision = cells.precision(row.linker_mass)
        peptides = self._peptides(row, linker_mass, linker_precision)
        kind = kind_of(peptides)
        linked = kind in ("crosslink", "looplink")
        charge = cells.charge(row.charge)
        mz, mz_precision = _optional_mass(row.mz, "the m/z")
        mass, precision = _optional_mass(row.mass, "the calculated mass")
        if mass is None:
            calculated, rounded = _optional_mass(row.calculated_mz, "the calculated m/z")
            if calculated is not None:
                mass, precision = (calculated - PROTON) * charge, rounded * charge
        passes = cells.truth(row.passes, "PassThreshold")
        return Match(
            self.file,
            line,
            *self._spectrum(row),
            charge,
            mz,
            mass,
            precision,
            kind,
            peptides,
            linker=None if row.linker in ABSENT else row.linker,
            linker_mass=linker_mass if linked else None,
            linker_precision=linker_precision if linked else 0.0,
            scores=scored(self.scores, row.score, row.fdr) if self._has_score else (),
            passes=self.all_pass if passes is None else passes,
            retention_seconds=cells.seconds(row.seconds),
            rank=cells.optional_whole(row.rank, "the rank"),
            mz_precision=mz_precision,
        )

    def _spectrum(self, row: Row) -> tuple[str | None, int | None, str | None, int | None]:
        """The run, the scan, the title and the position."""
        run = base_name(row.peak_list) or base_name(row.run)
        scan = cells.optional_whole(row.scan, "the scan number")
        if "=" in row.scan_id and not row.scan_id.startswith("index="):
            return run, run_and_scan(row.scan_id)[1] if scan is None else scan, row.scan_id, None
        position = cells.optional_whole(row.scan_id.removeprefix("index="), "the ScanId")
        if position is not None and position < 0:
            position = None
        in_mzml = ".mzml" in row.peak_list.lower() and "=" not in row.scan_id
        if in_mzml and self.numbers_mzml_scans:
            return run, position if scan is None else scan, None, None
        return run, scan, row.title or None, position

    def _peptides(self, row: Row, mass: float | None, precision: float) -> tuple[Peptide, ...]:
        first = self._peptide(row.peptide1, row.site1, row.proteins1, row.starts1, row.decoy1)
        if row.peptide2 not in ABSENT:
            second = self._peptide(row.peptide2, row.site2, row.proteins2, row.starts2, row.decoy2)
            if re.match("(?i)non.?covalent", row.linker) or first.site is second.site is None:
                raise RowError("its two peptides are not linked, and such a pair is not converted")
            if first.site is None or second.site is None:
                raise RowError("a link site is missing")
            return first, second
        if first.site is None:
            return (first,)
        other = cells.optional_whole(row.site2, "the link site")
        if other is not None and other > 0:
            return (first._replace(site=None, loop=loop_in(first.sequence, first.site, other)),)
        modifications = list(first.modifications)
        if mass and all(it.position != first.site for it in modifications):
            modifications.append(Modification(first.site, None, mass, precision, True))
        return (first._replace(site=None, modifications=in_order(modifications)),)

    def _read_peptide(self, text: str, at: str, names: str, starts: str, marks: str) -> Peptide:
        sequence, modifications = self._notation.read(text)
        site = cells.optional_whole(at, "the link site")
        site = None if site is None or site < 0 else site_in(sequence, site)
        listed = proteins_at(split_list(names), split_list(starts), 0)
        proteins, decoy = targets_first(listed, lambda name: name.startswith(_PREFIXES))
        stated = [cells.truth(mark, "the decoy mark") for mark in split_list(marks)]
        if len(stated) == len(listed) > 1:
            decoys = {protein.name for protein, mark in zip(listed, stated, strict=True) if mark}
            proteins, decoy = targets_first(listed, decoys.__contains__)
        elif stated:
            decoy = all(stated)
        return Peptide(sequence, in_order(modifications), site, None, proteins, decoy)


def _optional_mass(text: str, what: str) -> tuple[float | None, float]:
    """A mass and its precision. Programs write 0 or -1 for one that they do not know."""
    if text in ABSENT or text in ("0", "0.0", "-1", "-1.0"):
        return None, 0.0
    return cells.mass(text, what)


class XiSearchReader(XiViewReader):
    """Reads the table of xiSEARCH 1.7, which is not filtered."""

    columns = Row(
        title="ScanTitle?",
        charge="PrecoursorCharge",
        mz="PrecurserMZ",
        linker_mass="CrosslinkerMass?",
        peptide1="Peptide1",
        site1="Link1",
        starts1="Start1?",
        decoy1="Protein1decoy?",
        peptide2="Peptide2",
        site2="Link2",
        starts2="Start2?",
        decoy2="Protein2decoy?",
        score="match score",
        rank="MatchRank?",
        seconds="ElutionStart?",
        symbols1="Modifications1?",
        deltas1="ModificationMasses1?",
        symbols2="Modifications2?",
        deltas2="ModificationMasses2?",
    )
    implied = replace(XiViewReader.implied, software=XISEARCH)
    scores = (_XI_SCORE,)
    numbers_mzml_scans = False

    def prepare(self, opening: Opening) -> None:
        super().prepare(opening)
        self.drop_thresholds()
        self.settings = replace(self.settings, software=XISEARCH)

    def match(self, line: int, row: Row) -> Match:
        if self.settings.modifications is None:
            self._notation.define(row.symbols1, row.deltas1, row.linker_mass)
            self._notation.define(row.symbols2, row.deltas2, row.linker_mass)
        return super().match(line, row)


class XiFdrReader(XiViewReader):
    """Reads xiFDR's tables of crosslinked and of linear matches."""

    columns = Row(mz="exp m/z?", mass="match mass?", score="Score", fdr="fdr?")
    scores = (_XI_SCORE, Score("xiFDR:fdr", False))
    all_pass = True
    numbers_mzml_scans = False

    def prepare(self, opening: Opening) -> None:
        super().prepare(opening)
        version = re.search(r"xiFDR([0-9]+(?:\.[0-9]+)+)", Path(self.file).name)
        software = Software(XIFDR.name, XIFDR.accession, version[1] if version else None)
        # xiFDR takes the matches of any engine. Only xiSEARCH's config shows that they are xi's.
        searched_with = XISEARCH if self.settings.reagents else None
        self.settings = self.settings.filled_from(Settings(software, searched_with))
