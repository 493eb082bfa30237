"""A link end against the other modifications of its residue."""

import re
from functools import cache, cached_property

from xlvalidate.chemistry.constants import OXYGEN
from xlvalidate.core.accessions import STUB
from xlvalidate.core.text import brief
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.model.entities import Modification, ModificationPattern, Peptide
from xlvalidate.model.link_sites import LinkSiteFits
from xlvalidate.model.links import Link, Links
from xlvalidate.model.named_masses import name_of
from xlvalidate.model.reagents import SAME_REAGENT_DALTONS
from xlvalidate.model.unimod_entries import is_substitution
from xlvalidate.vocabulary import Term

# A group has a carbon at least. Less is a label, a deamidation, or a loss that leads to a link.
_LIGHTEST_GROUP = 11.5
# Labels of the whole residue, adducts, and what sits on a ring and leaves its hydroxyl free.
_NO_BLOCK = re.compile(
    r"Label:[^+]*$|Cation:|(Nitro|Amino|(di|tri)?(Iodo|Bromo|Chloro|Fluoro))$|[^+]*label+ed", re.I
)
# An end that is declared for more residues than this takes any.
_MOST_RESIDUES = 10


class BlockedLinks(Check):
    """Finds link ends on a side chain or N-terminus that another modification has used up."""

    name = "blocked-links"
    faults = ("blocked",)

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._links = context.use(Links)
        self._index = self._links.index
        self._fits = context.use(LinkSiteFits)

    def finish(self) -> None:
        # Sites that are off by one, or that the reagent cannot take, have their finding.
        if not self._links.has_ends or self._fits.step:
            return
        clashes_in, needs_side_chain = cache(self._clashes), cache(self._needs_side_chain)
        for peptide in self._index.peptides_with(self._is_group):
            for end, other in clashes_in(peptide.form) if peptide.form.ends else ():
                link = self._links.sound.get(peptide.link_of(end))
                if not (link and needs_side_chain(link.donor) and self._blocks(other, peptide)):
                    continue
                if self._is_own_part(other, link.donor):
                    continue
                if link not in self._misplaced:
                    self._report(peptide, end, other)

    @cached_property
    def _misplaced(self) -> set[Link]:
        return {judged.link for judged in self._fits.misfits if judged.is_declared}

    def _clashes(self, form: ModificationPattern) -> list[tuple[Modification, Modification]]:
        return [
            (end, other)
            for end in form.ends
            for other in form.modifications
            if other.location == end.location and self._is_group(other)
        ]

    def _terms(self, modification: Modification) -> list[Term]:
        return [*filter(None, map(self.vocabulary.get, modification.names))]

    def _is_group(self, modification: Modification) -> bool:
        """Whether it adds a known group. An unnamed one may be a part of the link's chemistry."""
        if modification.role or modification.has(STUB):
            return False
        terms = self._terms(modification)
        mass = modification.mass or max((term.mono_mass or 0 for term in terms), default=0)
        if not terms or mass < _LIGHTEST_GROUP:
            return False
        return not any(
            is_substitution(term) or _NO_BLOCK.match(term.name) or _is_link_part(term, mass)
            for term in terms
        )

    def _blocks(self, other: Modification, peptide: Peptide) -> bool:
        sequence, location = peptide.sequence or "", other.location or 0
        if location == 0:
            return bool(sequence)
        # On the first or last residue, one of the two may be on the terminus, unless that is taken.
        on_terminus = (it for it in peptide.form.modifications if it.location == 0)
        first = 1 if any(map(self._is_group, on_terminus)) else 2
        if not first <= location < len(sequence):
            return False
        # Hydroxylysine, for one, keeps its amine.
        is_hydroxyl = abs((other.mass or OXYGEN) - OXYGEN) <= SAME_REAGENT_DALTONS
        return sequence[location - 1] == "C" or not is_hydroxyl

    def _needs_side_chain(self, donor: Modification) -> bool:
        """Whether the reagent is known to react with certain groups only, as no diazirine does."""
        terms = self._terms(donor)
        if any(_is_photoreactive(term) for term in terms):
            return False
        declared = [
            end
            for protocol in filter(None, self._index.protocols.values())
            for first in protocol.modifications
            if first.role == "donor"
            and abs((first.mass or 0) - (donor.mass or 0)) <= SAME_REAGENT_DALTONS
            for end in protocol.modifications
            if end.role and end.link == first.link
        ]
        takes_any = any(
            len(end.residues) > _MOST_RESIDUES or ("." in end.residues and not end.specificity)
            for end in declared
        )
        return not takes_any and bool(declared or terms)

    def _is_own_part(self, other: Modification, donor: Modification) -> bool:
        """Whether it is a stub of the link, or the rest of a mass that is split over the two."""
        masses = [term.mono_mass for term in self._terms(donor) if term.mono_mass is not None]
        whole = (donor.mass or 0) + (other.mass or 0)
        if any(abs(whole - mass) <= SAME_REAGENT_DALTONS for mass in masses):
            return True
        # Of a reagent's products, a stub is lighter than the link, and a dead end heavier.
        link = max([donor.mass or 0, *masses])
        return any(
            (term.prefix == "XLMOD" or term.name.startswith("Xlink:"))
            and (other.mass or term.mono_mass or 0) < link
            for term in self._terms(other)
        )

    def _report(self, peptide: Peptide, end: Modification, other: Modification) -> None:
        sequence, name = peptide.sequence or "", name_of(other, self.vocabulary)
        if end.location:
            residue = sequence[end.location - 1]
            site, part = f"{residue}{end.location}", "side chain"
        else:
            residue, site, part = "an N-terminus", "its N-terminus", "amine"
        self.report(
            "blocked",
            peptide.spot_of(end),
            related=[(peptide.place_of(other), "the other modification")],
            cause_key=(name, residue),
            peptide=brief(sequence),
            residue=residue,
            site=site,
            part=part,
            name=name,
        )


def _is_link_part(term: Term, mass: float) -> bool:
    """A reagent's term on a residue is a link's, unless it has the added mass of a dead end."""
    return term.is_crosslinker and mass <= (term.mono_mass or mass) + SAME_REAGENT_DALTONS


def _is_photoreactive(term: Term) -> bool:
    if term.prefix == "XLMOD":
        return not term.reacts_with
    return bool(re.search(r"diazirine|photo|\b(LC-?)?SDA", f"{term.name} {term.definition}", re.I))
