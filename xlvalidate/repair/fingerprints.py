"""What each match says, in a few numbers, to prove that a repair has not changed it."""

from array import array
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from xlvalidate.core.accessions import PROTEIN_GROUP_PASSES
from xlvalidate.core.records import Node
from xlvalidate.core.values import BOOLEANS, integer, number
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import Listener, on
from xlvalidate.model.entities import Peptide
from xlvalidate.model.index import Index

SPECTRUM, PEAK_LIST, SCORES, SCORE_TERMS = "spectrum", "peak list", "scores", "names of scores"
LINK_SITES, MODIFICATIONS, PROTEINS = "link sites", "modifications", "proteins"
POSITIONS, VERDICT, GROUP_VERDICT = "positions", "verdict", "group's verdict"
FACETS = (
    *(SPECTRUM, PEAK_LIST, "rank", "charge", "measured m/z", "calculated m/z", VERDICT),
    *(SCORES, SCORE_TERMS, PROTEINS, POSITIONS, "sequence", LINK_SITES, MODIFICATIONS),
)
_HYPOTHESIS_FACETS = (PROTEINS, VERDICT, SCORES, "peptides", "group", GROUP_VERDICT)
# Stands for every place in `allow`.
ANYWHERE = 0
# A value that the file did not give readably. A repair of its markup may bring it to light.
_UNREADABLE = hash(None)
_NO_PEPTIDE = (_UNREADABLE, _UNREADABLE, _UNREADABLE)


class Prints(NamedTuple):
    """For each item: a hash of each facet, and the places of itself, its result and its peptide."""

    hashes: "array[int]"
    places: "array[int]"
    # For each protein hypothesis, a hash of each of its facets.
    hypotheses: "array[int]"
    # For each facet, the places at which a planned repair changes it.
    allowed: dict[str, set[int]]

    def difference(self, later: "Prints") -> str | None:
        """The first difference from the `later` prints that no repair explains."""
        return self._first(FACETS, "item", self.hashes, later.hashes, self.places) or self._first(
            _HYPOTHESIS_FACETS, "protein", self.hypotheses, later.hypotheses, ()
        )

    def _first(
        self,
        facets: Sequence[str],
        thing: str,
        before: "array[int]",
        after: "array[int]",
        places: Sequence[int],
    ) -> str | None:
        if before == after:
            return None
        size = len(facets)
        if len(before) != len(after):
            counts = f"from {len(before) // size:,} to {len(after) // size:,}"
            return f"the number of matched {thing}s {counts}"
        for at, (old, new) in enumerate(zip(before, after, strict=True)):
            if old not in (new, _UNREADABLE):
                row, facet = divmod(at, size)
                own = ANYWHERE, *places[3 * row : 3 * row + 3]
                if self.allowed.get(facets[facet], set()).isdisjoint(own):
                    return f"the {facets[facet]} of {thing} number {row + 1:,}"
        return None


class Fingerprints(Listener):
    """Takes the `Prints` of a file's matches as it is read, and notes the allowed changes."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._index = context.use(Index)
        self.prints = Prints(array("q"), array("q"), array("q"), {})
        self._groups = 0

    def allow(self, facet: str, place: int) -> None:
        """Let a repair change a facet of the items at or under an item, result or Peptide."""
        self.prints.allowed.setdefault(facet, set()).add(place)

    @on("SpectrumIdentificationResult")
    def _result(self, node: Node) -> None:
        index, hashes, places = self._index, self.prints.hashes, self.prints.places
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
                *self._proteins(item),
            )
            hashes.extend((*spectrum, *map(hash, facets), *_peptide(peptide)))
            places.extend((item.place, node.place, peptide.place if peptide else item.place))

    def _proteins(self, item: Node) -> tuple[Hashable, Hashable]:
        """Which they are, and where the peptide starts in them."""
        found, starts, placed = set(), set(), True
        for child in item.children:
            if child.shape.tag == "PeptideEvidenceRef":
                evidence = self._index.evidence.get(child.attrs.get("peptideEvidence_ref") or "")
                if not (evidence and evidence.protein) or evidence.decoy is None:
                    return None, None
                found.add((evidence.protein.accession, evidence.decoy))
                starts.add((evidence.protein.accession, evidence.start))
                placed = placed and (evidence.start or 0) > 0
        return frozenset(found), frozenset(starts) if placed else None

    @on("ProteinAmbiguityGroup")
    def _group(self, node: Node) -> None:
        self._groups += 1
        for hypothesis in node.all("ProteinDetectionHypothesis"):
            protein = self._index.proteins.get(hypothesis.attrs.get("dBSequence_ref") or "")
            facets = (
                protein and protein.accession,
                BOOLEANS.get(hypothesis.attrs.get("passThreshold")),
                tuple(filter(None, hypothesis.values)),
                self._sequences(hypothesis),
                self._groups,
                node.value(PROTEIN_GROUP_PASSES),
            )
            self.prints.hypotheses.extend(map(hash, facets))

    def _sequences(self, hypothesis: Node) -> Hashable:
        refs = (ref.attrs.get("peptideEvidence_ref") for ref in hypothesis.all("PeptideHypothesis"))
        found = {
            e and e.peptide and e.peptide.sequence for e in map(self._index.evidence.get, refs)
        }
        return None if None in found else frozenset(found)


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
