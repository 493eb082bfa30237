"""Modifications that are called unknown, though Unimod has them."""

import math
from bisect import bisect_left, bisect_right
from functools import cached_property, partial

from xlvalidate.chemistry.tolerance import Tolerance
from xlvalidate.core.records import Spot
from xlvalidate.core.text import listed
from xlvalidate.engine.check import Check
from xlvalidate.engine.run import Run
from xlvalidate.model.entities import UNKNOWN_MODIFICATION, Modification, Peptide
from xlvalidate.model.index import Index
from xlvalidate.model.protocols import Protocol, SearchModification
from xlvalidate.vocabulary.term import Term

# A residue or a terminus, and a position, in Unimod's words.
Site = tuple[str, str]
# Rough masses, only to turn a tolerance in ppm into daltons.
_RESIDUE_MASS, _PEPTIDE_MASS = 110, 1000
# How Unimod classifies an entry that joins two residues.
_BOND = ("Cross-link",)
# Each specificity rule's terminus, and whether it is the protein's.
_SPECIFICITIES = {
    "MS:1001189": ("N-term", False),
    "MS:1001190": ("C-term", False),
    "MS:1002057": ("N-term", True),
    "MS:1002058": ("C-term", True),
}


class UnknownModifications(Check):
    name = "unknown-modifications"
    faults = ("in-unimod", "link-in-unimod")

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self._index = run.use(Index)
        self._most = self.settings("in-unimod").get("daltons", 0)

    def finish(self) -> None:
        if UNKNOWN_MODIFICATION not in self.run.accessions:
            return
        protocols = [protocol for protocol in self._index.protocols.values() if protocol]
        for protocol in protocols:
            for searched in protocol.modifications:
                if searched.node.has(UNKNOWN_MODIFICATION):
                    self._searched(protocol, searched)
        tolerances = {p.parent_tolerance for p in protocols if p.parent_tolerance}
        narrowest = {t.unit: t for t in sorted(tolerances, key=lambda t: -t.at(1))}.values()
        for peptide in self._index.all_peptides:
            for modification in peptide.modifications:
                if modification.has(UNKNOWN_MODIFICATION) and peptide.sequence:
                    daltons = self._daltons(len(peptide.sequence) * _RESIDUE_MASS, *narrowest)
                    spot = Spot(modification.place, peptide.id)
                    self._judge(spot, modification, self._sites(peptide, modification), daltons)

    def _daltons(self, mass: float, *tolerances: Tolerance | None) -> float:
        return min([self._most, *[t.at(mass) for t in tolerances if t]])

    def _searched(self, protocol: Protocol, searched: SearchModification) -> None:
        ends = [_SPECIFICITIES[name] for name in sorted(searched.specificity & {*_SPECIFICITIES})]
        places = []
        for residue in sorted(searched.residues):
            places += [_terminal(residue, *end) for end in ends] or [[(residue, "Anywhere")]]
        daltons = self._daltons(_PEPTIDE_MASS, protocol.parent_tolerance)
        self._judge(searched.node.spot(), searched, places, daltons)

    def _sites(self, peptide: Peptide, modification: Modification) -> list[list[Site]]:
        """For each place where it may be, the sites that Unimod could give for that place."""
        sequence, location = peptide.sequence or "", modification.location
        if location is None:
            return [[(residue, "Anywhere")] for residue in (modification.residues or "").split()]
        if not 0 <= location <= len(sequence) + 1 or peptide.substitutions:
            return []
        residue = sequence[min(max(location, 1), len(sequence)) - 1]
        on_residue = 0 < location <= len(sequence)
        sites = [(residue, "Anywhere")] if on_residue else []
        for end, there in (("N-term", location <= 1), ("C-term", location >= len(sequence))):
            if there:
                found = _terminal(residue, end, (peptide, end) in self._protein_ends)
                sites += [site for site in found if site[0] == residue or not on_residue]
        return [sites]

    def _judge(
        self,
        spot: Spot,
        modification: Modification | SearchModification,
        places: list[list[Site]],
        daltons: float,
    ) -> None:
        mass, role = modification.mass, modification.role
        if not (mass and places) or modification.names or role == "acceptor":
            return
        masses, terms = self._unimod
        near = terms[bisect_left(masses, mass - daltons) : bisect_right(masses, mass + daltons)]
        fitting = [
            term
            for term in near
            # A link is not a modification that weighs the same, nor the other way round.
            if (term.is_crosslinker if role else term.classifications != _BOND)
            and all(any(site in term.sites for site in sites) for sites in places)
        ]
        if fitting:
            self.report(
                "link-in-unimod" if role else "in-unimod",
                spot,
                variety=fitting[0].accession,
                mass=modification.written,
                site=listed(list(dict.fromkeys(sites[0][0] for sites in places)), "or"),
                entries=partial(_entries, fitting, mass),
            )

    @cached_property
    def _unimod(self) -> tuple[list[float], list[Term]]:
        terms = sorted(self.vocabulary.unimod_near(0, math.inf), key=lambda t: t.mono_mass or 0)
        return [term.mono_mass or 0 for term in terms], terms

    @cached_property
    def _protein_ends(self) -> set[tuple[Peptide | None, str]]:
        evidence = self._index.all_evidence
        starts = {(e.peptide, "N-term") for e in evidence if e.pre == "-" or e.start in (1, 2)}
        return starts | {(e.peptide, "C-term") for e in evidence if e.post == "-"}


def _terminal(residue: str, end: str, of_protein: bool) -> list[Site]:
    positions = [f"Any {end}", f"Protein {end}"][: 1 + of_protein]
    return [(site, position) for site in (end, residue) for position in positions]


def _entries(terms: list[Term], mass: float) -> str:
    nearest = sorted(terms, key=lambda term: abs((term.mono_mass or 0) - mass))
    return listed([f"{term.accession} ({term.name})" for term in nearest], "or", 3)
