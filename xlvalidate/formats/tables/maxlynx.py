"""MaxLynx's `crosslinkMsms.txt`, with MaxQuant's `mqpar.xml` and `crosslinks.xml`."""

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

from xlvalidate.formats.tables import cells, parameters
from xlvalidate.formats.tables.cells import ABSENT, RowError
from xlvalidate.formats.tables.formulas import FORMULA_PRECISION, counted_mass
from xlvalidate.formats.tables.notation import (
    base_name,
    bracketed,
    in_order,
    kind_of,
    loop_in,
    proteins_at,
    shift_from,
    site_in,
    split_list,
    targets_first,
)
from xlvalidate.formats.tables.parameters import agreed
from xlvalidate.formats.tables.reader import Opening, Reader, remembered, scored
from xlvalidate.formats.tables.records import (
    Enzyme,
    Match,
    Modification,
    Peptide,
    Reagent,
    Score,
    SearchModification,
    Settings,
    Software,
    Tolerance,
)

if TYPE_CHECKING:
    from lxml.etree import _Element

_SOFTWARE = Software("MaxQuant", "MS:1001583")
_PREFIX = "REV__"
_NAME = re.compile(r"(.+) \(([^()]+)\)")
_SCORES = (
    Score("MaxLynx:Score", True),
    Score("MaxLynx:PEP", False),
    Score("MaxLynx:Delta score", True),
    Score("MaxLynx:Partial score", True, peptide=0),
    Score("MaxLynx:Partial score", True, peptide=1),
)
# MaxQuant's enzymeMode: specific, then three kinds of semi-specific, unspecific, and none.
_SEMI_SPECIFIC = ("1", "2", "3")
_WITHOUT_ENZYME = {"4": "unspecific cleavage", "5": "no cleavage"}


class Row(NamedTuple):
    """The columns of crosslinkMsms.txt. Those of each peptide come in one order."""

    run: str = "Raw file"
    scan: str = "Scan number"
    charge: str = "Charge"
    mass: str = "Mass"
    product: str = "Crosslink product type"
    decoy: str = "Decoy?"
    score: str = "Score"
    pep: str = "PEP?"
    delta_score: str = "Delta score?"
    score1: str = "Partial score 1?"
    score2: str = "Partial score 2?"
    peptide1: str = "Modified sequence1"
    proteins1: str = "Proteins1"
    site1: str = "Peptide index of Crosslink 1"
    place1: str = "Protein index of Crosslink 1?"
    loop_start1: str = "Peptide index of Looplink 1 (first residue)?"
    loop_end1: str = "Peptide index of Looplink 1 (second residue)?"
    monolinks1: str = "Peptide index of Monolink 1?"
    peptide2: str = "Modified sequence2"
    proteins2: str = "Proteins2"
    site2: str = "Peptide index of Crosslink 2"
    place2: str = "Protein index of Crosslink 2?"
    loop_start2: str = "Peptide index of Looplink 2 (first residue)?"
    loop_end2: str = "Peptide index of Looplink 2 (second residue)?"
    monolinks2: str = "Peptide index of Monolink 2?"


_FIRST = slice(Row._fields.index("peptide1"), Row._fields.index("peptide2"))
_SECOND = slice(_FIRST.stop, None)


class MaxLynxReader(Reader):
    """Reads crosslinkMsms.txt, which MaxQuant has cut at its FDR. Its m/z is not a measured one."""

    columns = Row()
    implied = Settings(_SOFTWARE, omits_fixed=True, decoy_prefixes=(_PREFIX,))

    def prepare(self, opening: Opening) -> None:
        self._peptide = remembered(_peptide)
        self._linker = self.only_reagent().name

    def match(self, line: int, row: Row) -> Match:
        peptides: tuple[Peptide, ...] = (self._peptide(*row[_FIRST]),)
        of_peptides: tuple[str, ...] = ()
        if row.peptide2 not in ABSENT:
            peptides += (self._peptide(*row[_SECOND]),)
            of_peptides = (row.score1, row.score2)
        if any((peptide.site is None) == (len(peptides) == 2) for peptide in peptides):
            raise RowError("its link sites do not fit its peptides")
        kind = kind_of(peptides)
        if kind == "linear" and "link" in row.product.lower():
            raise RowError(f"it is {row.product}, but has no link site")
        unnamed_decoy = row.decoy == "+" and not any(peptide.decoy for peptide in peptides)
        if unnamed_decoy:
            state = True if len(peptides) == 1 else None
            peptides = tuple(peptide._replace(decoy=state) for peptide in peptides)
        return Match(
            self.file,
            line,
            base_name(row.run),
            cells.whole(row.scan, "the scan number"),
            None,
            None,
            cells.charge(row.charge),
            None,
            *cells.mass(row.mass, "the calculated mass"),
            kind,
            peptides,
            linker=self._linker,
            scores=scored(_SCORES, row.score, row.pep, row.delta_score, *of_peptides),
            passes=True,
            decoys=1 if unnamed_decoy and len(peptides) == 2 else None,
        )


