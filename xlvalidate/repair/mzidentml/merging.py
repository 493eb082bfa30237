"""Peptides and evidence that are written twice: the first stays, and all references go to it."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, ClassVar

from xlvalidate.chemistry.constants import PROTON
from xlvalidate.core.accessions import CROSSLINK_ITEM, NONCOVALENT_ITEM
from xlvalidate.core.records import Node, Spot, Visitor
from xlvalidate.core.text import brief
from xlvalidate.core.values import integer, number
from xlvalidate.engine.listener import on, per_shape
from xlvalidate.model.entities import Evidence, Modification, Peptide
from xlvalidate.model.residues import on_wrong_residue
from xlvalidate.repair.base import Repair
from xlvalidate.repair.context import RepairContext
from xlvalidate.repair.fingerprints import MODIFICATIONS
from xlvalidate.repair.writer.edits import DROP, Change, Plan, SetAttribute

_NAMED_MASS_DECIMALS = 4
# More than an isotope error or an average mass explains, and less than the usual labels.
_LABEL_DALTONS = 2.5
_USUAL_ATTRIBUTES = frozenset(
    ("id", "peptide_ref", "dBSequence_ref", "start", "end", "pre", "post", "isDecoy")
)


class _Merge(Repair):
    """Only elements that say the same are merged, though the rule may call more repeated."""

    what: ClassVar[str]

    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        # The place of the first element, for that of each repeat.
        self._firsts: dict[int, int] = {}
        # By place, for the few that have any: the terms and attributes that the model leaves out.
        self._extras: dict[int, Hashable] = {}
        # For the id of each repeat that goes: the id that stays, and the change.
        self.merged: dict[str | None, tuple[str, Change]] = {}

    def on_fault(
        self,
        rule: str,
        where: Node | Spot,
        place: int,
        values: Mapping[str, Any],
        related: Sequence[tuple[int, str]],
    ) -> None:
        if related:
            self.broken_rules.setdefault(place, rule)
            self._firsts.setdefault(place, related[0][0])

    def note_extras(self, sample: Node) -> Visitor | None:
        names = sorted(sample.shape.attributes - _USUAL_ATTRIBUTES)

        def visit(node: Node) -> None:
            terms = frozenset(zip(node.shape.params, node.values, strict=True))
            self._extras[node.place] = hash((terms, *[(name, node.attrs[name]) for name in names]))

        return visit if names or sample.shape.params else None

    def settle(self) -> None:
        """Decides on the repeats that have been reported, before any item refers to them."""
        firsts, self._firsts = self._firsts, {}
        wanted = firsts.keys() | firsts.values()
        by_place = (
            {each.place: each for each in self.entities() if each.place in wanted} if wanted else {}
        )
        kept: dict[Hashable, Peptide | Evidence] = {}
        for place, first_place in firsts.items():
            repeat, first = by_place.get(place), by_place.get(first_place)
            if not (repeat and first and self.is_sound(repeat) and self.is_sound(first)):
                continue
            kept.setdefault((first_place, self._content(first)), first)
            twin = kept.setdefault((first_place, self._content(repeat)), repeat)
            if twin is repeat:
                self.needs(
                    self.broken_rules[place],
                    "What is left differs in details that a merge would lose.",
                )
            else:
                change = Change(self.broken_rules[place], self.what)
                self.plan.add(place, change, DROP)
                self.merged[repeat.id] = twin.id or "", change
                if _masses(repeat) != _masses(twin):
                    self.context.fingerprints.allow(MODIFICATIONS, place)

    def plan_edits(self) -> None:
        if self.context.has_unread_markup:
            self.plan = Plan()
            advice = "Mend the elements and attributes first: they may hide references to a repeat."
            self.needs(next(iter(self.broken_rules.values())), advice)

    def _content(self, entity: Any) -> Hashable:
        return self._extras.get(entity.place), self.content(entity)

    def entities(self) -> Iterable[Peptide | Evidence]:
        raise NotImplementedError

    def is_sound(self, entity: Any) -> bool:
        raise NotImplementedError

    def content(self, entity: Any) -> Hashable:
        raise NotImplementedError

    def redirect(self, node: Node, attribute: str) -> None:
        if found := self.merged.get(node.attrs.get(attribute)):
            self.plan.follow(node.place, found[1], SetAttribute(attribute, found[0]))


class PeptideMerge(_Merge):
    """Merges each repeated Peptide into the first, and redirects its references."""

    what = "Merged a repeated Peptide into the first, with every reference."

    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        # A small letter or a sign may mark a modification, and the model leaves it out.
        self._marked: set[int] = set()
        # By the id of a peptide and of a mass table: the calculated mass of its first lone item.
        self._calculated: dict[tuple[str | None, str | None], float] = {}

    @per_shape("SequenceCollection/Peptide")
    def _peptide(self, sample: Node) -> Visitor | None:
        return self.note_extras(sample)

    @on("SequenceCollection/Peptide")
    def _letters(self, node: Node) -> None:
        sequence = node.first("PeptideSequence")
        if not (sequence and (text := (sequence.text or "").strip()).isalpha() and text.isupper()):
            self._marked.add(node.place)

    def entities(self) -> Sequence[Peptide]:
        return self.index.all_peptides

    def is_sound(self, entity: Peptide) -> bool:
        is_read = entity.place not in self._marked and all(map(_is_read, entity.modifications))
        return is_read and self.index.peptides.get(entity.id or "") is entity

    def content(self, entity: Peptide) -> Hashable:
        changes = Counter(_meaning(entity, each) for each in entity.modifications)
        others = frozenset(
            (s.location, s.original, s.replacement, s.mass) for s in entity.substitutions
        )
        return entity.sequence, frozenset(changes.items()), others

    @per_shape("SpectrumIdentificationItem")
    def _item(self, sample: Node) -> Visitor | None:
        self.settle()
        if not self.merged:
            return None
        is_lone = not (sample.has(CROSSLINK_ITEM) or sample.has(NONCOVALENT_ITEM))
        return self._lone_item if is_lone else lambda node: self.redirect(node, "peptide_ref")

    def _lone_item(self, item: Node) -> None:
        self.redirect(item, "peptide_ref")
        attrs = item.attrs
        if (key := (attrs.get("peptide_ref"), attrs.get("massTable_ref"))) in self._calculated:
            return
        mz, charge = number(attrs.get("calculatedMassToCharge")), integer(attrs.get("chargeState"))
        if mz and charge:
            self._calculated[key] = mz * abs(charge) - charge * PROTON

    def _differing(self) -> tuple[str, str] | None:
        """The ids of two repeats whose items give them different masses."""
        firsts: dict[tuple[str, str | None], tuple[str, float]] = {}
        for (name, table), mass in self._calculated.items():
            kept = self.merged[name][0] if name in self.merged else name or ""
            other, other_mass = firsts.setdefault((kept, table), (name or "", mass))
            if abs(mass - other_mass) > _LABEL_DALTONS:
                return other, name or ""
        return None

    def plan_edits(self) -> None:
        if pair := self._differing():
            self.plan = Plan()
            self.needs(
                next(iter(self.broken_rules.values())),
                f"The Peptides '{brief(pair[0])}' and '{brief(pair[1])}' read alike, but their "
                "matches have different calculated masses. The export may have lost a label or a "
                "modification, so none is merged. Export the file again.",
            )
            return
        for evidence in self.index.all_evidence:
            if evidence.peptide and (found := self.merged.get(evidence.peptide.id)):
                self.plan.follow(evidence.place, found[1], SetAttribute("peptide_ref", found[0]))
        super().plan_edits()


def _is_read(modification: Modification) -> bool:
    """Two values that cannot be read look alike to the model, though they may differ."""
    m = modification
    read = {"location": m.location, "monoisotopicMassDelta": m.mass, "avgMassDelta": m.average_mass}
    return not any(value is None and name in m.shape.attributes for name, value in read.items())


def _masses(entity: Peptide | Evidence) -> set[tuple[int | None, float | None]]:
    changes = entity.modifications if isinstance(entity, Peptide) else ()
    return {(each.location, each.mass) for each in changes}


def _meaning(peptide: Peptide, modification: Modification) -> Hashable:
    """Two engines write one named modification with other digits, or without its residue."""
    m, mass = modification, modification.mass
    if m.names and mass is not None:
        mass = round(mass, _NAMED_MASS_DECIMALS)
    implied = m.location is not None and not on_wrong_residue(peptide, m)
    terms = frozenset(zip(m.params, peptide.values_of(m), strict=True))
    return m.location, mass, m.average_mass, None if implied else m.residues, terms


class EvidenceMerge(_Merge):
    """Merges each repeated PeptideEvidence into the first, and redirects its references."""

    what = "Merged a repeated PeptideEvidence into the first, with every reference."

    @per_shape("PeptideEvidence")
    def _evidence(self, sample: Node) -> Visitor | None:
        return self.note_extras(sample)

    def entities(self) -> Iterable[Evidence]:
        return self.index.all_evidence

    def is_sound(self, entity: Evidence) -> bool:
        return self.index.evidence.is_sound(entity) and entity.decoy is not None

    def content(self, entity: Evidence) -> Hashable:
        e = entity
        return e.peptide, e.protein, e.start, e.end, e.pre, e.post, e.decoy

    @per_shape("SpectrumIdentificationItem")
    def _item(self, sample: Node) -> Visitor | None:
        self.settle()
        return self._citations if self.merged else None

    def _citations(self, item: Node) -> None:
        refs = item.all("PeptideEvidenceRef")
        cited = {ref.attrs.get("peptideEvidence_ref") for ref in refs}
        for ref in refs:
            if found := self.merged.get(ref.attrs.get("peptideEvidence_ref")):
                if found[0] in cited:
                    self.plan.follow(ref.place, found[1], DROP)
                else:
                    cited.add(found[0])
                    self.redirect(ref, "peptideEvidence_ref")

    @per_shape("PeptideHypothesis")
    def _hypothesis(self, sample: Node) -> Visitor | None:
        self.settle()
        return (lambda node: self.redirect(node, "peptideEvidence_ref")) if self.merged else None
