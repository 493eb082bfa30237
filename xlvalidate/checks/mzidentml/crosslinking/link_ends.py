"""The two ends of each link, against what the protocols declare."""

from functools import cache

from xlvalidate.core.records import Spot
from xlvalidate.core.text import brief
from xlvalidate.engine.check import Check
from xlvalidate.engine.run import Run
from xlvalidate.engine.term_sets import named
from xlvalidate.model.entities import Modification, Peptide
from xlvalidate.model.links import Link, Links, differ, is_misnamed
from xlvalidate.model.masses import neutral_mass
from xlvalidate.model.protocols import SearchModification

_EQUAL_DALTONS = 1e-4


class LinkEnds(Check):
    name = "link-ends"
    faults = ("wrong-end", "two-reagents", "other-reagent", "donor-choice")

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self._links = run.use(Links)
        self._searched: list[SearchModification] = []
        self._by_id: dict[str | None, list[SearchModification]] = {}
        self._misnamed: set[SearchModification] = set()

    def finish(self) -> None:
        for protocol in filter(None, self._links.index.protocols.values()):
            self._searched += protocol.modifications
        for searched in self._searched:
            if searched.id:
                self._by_id.setdefault(searched.id, []).append(searched)
        fits, one_reagent = cache(self._fits), cache(self._one_reagent)
        interchangeable, other_reagent = cache(self._interchangeable), cache(self._other_reagent)
        for link in self._links.sound.values():
            first, donor, second, acceptor = link
            if not (fits(donor.id_ref, "donor") and fits(acceptor.id_ref, "acceptor")):
                self._wrong_ends(link)
            elif not one_reagent(donor.id_ref, acceptor.id_ref):
                refs = {
                    "donor": brief(donor.id_ref or ""),
                    "acceptor": brief(acceptor.id_ref or ""),
                }
                spot, related = Spot(acceptor.place, second.id), [(donor.place, "the donor")]
                self.run.report("link-ends.two-reagents", spot, refs, related)
            elif other := other_reagent(donor.names, donor.id_ref, acceptor.id_ref):
                self.report(
                    "other-reagent",
                    Spot(donor.place, first.id),
                    related=[(other.node.place, "what it refers to")],
                    reagent=named(donor.names[0], self.vocabulary),
                    ref=brief(other.id or ""),
                    declared=named(other.names[0], self.vocabulary),
                )
            elif (reason := self._outranks(second, first)) and interchangeable(
                donor.names, _residue(first, donor), _residue(second, acceptor)
            ):
                self.report(
                    "donor-choice",
                    Spot(donor.place, first.id),
                    related=[(acceptor.place, "the acceptor")],
                    donor=brief(first.sequence or ""),
                    acceptor=brief(second.sequence or ""),
                    reason=reason,
                )

    def _fits(self, id_ref: str | None, role: str) -> bool:
        """An id that no protocol has is another rule's matter."""
        meant = self._by_id.get(id_ref, ())
        return not meant or any(searched.role == role for searched in meant)

    def _wrong_ends(self, link: Link) -> None:
        for peptide, end in (link[:2], link[2:]):
            if not self._fits(end.id_ref, end.role or ""):
                searched = self._by_id[end.id_ref][0]
                if searched in self._misnamed:
                    continue
                found = f"the {searched.role}" if searched.role else "no link end"
                if is_misnamed(searched, self.vocabulary):
                    # The fault is then the protocol's, however many peptides refer to it.
                    self._misnamed.add(searched)
                    found += f" by its accession, though its term is named {end.role}"
                self.report(
                    "wrong-end",
                    Spot(end.place, peptide.id),
                    related=[(searched.node.place, "what it refers to")],
                    role=end.role,
                    ref=brief(end.id_ref or ""),
                    found=found,
                )

    def _one_reagent(self, donor_ref: str | None, acceptor_ref: str | None) -> bool:
        pairs = [
            (d, a)
            for d in self._by_id.get(donor_ref, ())
            for a in self._by_id.get(acceptor_ref, ())
        ]
        # Where the names agree and the values do not, the fault is the protocol's.
        return not pairs or any(
            donor.link == acceptor.link
            or not (donor.link and acceptor.link)
            or not set(donor.names).isdisjoint(acceptor.names)
            or not (
                differ(donor.names, acceptor.names, self.vocabulary)
                or self._both_whole(donor, acceptor)
            )
            for donor, acceptor in pairs
        )

    def _other_reagent(
        self, names: tuple[str, ...], *refs: str | None
    ) -> SearchModification | None:
        """What an end refers to, where that is surely not the reagent which the donor names."""
        for meant in filter(None, map(self._by_id.get, refs)):
            if all(differ(names, searched.names, self.vocabulary) for searched in meant):
                return meant[0]
        return None

    def _both_whole(self, donor: SearchModification, acceptor: SearchModification) -> bool:
        ends = {(searched.link, searched.role) for searched in self._searched}
        return {(donor.link, "acceptor"), (acceptor.link, "donor")} <= ends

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
        ends = [m for m in self._searched if m.role and not differ(m.names, names, self.vocabulary)]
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
