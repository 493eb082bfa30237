"""The sites of links against what the search declares that their reagent reacts with."""

from collections.abc import Hashable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from xlvalidate.core.text import brief
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.model.entities import Modification, Peptide
from xlvalidate.model.links import Link, Links
from xlvalidate.model.named_masses import name_of
from xlvalidate.model.peptide_uses import PeptideUses
from xlvalidate.model.protocols import Protocol
from xlvalidate.model.residues import on_wrong_residue, site_key
from xlvalidate.model.specificity import (
    ProteinEnds,
    ReagentSites,
    reagent_sites,
    site_name,
    usual_sites,
)

# What each location lacks, and how it is then wrong.
_SHIFTS = {1: "1 too low, as when they are counted from 0", -1: "1 too high"}
# One site that is wrong may lie beside a right one by chance.
_LEAST_SHIFTED, _LEAST_UNDECLARED = 2, 3
# The share of links that a step must make fit. A few may have a fault of their own.
_NEARLY_ALL = 0.95
_MOST_REMEMBERED = 10_000


class _Judged(NamedTuple):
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


class LinkSites(Check):
    """Finds link ends and pairs on sites that their reagent is not declared to react with."""

    name = "link-sites"
    faults = ("end", "pair", "shifted")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._links = context.use(Links)
        self._uses = context.use(PeptideUses)
        self._protein_ends = ProteinEnds(self._links.index)
        self._reagents: dict[object, ReagentSites | None] = {}

    def _judged(self) -> Iterator[_Judged]:
        return filter(None, map(self._with_reagents, self._links.sound.values()))

    def _with_reagents(self, link: Link) -> _Judged | None:
        """None for a link that cannot be judged."""
        if not (_is_placed(link.donor_peptide, link.donor) and _is_placed(*link[2:])):
            return None
        protocols = self._uses.protocols_of(link.donor_peptide)
        reagents = [self._reagent(protocol, link.donor) for protocol in protocols]
        return _Judged(link, [*filter(None, reagents)]) if reagents and all(reagents) else None

    def _reagent(self, protocol: Protocol | None, donor: Modification) -> ReagentSites | None:
        key = protocol, donor.names, donor.mass
        if protocol and key not in self._reagents:
            declared = reagent_sites(protocol, donor, self.vocabulary)
            self._reagents[key] = declared or usual_sites(donor, self.vocabulary)
        return self._reagents.get(key)

    @cached_property
    def _misfits(self) -> list[_Judged]:
        misfits, fitting = [], set[Hashable]()
        for link in self._links.sound.values():
            one, donor, other, acceptor = link
            here, there = site_key(one, donor.location), site_key(other, acceptor.location)
            if (case := (donor.form, here, there, one.protocols)) in fitting:
                continue
            if (judged := self._with_reagents(link)) and not self._fits(judged):
                misfits.append(judged)
            # At a terminus, the evidence matters too.
            elif type(here) is type(there) is str and len(fitting) < _MOST_REMEMBERED:
                fitting.add(case)
        return misfits

    @cached_property
    def _total(self) -> int:
        return sum(1 for _ in self._judged())

    def _fits(self, judged: _Judged, shift: int = 0) -> bool:
        """Either end may take either specificity."""
        (one, donor), (other, acceptor) = judged.ends
        here, there = (donor.location or 0) + shift, (acceptor.location or 0) + shift
        ends = self._protein_ends
        return any(
            first.allows(one, here, ends) and second.allows(other, there, ends)
            for reagent in judged.reagents
            for first, second in (reagent[:2], reagent[1::-1])
        )

    @cached_property
    def shift(self) -> int:
        """What every location lacks, if they are all off by one and that is to be reported."""
        misfits = self._misfits if self.wanted("shifted") else []
        strays = sum(len([*self._strays(judged)]) or 1 for judged in misfits)
        least = _LEAST_SHIFTED if all(it.is_declared for it in misfits) else _LEAST_UNDECLARED
        # Some links fit by chance, as in KK.
        if strays < least or self._are_few(len(misfits)):
            return 0
        enough = _NEARLY_ALL * self._total
        return next((step for step in _SHIFTS if self._fitting(step) >= enough), 0)

    def _are_few(self, misfits: int) -> bool:
        """Whether they are less than half of the links that are judged."""
        return next(islice(self._judged(), 2 * misfits, None), None) is not None

    def _fitting(self, shift: int) -> int:
        return sum(self._fits(judged, shift) for judged in self._judged())

    def _strays(self, judged: _Judged) -> Iterator[tuple[Peptide, Modification]]:
        """The ends that neither side of the reagent allows."""
        sides = [side for reagent in judged.reagents for side in reagent[:2]]
        for peptide, end in judged.ends:
            if not any(s.allows(peptide, end.location or 0, self._protein_ends) for s in sides):
                yield peptide, end

    def finish(self) -> None:
        misfits = self._misfits
        if self.shift:
            first = next(judged for judged in misfits if self._fits(judged, self.shift))
            self._report(
                "shifted",
                first,
                *next(self._strays(first), first.ends[0]),
                how=_SHIFTS[self.shift],
                count=f"{len(self._misfits):,}",
                total=f"{self._total:,}",
                mended=f"{self._fitting(self.shift):,}",
                change="Add 1 to" if self.shift > 0 else "Take 1 from",
            )
            misfits = [judged for judged in misfits if not self._fits(judged, self.shift)]
        for judged in filter(lambda judged: judged.is_declared, misfits):
            strays = [*self._strays(judged)]
            for peptide, end in strays:
                if not self._has_finding(judged, peptide, end):
                    self._report("end", judged, peptide, end)
            if not (strays or any(self._has_finding(judged, *end) for end in judged.ends)):
                peptide, end = judged.ends[1]
                other = (
                    f"{site_name(peptide, end.location or 0)} of {brief(peptide.sequence or '')}"
                )
                self._report("pair", judged, *judged.ends[0], other=other)

    def _has_finding(self, judged: _Judged, peptide: Peptide, end: Modification) -> bool:
        """By its own `residues`, or by the declaration that its id ref names."""
        if on_wrong_residue(peptide, end):
            return True
        if end.id_ref is None or not 0 < (location := end.location or 0) <= len(
            peptide.sequence or ""
        ):
            return False
        # That rule does not ask whether a peptide's terminus is its protein's.
        sides = [
            reagent.donor if end.role == "donor" else reagent.acceptor
            for reagent in judged.reagents
        ]
        return not any(side.allows(peptide, location) for side in sides)

    def _report(
        self, fault: str, judged: _Judged, peptide: Peptide, end: Modification, **more: str
    ) -> None:
        donor, acceptor, declaration = judged.reagents[0]
        site = site_name(peptide, end.location or 0)
        residue = site.rstrip("0123456789")
        named = declaration or judged.link.donor
        self.report(
            fault,
            peptide.spot_of(end),
            related=[(declaration.node.place, "the reagent")] if declaration else [],
            cause_key=(fault, named.names, residue),
            site=site,
            residue=residue,
            peptide=brief(peptide.sequence or ""),
            reagent=name_of(named, self.vocabulary) if named.names else "its reagent",
            basis="is declared for" if declaration else "reacts with",
            declared=lambda: str(donor) if donor == acceptor else f"{donor} with {acceptor}",
            **more,
        )


def _is_placed(peptide: Peptide, end: Modification) -> bool:
    """A location that is absent or outside its peptide has a finding of its own."""
    if end.location is None or not peptide.sequence:
        return False
    return 0 <= end.location <= len(peptide.sequence) + 1
