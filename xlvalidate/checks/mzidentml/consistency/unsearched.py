"""Modifications that no search of their peptide declares."""

from collections.abc import Hashable
from dataclasses import dataclass
from itertools import combinations

from xlvalidate.chemistry.constants import QUENCHERS
from xlvalidate.core.accessions import CROSSLINKING_SEARCH, STUB
from xlvalidate.core.text import brief, listed, plural
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.model.entities import Modification, Peptide
from xlvalidate.model.index import Index
from xlvalidate.model.masses import same_mass
from xlvalidate.model.named_masses import (
    contradicts_terms,
    is_linker_product,
    name_of,
    named_masses,
)
from xlvalidate.model.open_searches import is_closed
from xlvalidate.model.peptide_uses import PeptideUses
from xlvalidate.model.protocols import Protocol, SearchModification
from xlvalidate.model.residues import on_wrong_residue, site_key
from xlvalidate.model.specificity import Specificity, site_name

# Pairs of declarations are tried only among this many.
_MOST_PAIRED = 100
_MOST_REMEMBERED = 10_000


@dataclass(slots=True)
class _Unsearched:
    peptide: Peptide
    modification: Modification
    protocol: Protocol
    # Where the modification is declared, if it is.
    sites: Specificity | None
    count: int = 0


