"""A modification against its own peptide and its own terms."""

from collections.abc import Collection, Iterable, Iterator
from functools import partial

from xlvalidate.chemistry.constants import QUENCHERS
from xlvalidate.core.accessions import UNKNOWN_MODIFICATION
from xlvalidate.core.records import Node, Spot, Visitor
from xlvalidate.core.tables import Table
from xlvalidate.core.text import brief, listed
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import per_shape
from xlvalidate.model.dead_ends import dead_end_term
from xlvalidate.model.entities import Modification, ModificationForm, ModificationPattern, Peptide
from xlvalidate.model.index import Index
from xlvalidate.model.mass_tables import AVERAGE_TERMS
from xlvalidate.model.masses import NOT_FINITE, same_mass
from xlvalidate.model.named_masses import (
    AnyModification,
    contradicts_terms,
    is_of_linker,
    name_of,
    named_masses,
    weighed_terms,
)
from xlvalidate.model.residues import has_residue, on_wrong_residue
from xlvalidate.vocabulary import Term

_MOST_REMEMBERED = 10_000
_NEIGHBOURS = {
    1: "The next residue fits, as when locations are counted from 0.",
    -1: "The residue before it fits, so the location may be 1 too high.",
}


class ModificationSense(Check):
    """Finds modifications that are repeated, or whose residue or mass cannot be right."""

    name = "modification-sense"
    faults = ("residue", "mass", "repeated", "not-finite")
    known_to_filters = ("residue", "mass", "repeated", "not-finite")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._index = context.use(Index)
        self._daltons = self.settings("mass").get("daltons", 0.0)
        self._verdicts: dict[ModificationForm, bool] = {}
        # The forms whose mass has no fault.
        self._sound: set[ModificationForm] = set()

    @per_shape("SequenceCollection/Peptide")
    def _peptides(self, sample: Node) -> Visitor:
        return self.with_row_filter(self._peptide, self._suspects)

    def _doubtful(self, peptides: Iterable[Peptide]) -> Iterator[Peptide]:
        """The peptides that need judging, for the filter and the visit alike."""
        for peptide in peptides:
            modifications = peptide.form.modifications
            for modification in modifications:
                if modification.form not in self._sound or on_wrong_residue(peptide, modification):
                    yield peptide
                    break
            else:
                if len(modifications) > 1 and repeats(peptide.form):
                    yield peptide

    def _suspects(self, peptides: Table) -> list[int]:
        return [peptide.place for peptide in self._doubtful(self._index.latest_peptides.values())]

    def _peptide(self, node: Node) -> None:
        for peptide in self._doubtful([self._index.latest_peptides[node.place]]):
            self._judge(peptide)

    def _judge(self, peptide: Peptide) -> None:
        modifications, sound = peptide.form.modifications, self._sound
        for modification in modifications:
            form = modification.form
            if form.residues and on_wrong_residue(peptide, modification):
                self._residue(peptide, modification)
            if form not in sound:
                self._judge_mass(peptide, modification)
        for first, again in repeats(peptide.form) if len(modifications) > 1 else ():
            self.report(
                "repeated",
                peptide.spot_of(again),
                related=[(peptide.place_of(first), "the first")],
                name=partial(name_of, again, self.vocabulary),
                location=again.location,
                peptide=brief(peptide.sequence or ""),
            )

    def _judge_mass(self, peptide: Peptide, modification: Modification) -> None:
        spot, text = peptide.spot_of(modification), modification.written
        if not modification.role and self._has_wrong_mass(modification):
            self._mass(modification, spot, _sites_at(peptide, modification.location))
        elif modification.mass is None and self._is_not_finite(modification):
            self.report("not-finite", spot, attribute="monoisotopicMassDelta", value=text)
        elif len(self._sound) < _MOST_REMEMBERED:
            self._sound.add(modification.form)

    def finish(self) -> None:
        for protocol in filter(None, self._index.protocols.values()):
            average = not protocol.terms.isdisjoint(AVERAGE_TERMS)
            for searched in protocol.modifications:
                if self._contradicts(searched) and not (average and self._is_average(searched)):
                    self._mass(searched, searched.node.spot(), sorted(searched.residues))
                elif self._is_not_finite(searched):
                    text = searched.written
                    self.report("not-finite", searched.node, attribute="massDelta", value=text)

    def _is_not_finite(self, modification: AnyModification) -> bool:
        """A link end whose mass is known has the crosslinking rules' finding."""
        return modification.written in NOT_FINITE and not (
            modification.role and named_masses(modification, self.vocabulary)
        )

    def _residue(self, peptide: Peptide, modification: Modification) -> None:
        sequence, location = peptide.sequence or "", modification.location or 0
        residues = modification.residues or ""
        steps = [
            step
            for step in _NEIGHBOURS
            if 0 < location + step <= len(sequence)
            and has_residue(peptide, location + step, residues)
        ]
        self.report(
            "residue",
            peptide.spot_of(modification),
            cause_key=tuple(steps),
            residues=brief(residues),
            location=location,
            peptide=brief(sequence),
            actual=sequence[location - 1],
            cause=_NEIGHBOURS[steps[0]] if len(steps) == 1 else "",
        )

    def _has_wrong_mass(self, modification: Modification) -> bool:
        verdict = self._verdicts.get(modification.form)
        if verdict is None:
            if len(self._verdicts) > _MOST_REMEMBERED:
                self._verdicts.clear()
            verdict = self._verdicts[modification.form] = self._contradicts(modification)
        return verdict

    def _contradicts(self, modification: AnyModification) -> bool:
        return not is_of_linker(modification) and contradicts_terms(
            modification, self.vocabulary, self._daltons
        )

    def _is_average(self, modification: AnyModification) -> bool:
        masses = [term.avg_mass for term in weighed_terms(modification, self.vocabulary)]
        return any(mass and self._equals(modification, mass) for mass in masses)

    def _equals(self, modification: AnyModification, mass: float) -> bool:
        return same_mass(modification.written or "0", mass, self._daltons)

    def _mass(self, modification: AnyModification, spot: Spot, residues: Collection[str]) -> None:
        def expected() -> str:
            terms = weighed_terms(modification, self.vocabulary)
            return listed([f"{t.label} weighs {t.mono_mass:.4f}" for t in terms])

        self.report(
            "mass",
            spot,
            cause_key=modification.names,
            mass=brief(modification.written or ""),
            expected=expected,
            cause=partial(self._why, modification, residues),
        )

    def _why(self, modification: AnyModification, residues: Collection[str]) -> str:
        term = weighed_terms(modification, self.vocabulary)[0]
        known = term.mono_mass or 0.0
        if not modification.mass:
            return "The mass was not filled in."
        if self._is_average(modification):
            return "That is its average mass, not the monoisotopic one."
        guesses = [(-known, "The sign is reversed."), (2 * known, "That is twice its mass.")]
        if term.is_crosslinker:
            guesses += [
                (known + mass, f"That is the reagent with {name}: {self._dead_end(term, name)}.")
                for name, mass in QUENCHERS.items()
            ]
        guesses += [
            (known + self.vocabulary.residue_masses[site], f"That includes the residue {site}.")
            for site in residues
            if site in self.vocabulary.residue_masses
        ]
        for mass, cause in guesses:
            if self._equals(modification, mass):
                return cause
        for other in self.vocabulary.unimod_near(modification.mass, self._daltons):
            if _may_lie_on(other, residues):
                return f"That is the mass of {other.label}: is the accession wrong?"
        return ""

    def _dead_end(self, reagent: Term, quencher: str) -> str:
        if product := dead_end_term(reagent, quencher, self.vocabulary):
            return f"name the dead-end product, {product.label}"
        unknown = self.vocabulary.label(UNKNOWN_MODIFICATION)
        return f"the dead-end product has no term, so write {unknown}"


def _sites_at(peptide: Peptide, location: int | None) -> list[str]:
    """In Unimod's words. With no location, all that the peptide has."""
    sequence = peptide.sequence or ""
    if location is None or not sequence:
        return ["N-term", *dict.fromkeys(sequence), "C-term"]
    at = min(max(location, 1), len(sequence))
    return [sequence[at - 1], *["N-term"] * (at == 1), *["C-term"] * (at == len(sequence))]


def _may_lie_on(term: Term, sites: Collection[str]) -> bool:
    if "AA substitution" in term.classifications and len(term.classifications) == 1:
        return False
    return "." in sites or any(site in sites for site, _ in term.sites)


def repeats(form: ModificationPattern) -> list[tuple[Modification, Modification]]:
    """Each modification that is written again at its site, after its first."""
    if len({m.location for m in form.modifications}) == len(form.modifications):
        return []
    seen: dict[object, Modification] = {}
    return [
        (first, m)
        for m in form.modifications
        if m.location is not None and not m.role and (m.names or m.mass)
        if (first := seen.setdefault((m.location, m.names, round(m.mass or 0, 2)), m)) is not m
    ]
