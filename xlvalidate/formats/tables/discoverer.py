"""The CSMs tables of MS Annika and XlinkX, as Proteome Discoverer exports them."""

from pathlib import Path
from typing import NamedTuple

from xlvalidate.core.accessions import PSM_Q_VALUE
from xlvalidate.errors import XlvalidateError
from xlvalidate.formats.tables import cells
from xlvalidate.formats.tables.cells import ABSENT, RowError, unfit
from xlvalidate.formats.tables.layouts import folded
from xlvalidate.formats.tables.notation import (
    base_name,
    in_order,
    kind_of,
    listed_modifications,
    loop_in,
    proteins_at,
    residues,
    shift_from,
    site_in,
    split_list,
)
from xlvalidate.formats.tables.reader import Opening, Reader, remembered, scored
from xlvalidate.formats.tables.records import (
    Match,
    Modification,
    Peptide,
    Protein,
    Score,
    Settings,
    Software,
)

_DECOY_MARKS = {"T": False, "D": True, "": None}


class Row(NamedTuple):
    """The columns that both engines have, and places for those that differ."""

    run: str = "Spectrum File?"
    scan: str = "First Scan"
    mz: str = "m/z [Da]"
    charge: str = "Charge"
    minutes: str = "RT [min]?"
    linker: str = "Crosslinker?"
    sequence_a: str = "Sequence A"
    modifications_a: str = "Modifications A"
    site_a: str = "Crosslinker Position A"
    sequence_b: str = "Sequence B"
    modifications_b: str = "Modifications B"
    site_b: str = "Crosslinker Position B"
    proteins_a: str = "?"
    proteins_b: str = "?"
    places_a: str = "?"
    places_b: str = "?"
    decoy_a: str = "?"
    decoy_b: str = "?"
    is_decoy: str = "?"
    decoy_table: str = "?"
    score: str = "?"
    second_score: str = "?"
    third_score: str = "?"


class _DiscovererReader(Reader):
    scores: tuple[Score, ...]

    def prepare(self, opening: Opening) -> None:
        self._peptide = remembered(self._read_peptide)
        self._linker = self.only_reagent().name

    def passes(self, row: Row) -> bool | None:
        return None

    def decoy_marks(self, row: Row) -> tuple[str, str, int | None]:
        """`T`, `D` or nothing for each peptide, and `Match.decoys`."""
        raise NotImplementedError

    def proteins(self, names: list[str], places: list[str], peptide: Peptide) -> list[Protein]:
        raise NotImplementedError

    def placed(self, modification: Modification, sequence: str) -> Modification:
        return modification

    def match(self, line: int, row: Row) -> Match:
        mark_a, mark_b, decoys = self.decoy_marks(row)
        linker = row.linker or self._linker
        first = self._peptide(
            row.sequence_a, row.modifications_a, row.site_a, linker,
            row.proteins_a, row.places_a, mark_a,
        )  # fmt: skip
        peptides: tuple[Peptide, ...]
        if row.sequence_b in ABSENT:
            peptides = (_alone(first, row.site_b, linker),)
            scores = scored(self.scores[:1], row.score)
        else:
            second = self._peptide(
                row.sequence_b, row.modifications_b, row.site_b, linker,
                row.proteins_b, row.places_b, mark_b,
            )  # fmt: skip
            if first.site is None or second.site is None:
                raise RowError("a link site is missing")
            peptides = (first, second)
            scores = scored(self.scores, row.score, row.second_score, row.third_score)
        mz, mz_precision = cells.mass(row.mz, "the m/z")
        return Match(
            self.file,
            line,
            base_name(row.run),
            cells.whole(row.scan, "the scan number"),
            None,
            None,
            cells.charge(row.charge),
            mz,
            None,
            0.0,
            kind_of(peptides),
            peptides,
            linker=linker,
            scores=scores,
            passes=self.passes(row),
            decoys=decoys,
            retention_seconds=cells.seconds(row.minutes, 60),
            mz_precision=mz_precision,
        )

    def _read_peptide(
        self,
        text: str,
        listed: str,
        at: str,
        linker: str | None,
        names: str,
        places: str,
        mark: str,
    ) -> Peptide:
        sequence = residues(text.upper())
        modifications = listed_modifications(listed, sequence)
        site = cells.optional_whole(at, "the link site")
        if site is not None and site < 0:
            site = None
        if mark.upper() not in _DECOY_MARKS:
            raise unfit(mark, "the decoy mark", "T or D")
        peptide = Peptide(sequence, site=site, decoy=_DECOY_MARKS[mark.upper()])
        proteins = self.proteins(split_list(names), split_list(places), peptide)
        if site is not None:
            site = _take_link(modifications, site_in(sequence, site), linker, len(sequence))
        for index, modification in enumerate(modifications):
            if linker and f"{modification.name} ".startswith(f"{linker} "):
                modifications[index] = modification._replace(monolink=True)
            else:
                modifications[index] = self.placed(modification, sequence)
        distinct = tuple(dict.fromkeys(proteins))
        return Peptide(sequence, in_order(modifications), site, None, distinct, peptide.decoy)


