"""Modifications that have a mass and no name."""

from collections.abc import Hashable, Iterator
from typing import NamedTuple

from xlvalidate.core.records import Node
from xlvalidate.core.text import listed
from xlvalidate.model.entities import UNKNOWN_MODIFICATION, Modification
from xlvalidate.model.protocols import SearchModification
from xlvalidate.model.unimod_fits import Fits, UnimodFits
from xlvalidate.repair.base import NodeRepair, Repair, assumed
from xlvalidate.repair.questions import Question, label
from xlvalidate.repair.writer.edits import AddChild, Change
from xlvalidate.vocabulary import Term

_SUBSTITUTION = ("AA substitution",)
_DALTONS = 0.01


class _Places(NamedTuple):
    element: int
    term: int


def term_place(modification: Modification, index: int) -> int:
    """One that is not flawed holds nothing but terms, so they follow its start tag."""
    return modification.place + 1 + index


class UnimodEntries(Repair):
    """The term changes. The mass stays, and so does the term's value, which often holds a name."""

    def mend(self) -> None:
        decided: dict[Hashable, tuple[Change, str] | None] = {}
        for place, modification, given, fits in self._unknown():
            site, mass = listed(fits.sites, "or"), round(modification.mass or 0, 2)
            key = self.breaches[place.element], mass, given, site, tuple(fits.terms)
            if fits.terms and key not in decided:
                decided[key] = self._decide(*key)
            if found := decided.get(key):
                self.plan.add(place.term, found[0], *self.run.terms.retermed(found[1]))

    def _unknown(self) -> Iterator[tuple[_Places, Modification | SearchModification, str, Fits]]:
        """Each with the name that its value gives it."""
        broken = set(self.breaches.values())
        rules = (rule for rule in self.run.rules if rule.id in broken)
        daltons = next((r.settings["daltons"] for r in rules if "daltons" in r.settings), _DALTONS)
        unimod = UnimodFits(self.index, daltons)
        for peptide in self.index.all_peptides:
            for own in peptide.modifications:
                index = (
                    own.shape.index(UNKNOWN_MODIFICATION) if own.place in self.breaches else None
                )
                if index is not None and not own.shape.flawed:
                    fits = unimod.of_modification(peptide, own)
                    yield (
                        _Places(own.place, term_place(own, index)),
                        own,
                        own.values[index] or "",
                        fits,
                    )
        for protocol in filter(None, self.index.protocols.values()):
            for searched in protocol.modifications:
                node, index = searched.node, searched.node.shape.index(UNKNOWN_MODIFICATION)
                if node.place in self.breaches and index is not None:
                    fits = unimod.of_declaration(protocol, searched)
                    yield (
                        _Places(node.place, node.places[index]),
                        searched,
                        node.values[index] or "",
                        fits,
                    )

    def _searched(self) -> list[SearchModification]:
        return [
            m
            for protocol in self.index.protocols.values()
            if protocol
            for m in protocol.modifications
        ]

    def _decide(
        self, rule: str, mass: float, given: str, site: str, fitting: tuple[Term, ...]
    ) -> tuple[Change, str] | None:
        subject = f"{mass:+.2f} Da on {site}"
        named = self.vocabulary.named(given) if given else []
        declared = {name for searched in self._searched() for name in searched.names}
        for found, why in (
            (fitting, "the one Unimod entry that fits"),
            ([term for term in fitting if term in named], "as its value names it"),
            ([term for term in fitting if term.accession in declared], "as the search declares it"),
        ):
            if len(found) == 1:
                what = f"Named the unknown modification of {subject} {label(found[0])}, {why}."
                return Change(rule, what), found[0].accession
        chemical = [term for term in fitting if term.classifications != _SUBSTITUTION]
        masses = listed([f"{term.name} ({term.mono_mass:.4f})" for term in fitting])
        evidence = f"It is called unknown. At that site and mass Unimod has {masses}."
        if len(chemical) == 1:
            evidence += f" Only {chemical[0].name} is no exchange of one amino acid for another."
        suggestion = label(chemical[0]) if len(chemical) == 1 else None
        choices = tuple(map(label, fitting))
        answer = self.ask(
            rule, Question("modification", evidence, choices, suggestion, subject, closed=True)
        )
        if answer is None:
            return None
        what = f"Named the unknown modification of {subject} {self.run.terms.label(answer.value)}."
        return assumed(rule, what, answer), answer.value


class UnnamedModifications(NodeRepair):
    """It gets the term for that state, and the next pass looks for it in Unimod."""

    def mend_node(self, rule: str, node: Node) -> None:
        weighed = node.attrs.get("monoisotopicMassDelta") or node.attrs.get("avgMassDelta")
        # A term that we do not know may be its name.
        if weighed and all(map(self.vocabulary.get, node.shape.indexes)):
            what = 'Called a modification that has a mass and no name an "unknown modification".'
            self.plan.add(
                node.place, Change(rule, what), AddChild(self.run.terms.term(UNKNOWN_MODIFICATION))
            )
