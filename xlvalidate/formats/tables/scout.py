"""Scout's tables of CSMs."""

from typing import NamedTuple

from xlvalidate.chemistry.constants import PROTON
from xlvalidate.errors import XlvalidateError
from xlvalidate.formats.tables import cells
from xlvalidate.formats.tables.cells import ABSENT, RowError, precision, unfit
from xlvalidate.formats.tables.notation import (
    base_name,
    bracketed,
    by_name_or_mass,
    in_order,
    kind_of,
    listed_modifications,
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

_SCORES = (
    Score("Scout score", True, "MS:1003408"),
    Score("Scout:peptide score", True, peptide=0),
    Score("Scout:peptide score", True, peptide=1),
)
# Whether the alpha and the beta peptide are decoys.
_CLASSES = {
    "FullTarget": (False, False),
    "AlphaTarget": (False, True),
    "BetaTarget": (True, False),
    "FullDecoy": (True, True),
    "Target": (False, False),
    "Decoy": (True, True),
}


class Row(NamedTuple):
    """The columns of the filtered CSMs."""

    run: str = "File"
    scan: str = "Scan"
    mz: str = "Experimental m/z"
    calculated_mz: str = "Theoretical m/z?"
    charge: str = "Precursor charge"
    alpha: str = "Modified alpha peptide|Alpha peptide"
    alpha_modified: str = "Modified alpha peptide?"
    alpha_modifications: str = "Alpha modification(s)?"
    alpha_site: str = "Alpha peptide position"
    alpha_proteins: str = "Alpha protein mapping(s)"
    alpha_places: str = "Alpha protein(s) position(s)?"
    beta: str = "Modified beta peptide|Beta peptide"
    beta_modifications: str = "Beta modification(s)?"
    beta_site: str = "Beta peptide position"
    beta_proteins: str = "Beta protein mapping(s)"
    beta_places: str = "Beta protein(s) position(s)?"
    is_decoy: str = "IsDecoy?"
    decoy_class: str = "?"
    score: str = "Score"
    alpha_score: str = "?"
    beta_score: str = "?"
    rank: str = "?"


class FilteredReader(Reader):
    """Reads the CSMs that Scout reported."""

    columns = Row()
    implied = Settings(
        Software("Scout", "MS:1003407"), omits_fixed=False, decoy_prefixes=("Reverse_",)
    )
    # The number that the table gives to a peptide's first residue.
    first_site = 1
    passes: bool | None = True

    def prepare(self, opening: Opening) -> None:
        if not opening.present & {"alpha_modified", "alpha_modifications"}:
            raise XlvalidateError(
                f"{self.file} is a Scout table of spectra, but it lacks the column 'Modified alpha "
                "peptide'. Export it again with all of its columns."
            )
        self._both_notations = "alpha_modified" in opening.present
        self._peptide = remembered(self._read_peptide)
        self._linker = self.only_reagent().name

    def match(self, line: int, row: Row) -> Match:
        alpha = self._peptide(
            row.alpha, row.alpha_modifications, row.alpha_site, row.alpha_proteins, row.alpha_places
        )
        peptides: tuple[Peptide, ...]
        if row.beta in ABSENT:
            peptides = (alpha._replace(site=None, loop=self._loop(alpha, row)),)
            scores = scored(_SCORES, row.score)
        else:
            beta = self._peptide(
                row.beta, row.beta_modifications, row.beta_site, row.beta_proteins, row.beta_places
            )
            peptides = (alpha, beta)
            scores = scored(_SCORES, row.score, row.alpha_score, row.beta_score)
        peptides, decoys = _with_decoys(peptides, row)
        charge = cells.charge(row.charge)
        mz, mz_precision = cells.mass(row.mz, "the m/z")
        mass, rounded = None, 0.0
        if row.calculated_mz not in ABSENT:
            calculated, rounded = cells.mass(row.calculated_mz, "the calculated m/z")
            mass = (calculated - PROTON) * charge
        return Match(
            self.file,
            line,
            base_name(row.run),
            cells.whole(row.scan, "the scan number"),
            None,
            None,
            charge,
            mz,
            mass,
            rounded * charge,
            kind_of(peptides),
            peptides,
            linker=self._linker,
            scores=scores,
            passes=self.passes,
            decoys=decoys,
            rank=cells.optional_whole(row.rank, "the rank"),
            mz_precision=mz_precision,
        )

    def _loop(self, peptide: Peptide, row: Row) -> tuple[int, int]:
        """A looplink's sites. Some releases give the second only as a position in the protein."""
        site = peptide.site or 0
        if row.beta_site not in ABSENT and row.beta_site != "-1":
            other = cells.whole(row.beta_site, "the link site") + 1 - self.first_site
        else:
            places = (it.partition(";")[0].strip() for it in (row.alpha_places, row.beta_places))
            one, two = (cells.whole(place, "the looplink's position") for place in places)
            other = site + two - one
        return loop_in(peptide.sequence, site, other)

    def _read_peptide(self, text: str, listed: str, at: str, names: str, places: str) -> Peptide:
        sequence, written = bracketed(text)
        modifications = [self._named(by_name_or_mass(*entry), sequence) for entry in written]
        if not self._both_notations:
            modifications += listed_modifications(listed, sequence)
        site = site_in(sequence, cells.whole(at, "the link site") + 1 - self.first_site)
        located = proteins_at(split_list(names), split_list(places), shift_from(site, sequence))
        # The tag may follow `sp|`.
        tags = self.settings.decoy_prefixes or ()
        proteins, decoy = targets_first(located, lambda name: any(tag in name for tag in tags))
        return Peptide(sequence, in_order(modifications), site, None, proteins, decoy)

    def _named(self, written: Modification, sequence: str) -> Modification:
        """A written mass as the settings have it, since the table pads it with zeros."""
        if written.mass is None:
            return written
        fitting = [
            it
            for it in self.settings.modifications or ()
            if it.mass is not None and abs(it.mass - written.mass) < 1e-6
        ]
        position = written.position
        termini = {it.terminus for it in fitting}
        if termini == {"peptide N-term"} and position == 1:
            position = 0
        elif termini == {"peptide C-term"} and position == len(sequence):
            position += 1
        return Modification(position, None, written.mass, precision(repr(written.mass)))


def _with_decoys(peptides: tuple[Peptide, ...], row: Row) -> tuple[tuple[Peptide, ...], int | None]:
    """The peptides with the decoy states that the row gives them, and `Match.decoys`."""
    states: tuple[bool | None, ...]
    decoys = None
    if row.decoy_class:
        if row.decoy_class not in _CLASSES:
            raise unfit(row.decoy_class, "the class", "one of targets and decoys")
        states = _CLASSES[row.decoy_class]
    else:
        is_decoy = cells.truth(row.is_decoy, "IsDecoy")
        if is_decoy is None or is_decoy == any(peptide.decoy for peptide in peptides):
            return peptides, None
        if not is_decoy:
            raise RowError("it names a decoy protein, but IsDecoy is false")
        states, decoys = ((True,), None) if len(peptides) == 1 else ((None, None), 1)
    marked = (
        peptide if peptide.decoy is state else peptide._replace(decoy=state)
        for peptide, state in zip(peptides, states, strict=False)
    )
    return tuple(marked), decoys


class UnfilteredReader(FilteredReader):
    """Reads all of Scout's CSMs, whose sites count from 0."""

    columns = Row(
        run="FileName",
        scan="ScanNumber",
        mz="ExperimentalMZ",
        charge="Charge",
        alpha="AlphaPeptide",
        alpha_modified="AlphaPeptide",
        alpha_site="AlphaPos",
        alpha_proteins="AlphaMappings",
        beta="BetaPeptide",
        beta_site="BetaPos",
        beta_proteins="BetaMappings",
        decoy_class="Class",
        score="Score|ClassificationScore|XLScore",
        alpha_score="AlphaScore?",
        beta_score="BetaScore?",
        rank="Rank?",
    )
    first_site = 0
    passes = None

    def prepare(self, opening: Opening) -> None:
        super().prepare(opening)
        self.drop_thresholds()