def _take_link(modifications: list[Modification], site: int, linker: str | None, last: int) -> int:
    """Take the link itself out of the modifications, and give its position: a terminus, maybe."""
    for position in (site, 0 if site == 1 else site, last + 1 if site == last else site):
        for modification in modifications:
            is_linker = linker is None or folded(linker) == folded(modification.name or "")
            if modification.position == position and is_linker:
                modifications.remove(modification)
                return position
    return site


def _alone(peptide: Peptide, other_site: str, linker: str | None) -> Peptide:
    """The peptide of a row that has no second one: its reagent is a looplink or a monolink."""
    if peptide.site is None:
        return peptide
    others = [it for it in peptide.modifications if it.name != linker]
    ends = [it.position for it in peptide.modifications if it.name == linker]
    stated = cells.optional_whole(other_site, "the link site")
    if not ends and stated is not None and stated > 0 and stated != peptide.site:
        ends = [stated]
    if len(ends) > 1:
        raise RowError("it lists the reagent more than twice for one peptide")
    loop = loop_in(peptide.sequence, peptide.site, ends[0]) if ends else None
    if not loop and not any(it.monolink for it in others):
        others.append(Modification(peptide.site, monolink=True))
    return peptide._replace(modifications=in_order(others), site=None, loop=loop)


class AnnikaReader(_DiscovererReader):
    """Reads MS Annika's CSMs."""

    columns = Row(
        proteins_a="Accession A?",
        proteins_b="Accession B?",
        places_a="A in protein?",
        places_b="B in protein?",
        decoy_a="Alpha T/D?",
        decoy_b="Beta T/D?",
        score="Combined Score",
        second_score="Score Alpha?",
        third_score="Score Beta?",
    )
    implied = Settings(Software("MS Annika"), omits_fixed=False)
    scores = (
        Score("MS Annika:Combined Score", True),
        Score("MS Annika:peptide score", True, peptide=0),
        Score("MS Annika:peptide score", True, peptide=1),
    )

    def prepare(self, opening: Opening) -> None:
        super().prepare(opening)
        # The export may be unfiltered, and does not say.
        self.drop_thresholds()
        self._terminal = {it.name for it in self.settings.modifications or () if it.terminus}
        self._on_residues = {it.name for it in self.settings.modifications or ()} - self._terminal

    def decoy_marks(self, row: Row) -> tuple[str, str, int | None]:
        return row.decoy_a, row.decoy_b, None

    def proteins(self, names: list[str], places: list[str], peptide: Peptide) -> list[Protein]:
        return proteins_at(names, places, 1)

    def placed(self, modification: Modification, sequence: str) -> Modification:
        """MS Annika writes `Cterm` for a modification of the last residue."""
        if modification.position > len(sequence) and modification.name not in self._terminal:
            return modification._replace(position=len(sequence))
        if modification.position == 0 and modification.name in self._on_residues:
            return modification._replace(position=1)
        return modification


class XlinkxReader(_DiscovererReader):
    """Reads XlinkX's CSMs, and its Decoy CSMs, which name no proteins."""

    columns = Row(
        proteins_a="Protein Accession A?",
        proteins_b="Protein Accession B?",
        places_a="Leading Protein Position A?",
        places_b="Leading Protein Position B?",
        is_decoy="Is Decoy?",
        decoy_table="Decoy CSMs Workflow ID|Decoy CSMs|Decoy CSMs CSM ID?",
        score="XlinkX Score",
        second_score="Delta XlinkX Score?",
        third_score="Validator Q-value|Q-value?",
    )
    implied = Settings(Software("XlinkX"), omits_fixed=False)
    scores = (
        Score("XlinkX:Score", True),
        Score("XlinkX:Delta Score", True),
        Score("XlinkX:Q-value", False, PSM_Q_VALUE),
    )

    def prepare(self, opening: Opening) -> None:
        super().prepare(opening)
        self._all_decoys = not opening.present & {"proteins_a", "is_decoy"}
        named = "decoy" in f"{opening.preamble} {Path(self.file).name}".lower()
        if self._all_decoys and not named and "decoy_table" not in opening.present:
            raise XlvalidateError(
                f"{self.file} is an XlinkX table without the column 'Protein Accession A'. If it "
                "is the table Decoy CSMs, put 'decoy' in its name. Otherwise export all columns."
            )
        if "third_score" not in opening.present:
            self.drop_thresholds()
        self._fdr = self.match_fdr()

    def decoy_marks(self, row: Row) -> tuple[str, str, int | None]:
        if not self._all_decoys and not cells.truth(row.is_decoy, "Is Decoy"):
            return "T", "T", None
        return ("D", "", None) if row.sequence_b in ABSENT else ("", "", 1)

    def passes(self, row: Row) -> bool | None:
        if self._fdr is None or row.third_score in ABSENT:
            return None
        return cells.real(row.third_score, "the Q-value") <= self._fdr

    def proteins(self, names: list[str], places: list[str], peptide: Peptide) -> list[Protein]:
        shift = shift_from(peptide.site, peptide.sequence)
        if len(places) == 1:
            # It is the place in the leading protein alone.
            return proteins_at(names[:1], places, shift) + proteins_at(names[1:], [], None)
        return proteins_at(names, places, shift)