def _peptide(
    text: str, names: str, at: str, place: str, loop_start: str, loop_end: str, monolinks: str
) -> Peptide:
    sequence, written = bracketed(text)
    modifications = [Modification(position, _split_name(name)[0]) for position, name in written]
    for monolink in split_list(monolinks):
        position = site_in(sequence, cells.whole(monolink, "the monolink's site"))
        modifications.append(Modification(position, monolink=True))
    site = loop = None
    if at not in ABSENT:
        site = site_in(sequence, cells.whole(at, "the link site"))
    if loop_start not in ABSENT:
        ends = (cells.whole(end, "the looplink's site") for end in (loop_start, loop_end))
        loop = loop_in(sequence, *ends)
    listed = proteins_at(split_list(names), split_list(place), shift_from(site, sequence))
    proteins, decoy = targets_first(listed, lambda name: name.startswith(_PREFIX))
    return Peptide(sequence, in_order(modifications), site, loop, proteins, decoy)


def _split_name(text: str) -> tuple[str, str]:
    """The name and the sites in `Oxidation (M)`."""
    parts = _NAME.fullmatch(text[:200])
    return (parts[1], parts[2]) if parts else (text, "")


def read_settings(texts: Mapping[str, str]) -> Settings:
    if "mqpar" not in texts:
        return Settings()
    root = parameters.parse_xml(texts["mqpar"])

    def values(path: str) -> list[str]:
        found = (element.text.strip() for element in root.iterfind(f".//{path}") if element.text)
        return list(dict.fromkeys(filter(None, found)))

    modifications = [
        SearchModification(name, None, 0.0, *parameters.specificity(sites), kind == "fixed")
        for kind in ("fixed", "variable")
        for name, sites in map(_split_name, values(f"{kind}Modifications/string"))
    ]
    mode = agreed(values("enzymeMode")) or ""
    enzymes = [Enzyme(name, None, mode in _SEMI_SPECIFIC) for name in values("enzymes/string")]
    if mode in _WITHOUT_ENZYME:
        enzymes = [Enzyme(_WITHOUT_ENZYME[mode])]
    files = parameters.file_names(values("filePaths/string"))
    defined = parameters.parse_xml(texts.get("crosslinks.xml", "<crosslinks/>"))
    linkers = {element.get("title"): element for element in defined}
    return Settings(
        software=_SOFTWARE._replace(version=agreed(values("maxQuantVersion"))),
        enzymes=tuple(enzymes) or None,
        missed_cleavages=parameters.count(agreed(values("maxMissedCleavages"))),
        precursor_tolerance=_tolerance(
            agreed(values("mainSearchTol")), agreed(values("searchTolInPpm"))
        ),
        fragment_tolerance=agreed(_fragment_tolerance(root, file) for file in files or ()),
        modifications=tuple(modifications),
        reagents=tuple(_reagent(it, linkers.get(it)) for it in values("crossLinker")) or None,
        thresholds=parameters.match_threshold(agreed(values("psmFdrCrosslink"))),
        databases=parameters.file_names(values("fastaFilePath")),
        peak_lists=files,
    )


def _tolerance(value: str | None, in_ppm: str | None) -> Tolerance | None:
    unit = {"true": "ppm", "false": "Da"}.get((in_ppm or "").lower())
    return parameters.tolerance(f"{value} {unit}")


def _fragment_tolerance(root: "_Element", file: str) -> Tolerance | None:
    """That of the analyser: MaxLynx searches spectra of high resolution."""
    analyser = "TOF" if file.lower().endswith((".d", ".wiff")) else "FTMS"
    for element in root.iter("msmsParams"):
        if (element.findtext("Name") or element.get("Name")) == analyser:
            keys = ("MatchTolerance", "MatchToleranceInPpm")
            return _tolerance(*(element.findtext(key) for key in keys))
    return None


def _reagent(name: str, element: "_Element | None") -> Reagent:
    if element is None:
        return Reagent(name)

    def masses(*kinds: str) -> tuple[float, ...]:
        found = (counted_mass(element.get(f"{kind}Composition", "")) for kind in kinds)
        return tuple(mass for mass in found if mass is not None)

    ends = tuple(
        parameters.sites(
            element.get(f"specificity{end}", ""),
            element.get(f"proteinNterm{end}") == "true",
            element.get(f"proteinCterm{end}") == "true",
        )
        for end in "12"
    )
    stubs = masses("crosslinkFragmentShort", "crosslinkFragmentLong")
    mass = next(iter(masses("linked")), None)
    return Reagent(name, mass, FORMULA_PRECISION, ends, masses("hydrolyzed"), stubs)
