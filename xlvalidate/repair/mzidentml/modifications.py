"""Modifications that have a mass and no name."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from xlvalidate.core.accessions import UNKNOWN_MODIFICATION
from xlvalidate.core.records import Node
from xlvalidate.core.text import listed
from xlvalidate.core.values import number
from xlvalidate.engine.rules import loaded_rules
from xlvalidate.model.entities import Modification, Peptide
from xlvalidate.model.mass_names import DALTONS, Naming
from xlvalidate.model.residues import on_wrong_residue
from xlvalidate.model.unimod_fits import Fits, UnimodFits
from xlvalidate.questions.topics import NONE_OF_THESE, Question
from xlvalidate.repair.base import NodeRepair, Repair, assumed
from xlvalidate.repair.writer.edits import AddChild, Change


class _Written(NamedTuple):
    """An unknown modification of a peptide or of a search."""

    place: int
    term_place: int
    mass: float | None
    fits: Fits
    residues: str


class _Unknown(NamedTuple):
    """What the repair of an unknown modification depends on."""

    rule: str
    mass: float
    site: str
    naming: Naming


def term_place(peptide: Peptide, modification: Modification, index: int) -> int:
    """The place of the term at `index` of a peptide's modification.

    One that is not faulty holds nothing but terms, so they follow its start tag.
    """
    return peptide.place_of(modification) + 1 + index


class UnimodEntries(Repair):
    """Replaces "unknown modification" by the Unimod entry that it surely is, or asks which.

    The term changes. The mass stays, and so does the term's value, which often holds a name.
    """

    def plan_edits(self) -> None:
        decided: dict[_Unknown, tuple[Change, str] | None] = {}
        for written in self._unknown():
            rule, fits = self.broken_rules.get(written.place), written.fits
            if not (rule and fits.terms):
                continue
            mass, site = round(written.mass or 0, 2), _site(fits, written.residues)
            key = _Unknown(rule, mass, site, fits.naming)
            if key not in decided:
                decided[key] = self._decide(key)
            if found := decided[key]:
                self.plan.add(written.term_place, found[0], *self.context.terms.retermed(found[1]))

    def _unknown(self) -> Iterator[_Written]:
        for peptide in self.index.all_peptides:
            for own in peptide.modifications:
                index = own.shape.index(UNKNOWN_MODIFICATION)
                if index is not None and not own.shape.faulty:
                    sequence = peptide.sequence or ""
                    at = min(max(own.location or 0, 1), len(sequence))
                    fits = self._unimod.of_modification(peptide, own)
                    if on_wrong_residue(peptide, own):
                        doubt = f"It lies on {sequence[at - 1]}, and says that it is on another."
                        fits = fits._replace(naming=Naming(fits.terms, doubt=doubt))
                    places = peptide.place_of(own), term_place(peptide, own, index)
                    yield _Written(*places, own.mass, fits, sequence[at - 1 : at])
        for protocol in filter(None, self.index.protocols.values()):
            for searched in protocol.modifications:
                if (index := searched.node.shape.index(UNKNOWN_MODIFICATION)) is not None:
                    fits = self._unimod.of_declaration(protocol, searched)
                    residues = listed(sorted(searched.residues), "or")
                    places = searched.node.place, searched.node.places[index]
                    yield _Written(*places, searched.mass, fits, residues)

    @cached_property
    def _unimod(self) -> UnimodFits:
        broken = set(self.broken_rules.values())
        rules = (rule for rule in loaded_rules(self.context) if rule.id in broken)
        daltons = next((r.settings["daltons"] for r in rules if "daltons" in r.settings), DALTONS)
        return UnimodFits(self.index, daltons)

    def _decide(self, unknown: _Unknown) -> tuple[Change, str] | None:
        rule, mass, site, naming = unknown
        subject, fitting, best = f"{mass:+.2f} Da on {site}", naming.terms, naming.best
        if best and naming.is_certain:
            what = f"Named the unknown modification of {subject} {best.label}, {naming.why}."
            return Change(rule, what), best.accession
        masses = listed([f"{term.name} ({term.mono_mass:.4f})" for term in fitting])
        remark = f"{best.name} is {naming.why}." if best else naming.doubt
        evidence = f"It is called unknown. At that site and mass Unimod has {masses}. {remark}"
        suggestion = best.label if best else None
        choices = (*(term.label for term in fitting), NONE_OF_THESE)
        answer = self.ask(
            rule, Question("modification", evidence, choices, suggestion, subject, closed=True)
        )
        if answer is None:
            return None
        if answer.value == NONE_OF_THESE:
            self.needs(
                rule,
                "A modification that is none of Unimod's entries stays unknown. Give it its own "
                f"term if it has one, or else check with --ignore {rule}.",
            )
            return None
        what = (
            f"Named the unknown modification of {subject} {self.context.terms.label(answer.value)}."
        )
        return assumed(rule, what, answer), answer.value


def _site(fits: Fits, residues: str) -> str:
    """Some entries need a residue at a terminus, so each such residue has its own question."""
    general = all(
        any(own == site and (position == "Anywhere" or len(site) > 1) for own, position in t.sites)
        for t in fits.terms
        for site in fits.sites
    )
    return listed(fits.sites, "or") if general else f"terminal {residues}"


class UnnamedModifications(NodeRepair):
    """Calls a modification that has a mass and no name an "unknown modification".

    The next pass looks for it in Unimod.
    """

    def plan_node(self, rule: str, node: Node) -> None:
        # With a mass of 0 it is no modification, but perhaps an acceptor that lacks its term.
        weighed = number(node.attrs.get("monoisotopicMassDelta") or node.attrs.get("avgMassDelta"))
        # A term that we do not know may be its name.
        if weighed and all(map(self.vocabulary.get, node.shape.indexes)):
            what = 'Called a modification that has a mass and no name an "unknown modification".'
            self.plan.add(
                node.place,
                Change(rule, what),
                AddChild(self.context.terms.term(UNKNOWN_MODIFICATION)),
            )