class UnsearchedModifications(Check):
    """Finds modifications, or residues for them, that the peptide's searches do not declare."""

    name = "unsearched-modifications"
    faults = ("modification", "residue", "donor")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._index = context.use(Index)
        self._uses = context.use(PeptideUses)
        self._daltons = self.settings("modification").get("daltons", 0.0)
        self._sites: dict[Hashable, Specificity | None] = {}

    def finish(self) -> None:
        closed = {
            protocol
            for protocol in self._index.protocols.values()
            if protocol and protocol.modifications and is_closed(protocol, self.vocabulary)
        }
        # Link ends and id refs have rules of their own.
        plain = {m for m in self._index.modifications if not m.role and m.id_ref is None}
        found: dict[Hashable, _Unsearched] = {}
        verdicts: dict[Hashable, _Unsearched | None] = {}
        for peptide in self._index.all_peptides if closed and plain else ():
            protocols = self._uses.protocols_of(peptide)
            if not (protocols and peptide.sequence and closed.issuperset(protocols)):
                continue
            for m in filter(plain.__contains__, peptide.form.modifications):
                site = site_key(peptide, m.location)
                if (case := (m.form, site, protocols)) in verdicts:
                    unsearched = verdicts[case]
                else:
                    unsearched = self._judge(peptide, m, [*filter(None, protocols)], found)
                    if site and len(verdicts) < _MOST_REMEMBERED:
                        verdicts[case] = unsearched
                if unsearched:
                    unsearched.count += 1
        for key, unsearched in found.items():
            self._report(key, unsearched)
        if closed and self.wanted("donor"):
            self._donors(closed)

    def _donors(self, closed: set[Protocol]) -> None:
        """Report each mass of a donor that no reagent of its searches has."""
        # An id ref, or a reagent's term with another mass, has a finding of its own.
        donors = {m for m in self._index.modifications if m.role == "donor" and not m.id_ref}
        odd = {
            protocol: {m for m in donors if self._is_odd_donor(m, protocol)} for protocol in closed
        }
        suspects = set[Modification]().union(*odd.values())
        found: dict[float, _Unsearched] = {}
        for peptide in self._index.peptides_with(suspects.__contains__) if suspects else ():
            protocols = self._uses.protocols_of(peptide)
            for donor in peptide.form.ends:
                if (
                    protocols
                    and protocols[0]
                    and all(p in odd and donor in odd[p] for p in protocols)
                ):
                    first = _Unsearched(peptide, donor, protocols[0], None)
                    found.setdefault(round(donor.mass or 0, 2), first).count += 1
        for each in found.values():
            declared = [s for s in each.protocol.modifications if s.role == "donor" and s.mass]
            self.report(
                "donor",
                each.peptide.spot_of(each.modification),
                related=[(declared[0].node.place, "a declared reagent")],
                occurrences=each.count,
                peptide=brief(each.peptide.sequence or ""),
                mass=brief(each.modification.written or ""),
                protocol=brief(each.protocol.id or ""),
                declared=listed(list(dict.fromkeys(f"{s.mass:.4f}" for s in declared)), "and"),
                times="once" if each.count == 1 else plural(each.count, "time"),
            )

    def _is_odd_donor(self, donor: Modification, protocol: Protocol) -> bool:
        declared = [s for s in protocol.modifications if s.role == "donor" and s.mass]
        if donor.mass is None or not declared:
            return False
        for searched in declared:
            masses = [searched.mass or 0, *named_masses(searched, self.vocabulary)]
            if any(self._weighs(donor, mass) for mass in masses):
                return False
            if same_mass(searched.written or "", donor.mass, self._daltons):
                return False
        return not contradicts_terms(donor, self.vocabulary, self._daltons)

    def _judge(
        self,
        peptide: Peptide,
        modification: Modification,
        protocols: list[Protocol],
        found: dict[Hashable, _Unsearched],
    ) -> _Unsearched | None:
        location, size = modification.location, len(peptide.sequence or "")
        known = location is not None and 0 <= location <= size + 1
        declared: tuple[Protocol, Specificity | None] = protocols[0], None
        for protocol in protocols:
            if self._is_left_to_reagent(protocol, modification):
                return None
            if sites := self._declared(protocol, modification):
                if not known or sites.allows(peptide, location or 0):
                    return None
                declared = protocol, sites
        if self._has_finding(peptide, modification):
            return None
        residue = site_name(peptide, location or 0).rstrip("0123456789") if known else ""
        mass = None if modification.names else round(modification.mass or 0.0, 2)
        key = modification.names, mass, residue
        return found.setdefault(key, _Unsearched(peptide, modification, *declared))

    def _is_left_to_reagent(self, protocol: Protocol, modification: Modification) -> bool:
        """A reagent's declaration covers its stubs, and its absence has a finding of its own."""
        if not is_linker_product(modification, self.vocabulary):
            return False
        if any(searched.role for searched in protocol.modifications):
            return modification.has(STUB)
        return CROSSLINKING_SEARCH in protocol.terms

    def _has_finding(self, peptide: Peptide, modification: Modification) -> bool:
        """Or too little is said of it to tell which it is."""
        return (
            not (modification.mass or any(map(self.vocabulary.get, modification.names)))
            or on_wrong_residue(peptide, modification)
            or contradicts_terms(modification, self.vocabulary, self._daltons)
        )

    def _declared(self, protocol: Protocol, modification: Modification) -> Specificity | None:
        key = protocol, modification.names, modification.written, modification.average_mass
        if key not in self._sites:
            declared = [s for s in protocol.modifications if self._stems_from(modification, s)]
            # An acceptor often has no name, and a dead end can lie on its residues too.
            values = {s.link for s in declared if s.role}
            declared += [s for s in protocol.modifications if s.role and s.link in values]
            declared += self._parts(protocol, modification)
            self._sites[key] = Specificity.of(declared) if declared else None
        return self._sites[key]

    def _stems_from(self, modification: Modification, searched: SearchModification) -> bool:
        """By term or by mass: the two places often name one modification in two vocabularies."""
        if not set(modification.names).isdisjoint(searched.names):
            return True
        masses = [modification.mass, modification.average_mass]
        if modification.mass is None:
            masses += named_masses(modification, self.vocabulary)
        theirs = [searched.mass, *named_masses(searched, self.vocabulary)]
        if searched.role and searched.mass:
            # Engines search the dead ends of a reagent without saying so.
            theirs += [searched.mass + mass for mass in QUENCHERS.values()]
        written = searched.written if searched.mass else None
        return any(
            written and same_mass(written, mass, self._daltons) for mass in filter(None, masses)
        ) or any(
            self._weighs(modification, mass) or any(self._near(mass, own) for own in masses)
            for mass in filter(None, theirs)
        )

    def _near(self, mass: float, other: float | None) -> bool:
        return other is not None and abs(mass - other) <= self._daltons

    def _weighs(self, modification: Modification, mass: float) -> bool:
        written = modification.written if modification.mass else None
        return written is not None and same_mass(written, mass, self._daltons)

    def _parts(self, protocol: Protocol, modification: Modification) -> list[SearchModification]:
        """Some engines write a fixed and a variable modification of one residue as their sum."""
        return [
            one if other.fixed else other
            for one, other in combinations(protocol.modifications[:_MOST_PAIRED], 2)
            if one.mass and other.mass and (one.fixed or other.fixed)
            if self._weighs(modification, one.mass + other.mass)
        ]

    def _report(self, key: Hashable, unsearched: _Unsearched) -> None:
        peptide, modification = unsearched.peptide, unsearched.modification
        location, size = modification.location, len(peptide.sequence or "")
        known = location is not None and 0 <= location <= size + 1
        holder = unsearched.protocol.node.first("ModificationParams") or unsearched.protocol.node
        self.report(
            "residue" if unsearched.sites else "modification",
            peptide.spot_of(modification),
            related=[(holder.place, "what was searched")],
            cause_key=key,
            occurrences=unsearched.count,
            name=name_of(modification, self.vocabulary),
            site=site_name(peptide, location or 0) if known else "an unknown site",
            peptide=brief(peptide.sequence or ""),
            protocol=brief(unsearched.protocol.id or ""),
            declared=unsearched.sites,
            times="once" if unsearched.count == 1 else plural(unsearched.count, "time"),
        )
