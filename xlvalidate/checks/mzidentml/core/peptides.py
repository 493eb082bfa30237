"""Peptides: each is written once, and its modifications lie within it."""

from array import array
from collections import Counter
from collections.abc import Hashable
from functools import partial
from itertools import compress
from operator import attrgetter

from xlvalidate.core.accessions import ACCEPTOR, DONOR, MODIFICATION_ID_REF, MODIFICATION_INDEX
from xlvalidate.core.records import Node, Param, Spot
from xlvalidate.core.sharing import repeated
from xlvalidate.core.text import brief
from xlvalidate.core.values import number
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import on
from xlvalidate.model.entities import Modification, Peptide
from xlvalidate.model.index import Index


class Peptides(Check):
    """Finds repeated Peptides, and modifications located outside their peptide."""

    name = "peptides"
    faults = ("repeated", "location")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._index = context.use(Index)
        self._done = 0

    @on("SequenceCollection")
    def _sequences(self, node: Node) -> None:
        peptides = self._index.all_peptides[self._done :]
        self._done += len(peptides)
        self._locations(peptides)
        # What differs in its sequence or its link values needs no closer look. A hash of them is
        # the least that can be kept of each.
        links = (p.links if len(p.links) < 2 else _links(p) for p in peptides)
        marks = array(
            "q", map(hash, zip(map(attrgetter("sequence"), peptides), links, strict=True))
        )
        twice = repeated(marks)
        alike: dict[tuple[str, ...], list[Peptide]] = {}
        for peptide in compress(peptides, map(twice.__contains__, marks)):
            if peptide.sequence and self._index.peptides.get(peptide.id or ""):
                alike.setdefault((peptide.sequence, *_links(peptide)), []).append(peptide)
        for key, group in alike.items():
            if len(group) > 1:
                self._repeats(key[0], group)

    def _locations(self, peptides: list[Peptide]) -> None:
        for peptide in peptides:
            # The entry of a spectral archive has no sequence.
            if not peptide.sequence:
                continue
            last = len(peptide.sequence) + 1
            for change in peptide.form.modifications + peptide.form.substitutions:
                if change.location is not None and not 0 <= change.location <= last:
                    self._outside(peptide, peptide.place_of(change), change.location, last)

    def _outside(self, peptide: Peptide, place: int, location: int, last: int) -> None:
        self.report(
            "location",
            Spot(place, peptide.id),
            cause_key=location < 0,
            location=location,
            sequence=brief(peptide.sequence or ""),
            last=last,
            advice="Leave the attribute out where the site is unknown."
            if location < 0
            else "Count within the peptide.",
        )

    def _repeats(self, sequence: str, group: list[Peptide]) -> None:
        seen: dict[Hashable, Peptide] = {}
        for peptide in group:
            # A link end with no value has a finding of its own, and the value may be what differs.
            if not all(peptide.links):
                continue
            if (first := seen.setdefault(_identity(peptide), peptide)) is not peptide:
                related = [(first.place, "the first one")]
                shown = partial(brief, sequence)
                self.report(
                    "repeated", peptide.spot, related=related, first=first.id, sequence=shown
                )


def _links(peptide: Peptide) -> tuple[str, ...]:
    return tuple(sorted([link or "" for link in peptide.open_links]))


def _identity(peptide: Peptide) -> Hashable:
    changes = Counter([_modification(peptide, m) for m in peptide.modifications])
    substitutions = frozenset((s.location, s.replacement) for s in peptide.substitutions)
    return frozenset(changes.items()), substitutions


def _modification(peptide: Peptide, modification: Modification) -> Hashable:
    """Any term can tell two apart, such as a link's value or a neutral loss. An index cannot."""
    terms = frozenset(
        (param.accession, None if param.accession in modification.names else _value(param, value))
        for param, value in zip(modification.params, peptide.values_of(modification), strict=True)
        if param.accession != MODIFICATION_INDEX
    )
    mass = modification.average_mass if modification.mass is None else modification.mass
    site = modification.residues if modification.location is None else modification.location
    # Beside a term, the mass only tells its derivatives apart, however many digits are written.
    return site, mass and round(mass, 1 if modification.names else 3), terms


def _value(param: Param, text: str | None) -> float | str | None:
    """Identifiers are text. Any other value that is a number is compared as one."""
    if param.accession in (DONOR, ACCEPTOR, MODIFICATION_ID_REF) or (value := number(text)) is None:
        return text or None
    return value
