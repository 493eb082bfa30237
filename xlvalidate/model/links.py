"""The links between peptides, for the checks that `context.use` it."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

from xlvalidate.core.accessions import ACCEPTOR, DONOR
from xlvalidate.core.records import Node
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import Listener, on
from xlvalidate.model.entities import Modification, Peptide
from xlvalidate.model.index import Index
from xlvalidate.model.protocols import SearchModification
from xlvalidate.vocabulary import Vocabulary

_SAME_REAGENT_DALTONS = 0.01


class Link(NamedTuple):
    """A donor and its acceptor, each with its peptide."""

    donor_peptide: Peptide
    donor: Modification
    acceptor_peptide: Peptide
    acceptor: Modification


class SoundLinks:
    """The links with just one donor and one acceptor. The rest have their own finding."""

    def __init__(self, fields: list[Any]) -> None:
        # The fields of one `Link` after another.
        self._fields = fields

    def values(self) -> Iterator[Link]:
        fields = iter(self._fields)
        return map(Link, fields, fields, fields, fields)

    def get(self, value: str | None) -> Link | None:
        return self._by_value.get(value)

    @cached_property
    def _by_value(self) -> dict[str | None, Link]:
        return {link.donor_peptide.link_of(link.donor): link for link in self.values()}


class Links(Listener):
    """Pairs the donors and acceptors of a file by their values, into sound and broken links."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.index = context.use(Index)
        self.sound = SoundLinks([])
        # The peptides that hold an end of any other link.
        self.broken: set[Peptide] = set()
        self.has_ends = False

    @on("SequenceCollection")
    def _join(self, node: Node) -> None:
        # Where each link starts in `fields`, in which a place for each role awaits its end.
        starts: dict[str | None, int] = {}
        fields: list[Any] = []
        unsound: set[str | None] = set()
        for peptide in self.index.all_peptides:
            for end, value in zip(peptide.form.ends, peptide.links):  # noqa: B905
                if (at := starts.setdefault(value, len(fields))) == len(fields):
                    fields += None, None, None, None
                at += 0 if end.role == "donor" else 2
                if fields[at] or not value:
                    unsound.add(value)
                fields[at], fields[at + 1] = peptide, end
        unsound.update(value for value, at in starts.items() if not (fields[at] and fields[at + 2]))
        self.has_ends = bool(starts)
        self.broken.clear()
        if unsound:
            peptides = self.index.all_peptides
            self.broken.update(p for p in peptides if not unsound.isdisjoint(p.links))
            sound = (at for value, at in starts.items() if value not in unsound)
            fields = [field for at in sound for field in fields[at : at + 4]]
        self.sound = SoundLinks(fields)

    def is_sound(self, peptide: Peptide) -> bool:
        return peptide not in self.broken


def is_misnamed(end: SearchModification, vocabulary: Vocabulary) -> bool:
    """Whether a link end has the accession of one role and the name of the other."""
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
