"""Which links lie on the sites of their reagent, and whether one step would put all there."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import Listener
from xlvalidate.model.entities import Modification, Peptide
from xlvalidate.model.links import Link, Links, SoundLinks
from xlvalidate.model.peptide_uses import PeptideUses
from xlvalidate.model.protocols import Protocol
from xlvalidate.model.residues import site_key
from xlvalidate.model.specificity import ProteinEnds, ReagentSites, reagent_sites, usual_sites

# One site that is wrong may lie beside a right one by chance.
_LEAST_SHIFTED, _LEAST_UNDECLARED = 2, 3
# So many distinct links do not miss by one step by chance.
_LEAST_FOR_PROOF = 20
# The share of links that a step must make fit. A few may have a fault of their own.
_NEARLY_ALL = 0.95
_MOST_REMEMBERED = 10_000


class JudgedLink(NamedTuple):
    """A link with the sites that its reagent may take."""

    link: Link
    # As each search that found the link declares it.
    reagents: Sequence[ReagentSites]

    @property
    def is_declared(self) -> bool:
        """A search may allow more than the vocabulary does, which can then show only a shift."""
        return all(reagent.first for reagent in self.reagents)

    @property
    def ends(self) -> tuple[tuple[Peptide, Modification], ...]:
        link = self.link
        return (link.donor_peptide, link.donor), (link.acceptor_peptide, link.acceptor)


class JudgedLinks:
    """A list of judged links that holds no object for each, as it may hold all of a file."""

    def __init__(self) -> None:
        self._links: list[Any] = []
        self._reagents: list[Sequence[ReagentSites]] = []

    def append(self, judged: JudgedLink) -> None:
        self._links += judged.link
        self._reagents.append(judged.reagents)

    def __len__(self) -> int:
        return len(self._reagents)

    def __iter__(self) -> Iterator[JudgedLink]:
        return map(JudgedLink, SoundLinks(self._links).values(), self._reagents)


class LinkSiteFits(Listener):
    """Compares the sites of a file's links with their reagents'. Ask at the end of the file."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._links = context.use(Links)
        self._uses = context.use(PeptideUses)
        self._protein_ends = ProteinEnds(self._links.index)
        self._reagents: dict[object, ReagentSites | None] = {}
        # By the searches of a donor's peptide, and its form.
        self._searched: dict[object, Sequence[ReagentSites]] = {}

    @cached_property
    def misfits(self) -> JudgedLinks:
        misfits, fitting = JudgedLinks(), set[Hashable]()
        for link in self._links.sound.values():
            one, donor, other, acceptor = link
            here, there = site_key(one, donor.location), site_key(other, acceptor.location)
            if (case := (donor.form, here, there, one.protocols)) in fitting:
                continue
            if (judged := self._with_reagents(link)) and not self.fits(judged):
                misfits.append(judged)
            # At a terminus, the evidence matters too.
            elif type(here) is type(there) is str and len(fitting) < _MOST_REMEMBERED:
                fitting.add(case)
        return misfits

    @property
    def total(self) -> int:
        """The number of links that can be judged."""
        return self._outcomes.total()

    @cached_property
    def step(self) -> int:
        """What every location lacks if they are all off by one, or else 0."""
        misfits = self.misfits
        least = _LEAST_SHIFTED if all(it.is_declared for it in misfits) else _LEAST_UNDECLARED
        strays = sum(len([*self.strays(judged)]) or 1 for judged in islice(misfits, least))
        # Some links fit by chance, as in KK.
        if strays < least or self._are_few(len(misfits)):
            return 0
        step = max((1, -1), key=self.count_fitting)
        return step if self.count_fitting(step) >= _NEARLY_ALL * self.total else 0

    @cached_property
    def is_step_proven(self) -> bool:
        """Whether many distinct links, and most of the file's, miss their reagent's sites."""
        if not self.step:
            return False
        missing = _count_distinct(judged.link for judged in self.misfits)
        in_all = _count_distinct(self._links.sound.values())
        return missing >= _LEAST_FOR_PROOF and 2 * missing > in_all

    def fits(self, judged: JudgedLink, step: int = 0) -> bool:
        """Whether a link fits after a step. Either end may take either specificity."""
        one, donor, other, acceptor = judged.link
        here, there = (donor.location or 0) + step, (acceptor.location or 0) + step
        ends = self._protein_ends
        for first, second, _ in judged.reagents:
            if first.allows(one, here, ends) and second.allows(other, there, ends):
                return True
            is_mixed = first != second
            if is_mixed and second.allows(one, here, ends) and first.allows(other, there, ends):
                return True
        return False

    def count_fitting(self, step: int) -> int:
        """How many links fit after a step of 1 or -1."""
        return sum(
            count for (up, down), count in self._outcomes.items() if (up if step > 0 else down)
        )

    def strays(self, judged: JudgedLink) -> Iterator[tuple[Peptide, Modification]]:
        """The ends of a link that neither side of the reagent allows."""
        sides = [side for reagent in judged.reagents for side in reagent[:2]]
        for peptide, end in judged.ends:
            if not any(s.allows(peptide, end.location or 0, self._protein_ends) for s in sides):
                yield peptide, end

    @cached_property
    def _outcomes(self) -> Counter[tuple[bool, bool]]:
        """The number of links, by whether they fit after a step up and after a step down."""
        return Counter((self.fits(judged, 1), self.fits(judged, -1)) for judged in self._judged())

    def _judged(self) -> Iterator[JudgedLink]:
        return filter(None, map(self._with_reagents, self._links.sound.values()))

    def _with_reagents(self, link: Link) -> JudgedLink | None:
        """None for a link that cannot be judged."""
        one, donor, other, acceptor = link
        if not (_is_placed(one, donor) and _is_placed(other, acceptor)):
            return None
        protocols = self._uses.protocols_of(one)
        if (reagents := self._searched.get((protocols, donor.form))) is None:
            each = [self._reagent(protocol, donor) for protocol in protocols]
            reagents = [*filter(None, each)] if all(each) else []
            self._searched[protocols, donor.form] = reagents
        return JudgedLink(link, reagents) if reagents else None

    def _reagent(self, protocol: Protocol | None, donor: Modification) -> ReagentSites | None:
        key = protocol, donor.names, donor.mass
        if protocol and key not in self._reagents:
            declared = reagent_sites(protocol, donor, self.vocabulary)
            self._reagents[key] = declared or usual_sites(donor, self.vocabulary)
        return self._reagents.get(key)

    def _are_few(self, misfits: int) -> bool:
        """Whether they are less than half of the links that are judged."""
        return next(islice(self._judged(), 2 * misfits, None), None) is not None


def _count_distinct(links: Iterable[Link]) -> int:
    """Links of the same sequences and sites count once, however often they are written."""
    distinct = set()
    for one, donor, other, acceptor in links:
        ends = (one.sequence, donor.location), (other.sequence, acceptor.location)
        distinct.add(frozenset(ends))
    return len(distinct)


def _is_placed(peptide: Peptide, end: Modification) -> bool:
    """A location that is absent or outside its peptide has a finding of its own."""
    if end.location is None or not peptide.sequence:
        return False
    return 0 <= end.location <= len(peptide.sequence) + 1
