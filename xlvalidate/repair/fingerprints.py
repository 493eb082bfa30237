"""What each match says, in a few numbers, to prove that a repair has not changed it."""

from array import array
from collections.abc import Hashable
from typing import NamedTuple

from xlvalidate.core.records import Node
from xlvalidate.core.values import BOOLEANS, integer, number
from xlvalidate.engine.check import Check, on
from xlvalidate.engine.run import Run
from xlvalidate.model.entities import Peptide
from xlvalidate.model.index import Index

SPECTRUM, PEAK_LIST, SCORES, SCORE_TERMS = "spectrum", "peak list", "scores", "names of scores"
LINK_SITES, MODIFICATIONS, PROTEINS = "link sites", "modifications", "proteins"
FACETS = (
    *(SPECTRUM, PEAK_LIST, "rank", "charge", "measured m/z", "calculated m/z", "verdict"),
    *(SCORES, SCORE_TERMS, PROTEINS, "sequence", LINK_SITES, MODIFICATIONS),
)
# Stands for every place in `allow`.
ANYWHERE = 0
# A value that the file did not give readably. A repair of its markup may bring it to light.
_UNREADABLE = hash(None)
_NO_PEPTIDE = (_UNREADABLE, _UNREADABLE, _UNREADABLE)


class Prints(NamedTuple):
    """For each item: a hash of each facet, and the places of itself, its result and its peptide."""

    hashes: "array[int]"
    places: "array[int]"
    # For each facet, the places at which a planned repair changes it.
    allowed: dict[str, set[int]]

    def difference(self, later: "Prints") -> str | None:
        """The first difference that no repair explains."""
        if self.hashes == later.hashes:
            return None
        size = len(FACETS)
        if len(self.hashes) != len(later.hashes):
            counts = (len(prints.hashes) // size for prints in (self, later))
            return "the number of matched items from {:,} to {:,}".format(*counts)
        for at, (old, new) in enumerate(zip(self.hashes, later.hashes, strict=True)):
            if old not in (new, _UNREADABLE):
                item, facet = divmod(at, size)
                places = ANYWHERE, *self.places[3 * item : 3 * item + 3]
                if self.allowed.get(FACETS[facet], set()).isdisjoint(places):
                    return f"the {FACETS[facet]} of item number {item + 1:,}"
        return None


class Fingerprints(Check):
    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self._index = run.use(Index)
        self.prints = Prints(array("q"), array("q"), {})

    def allow(self, facet: str, place: int) -> None:
        """A repair changes this facet, of the items at or under an item, result or Peptide."""
        self.prints.allowed.setdefault(facet, set()).add(place)

    @on("SpectrumIdentificationResult")
    def _result(self, node: Node) -> None:
        index, (hashes, places, _) = self._index, self.prints
        data = index.spectra_data.get(node.attrs.get("spectraData_ref") or "")
        spectrum = hash(node.attrs.get("spectrumID")), hash(data and data.attrs.get("location"))
        for item in node.children:
            get = item.attrs.get
            peptide = index.peptides.get(get("peptide_ref") or "")
            scores = [pair for pair in zip(item.shape.params, item.values) if pair[1]]  # noqa: B905
            facets = (
                _exact(integer(get("rank"))),
                _exact(integer(get("chargeState"))),
                _exact(number(get("experimentalMassToCharge"))),
                _exact(number(get("calculatedMassToCharge"))),
                BOOLEANS.get(get("passThreshold")),
                tuple([value for _, value in scores]),
                tuple([param.accession or param.name for param, _ in scores]),
                self._proteins(item),
            )
            hashes.extend((*spectrum, *map(hash, facets), *_peptide(peptide)))
            places.extend((item.place, node.place, peptide.place if peptide else item.place))

    def _proteins(self, item: Node) -> Hashable:
        found = set()
        for child in item.children:
            if child.shape.tag == "PeptideEvidenceRef":
                evidence = self._index.evidence.get(child.attrs.get("peptideEvidence_ref") or "")
                if not (evidence and evidence.protein) or evidence.decoy is None:
                    return None
                found.add((evidence.protein.accession, evidence.decoy))
        return frozenset(found)


def _exact(value: float | None) -> Hashable:
    """Python gives -1 and -2 one hash."""
    return value if value != -1 else "-1"


def _peptide(peptide: Peptide | None) -> tuple[int, int, int]:
    if peptide is None:
        return _NO_PEPTIDE
    sequence: Hashable = peptide.sequence
    if peptide.substitutions:
        sequence = sequence, frozenset([(s.location, s.replacement) for s in peptide.substitutions])
    changes = peptide.modifications
    sites = sum([hash((m.location, m.role)) for m in changes if m.role])
    masses = sum([hash((m.location, m.mass)) for m in changes])
    return hash(sequence), hash(sites), hash(masses)
