"""The two ends of each link, against what the protocols declare."""

from functools import cache

from xlvalidate.core.text import brief
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.model.entities import Modification, Peptide
from xlvalidate.model.links import Links, differ
from xlvalidate.model.masses import neutral_mass
from xlvalidate.model.protocols import SearchModification
from xlvalidate.model.searched_ends import SearchedEnds

_EQUAL_DALTONS = 1e-4


class LinkEnds(Check):
    """Finds links whose ends refer to different reagents, or whose donor is the wrong end."""

    name = "link-ends"
    faults = ("other-reagent", "donor-choice")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._links = context.use(Links)
        self._ends = context.use(SearchedEnds)

    def finish(self) -> None:
        well_referred = cache(self._well_referred)
        interchangeable, other_reagent = cache(self._interchangeable), cache(self._other_reagent)
        for first, donor, second, acceptor in self._links.sound.values():
            if not well_referred(donor.id_ref, acceptor.id_ref):
                continue
            if other := other_reagent(donor.names, donor.id_ref, acceptor.id_ref):
                self.report(
                    "other-reagent",
                    first.spot_of(donor),
                    related=[(other.node.place, "what it refers to")],
                    reagent=self.vocabulary.label(donor.names[0]),
                    ref=brief(other.id or ""),
                    declared=self.vocabulary.label(other.names[0]),
                )
            elif (reason := self._outranks(second, first)) and interchangeable(
                donor.names, _residue(first, donor), _residue(second, acceptor)
            ):
                self.report(
                    "donor-choice",
                    first.spot_of(donor),
                    related=[(second.place_of(acceptor), "the acceptor")],
                    donor=brief(first.sequence or ""),
                    acceptor=brief(second.sequence or ""),
                    reason=reason,
                )

    def _well_referred(self, donor: str | None, acceptor: str | None) -> bool:
        """A link whose id refs lead to the wrong ends, or to two reagents, has that finding."""
        ours, theirs = self._ends.reagent(donor), self._ends.reagent(acceptor)
        fit = self._ends.fits(donor, "donor") and self._ends.fits(acceptor, "acceptor")
        return fit and not (ours and theirs and ours.isdisjoint(theirs))

    def _other_reagent(
        self, names: tuple[str, ...], *refs: str | None
    ) -> SearchModification | None:
        """What an end refers to, where that is surely not the reagent which the donor names."""
        for meant in filter(None, map(self._ends.by_id.get, refs)):
            if all(differ(names, searched.names, self.vocabulary) for searched in meant):
                return meant[0]
        return None

    def _outranks(self, acceptor: Peptide, donor: Peptide) -> str | None:
        """Why the acceptor's peptide should have been the donor."""
        ours, theirs = acceptor.sequence, donor.sequence
        if not ours or not theirs or len(ours) != len(theirs):
            return "is longer" if ours and theirs and len(ours) > len(theirs) else None
        residues = self.vocabulary.residue_masses
        masses = [neutral_mass(peptide, residues) for peptide in (acceptor, donor)]
        if masses[0] is None or masses[1] is None:
            return None
        # The specification does not say whether modifications count, so both readings must agree.
        modified = masses[0] - _linker(acceptor) - masses[1] + _linker(donor)
        bare = sum(residues.get(r, 0) for r in ours) - sum(residues.get(r, 0) for r in theirs)
        if min(modified, bare) > _EQUAL_DALTONS:
            return "is as long, and heavier"
        if max(abs(modified), abs(bare)) < _EQUAL_DALTONS and ours < theirs:
            return "is as long and as heavy, and comes first in the alphabet"
        return None

    def _interchangeable(self, names: tuple[str, ...], donor: str, acceptor: str) -> bool:
        """Whether the reagent could as well have reacted the other way round."""
        ends = [
            m for m in self._ends.searched if m.role and not differ(m.names, names, self.vocabulary)
        ]
        if not (donor and acceptor) or {end.role for end in ends} != {"donor", "acceptor"}:
            return bool(donor) and donor == acceptor
        return all(
            any(
                end.role == role
                and not end.specificity
                and not end.residues.isdisjoint((residue, "."))
                for end in ends
            )
            for role, residue in (("donor", acceptor), ("acceptor", donor))
        )


def _residue(peptide: Peptide, end: Modification) -> str:
    """Empty for a terminus."""
    location = max(end.location or 0, 0)
    return (peptide.sequence or "")[location - 1 : location] if location else ""


def _linker(peptide: Peptide) -> float:
    return sum(end.mass or 0 for end in peptide.open_ends)
