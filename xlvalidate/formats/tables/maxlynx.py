"""MaxLynx's `crosslinkMsms.txt`."""

from typing import NamedTuple

from xlvalidate.formats.tables import cells
from xlvalidate.formats.tables.cells import ABSENT, RowError
from xlvalidate.formats.tables.maxlynx_settings import MAXQUANT, split_name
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
from xlvalidate.formats.tables.reader import Opening, Reader, remembered, scored
from xlvalidate.formats.tables.records import (
    Match,
    Modification,
    Peptide,
    Score,
    Settings,
)

_PREFIX = "REV__"
_SCORES = (
    Score("MaxLynx:Score", True),
    Score("MaxLynx:PEP", False),
    Score("MaxLynx:Delta score", True),
    Score("MaxLynx:Partial score", True, peptide=0),
    Score("MaxLynx:Partial score", True, peptide=1),
)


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
    implied = Settings(MAXQUANT, omits_fixed=True, decoy_prefixes=(_PREFIX,))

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
    modifications = [Modification(position, split_name(name)[0]) for position, name in written]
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
