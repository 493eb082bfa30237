"""The links between peptides, for the checks that `run.use` it."""

from typing import NamedTuple

from xlvalidate.core.records import Node
from xlvalidate.engine.check import Check, on
from xlvalidate.engine.run import Run
from xlvalidate.model.entities import ACCEPTOR, DONOR, Modification, Peptide
from xlvalidate.model.index import Index
from xlvalidate.model.protocols import SearchModification
from xlvalidate.vocabulary import Vocabulary

_SAME_REAGENT_DALTONS = 0.01


class Link(NamedTuple):
    donor_peptide: Peptide
    donor: Modification
    acceptor_peptide: Peptide
    acceptor: Modification


class Links(Check):
    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self.index = run.use(Index)
        # By value, those with just one donor and one acceptor. The rest have their own finding.
        self.sound: dict[str | None, Link] = {}
        # The peptides that hold an end of any other link.
        self.broken: set[Peptide] = set()
        self.has_ends = False

    @on("SequenceCollection")
    def _join(self, node: Node) -> None:
        ends: dict[str | None, list[tuple[Peptide, Modification]]] = {}
        for peptide in self.index.all_peptides:
            for end in peptide.modifications:
                if end.role:
                    ends.setdefault(end.link, []).append((peptide, end))
        self.has_ends = bool(ends)
        for value, pair in ends.items():
            if value and len(pair) == 2 and pair[0][1].role != pair[1][1].role:
                donor, acceptor = pair if pair[0][1].role == "donor" else pair[::-1]
                self.sound[value] = Link(*donor, *acceptor)
        self.broken.clear()
        for value in ends.keys() - self.sound.keys():
            self.broken.update(peptide for peptide, _ in ends[value])

    def is_sound(self, peptide: Peptide) -> bool:
        return peptide not in self.broken


def is_misnamed(end: SearchModification, vocabulary: Vocabulary) -> bool:
    """Whether it has the accession of one end under the name of the other, a common slip."""
    own, other = (DONOR, ACCEPTOR) if end.role == "donor" else (ACCEPTOR, DONOR)
    index = end.node.shape.index(own)
    name = "" if index is None else end.node.shape.params[index].name or ""
    return any(term.accession == other for term in vocabulary.named(name))


def differ(one: tuple[str, ...], other: tuple[str, ...], vocabulary: Vocabulary) -> bool:
    """Whether two sets of accessions surely name different reagents.

    Each vocabulary has several names for some reagents, so it is the masses that tell.
    """
    if not set(one).isdisjoint(other):
        return False
    ours, theirs = (
        [term.mono_mass for term in map(vocabulary.get, names) if term and term.is_crosslinker]
        for names in (one, other)
    )
    return bool(ours and theirs) and all(
        a is not None and b is not None and abs(a - b) > _SAME_REAGENT_DALTONS
        for a in ours
        for b in theirs
    )
