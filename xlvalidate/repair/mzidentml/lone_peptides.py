"""Items that are one peptide: a pair term that does not belong, and what a looplink lacks."""

from collections import Counter
from functools import cached_property
from itertools import count

from xlvalidate.chemistry.constants import PROTON
from xlvalidate.core.accessions import ACCEPTOR, CROSSLINK_ITEM, DONOR, LOOPLINK_ITEM
from xlvalidate.core.records import Node, Visitor
from xlvalidate.engine.listener import on, per_shape
from xlvalidate.model.entities import Match, Modification, Peptide
from xlvalidate.model.mass_tables import MassTable, MassTables
from xlvalidate.model.matches import Matches
from xlvalidate.model.named_masses import contradicts_terms
from xlvalidate.repair.base import KEYS, Repair
from xlvalidate.repair.context import RepairContext
from xlvalidate.repair.fingerprints import SCORE_TERMS, SCORES
from xlvalidate.repair.mzidentml.links import ROUGH_DALTONS, EndRepair
from xlvalidate.repair.mzidentml.modifications import term_place
from xlvalidate.repair.writer.edits import DROP, AddChild, Change, SetAttribute

# A precursor may be a few isotope peaks off. A second peptide weighs far more.
_ISOTOPE_DALTONS = 5.0
_LEAST_PEPTIDE_DALTONS = 400.0
_HAS_A_PARTNER = (
    "A peptide with both ends seems to be linked to another. Write each half as a Peptide of its "
    "own."
)


class LonePairTerms(Repair):
    """Takes the crosslink term off an item whose one peptide explains the whole precursor."""

    # Before any repair takes the term for the sign of a crosslinking search.
    stage = KEYS

    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        self._matches = context.use(Matches)
        self._masses = MassTables(self.vocabulary).usual(False)
        # The place of each such item, and those of its crosslink terms.
        self._alone: dict[int, list[int]] = {}
        self._has_others = False

    @on("SpectrumIdentificationResult")
    def _result(self, node: Node) -> None:
        for match in self._matches.of(node):
            if match.kind != "unpaired" or len(match.rows) != 1:
                continue
            (item,), (peptide,) = match.items, match.peptides
            if not (indexes := item.shape.indexes.get(CROSSLINK_ITEM)):
                continue
            gap = _precursor_gap(match, self._masses)
            if peptide and self._is_whole(peptide) and gap is not None and gap <= _ISOTOPE_DALTONS:
                self._alone[item.place] = [item.places[index] for index in indexes]
            else:
                self._has_others = True

    def _is_whole(self, peptide: Peptide) -> bool:
        """Some engines write the second peptide as a heavy modification of the first."""
        heavy = (m for m in peptide.modifications if (m.mass or 0) >= _LEAST_PEPTIDE_DALTONS)
        return not peptide.open_ends and all(
            own.names and not contradicts_terms(own, self.vocabulary, ROUGH_DALTONS)
            for own in heavy
        )

    def plan_edits(self) -> None:
        rule = next(iter(self.broken_rules.values()))
        change = Change(rule, "Took the crosslink term off an item that is one whole peptide.")
        for item, terms in self._alone.items():
            self.context.fingerprints.allow(SCORES, item)
            self.context.fingerprints.allow(SCORE_TERMS, item)
            for place in terms:
                self.plan.add(place, change, DROP)
        if self._has_others:
            self.needs(
                rule,
                "What is left is half of a link, or does not explain its precursor, so its partner "
                "may be missing. Export both items of each crosslink.",
            )


class LooplinkItems(Repair):
    """Marks an item as a looplink, unless its precursor has room for a second peptide."""

    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        self._matches = context.use(Matches)
        self._masses = MassTables(self.vocabulary).usual(False)
        self._with_partner: set[int] = set()

    @on("SpectrumIdentificationResult")
    def _result(self, node: Node) -> None:
        for match in self._matches.of(node):
            peptide = match.peptides[0] if len(match.rows) == 1 else None
            gap = _precursor_gap(match, self._masses) if peptide and peptide.form.ends else None
            if gap and gap >= _LEAST_PEPTIDE_DALTONS:
                self._with_partner.add(match.items[0].place)

    def plan_edits(self) -> None:
        for place, rule in self.broken_rules.items():
            if place in self._with_partner:
                self.needs(rule, _HAS_A_PARTNER)
            else:
                change = Change(rule, "Marked the item of a looplink as one.")
                self.plan.add(place, change, AddChild(self.context.terms.term(LOOPLINK_ITEM)))


class LooplinkValues(EndRepair):
    """Joins the two ends of a looplink by one value.

    A donor and an acceptor, alone in one peptide and with no other partner, belong together.
    """

    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        self._matches = context.use(Matches)
        self._masses = MassTables(self.vocabulary).usual(False)
        # A peptide that is linked to a copy of itself is sometimes written once, with both ends.
        self._with_partner: set[Peptide | None] = set()

    @cached_property
    def _lacks_values(self) -> bool:
        return not all(all(peptide.links) for peptide in self.index.all_peptides)

    @per_shape("SpectrumIdentificationResult")
    def _results(self, sample: Node) -> Visitor | None:
        return self._result if self._lacks_values else None

    def _result(self, node: Node) -> None:
        for match in self._matches.of(node):
            if all(peptide is None or all(peptide.links) for peptide in match.peptides):
                continue
            if len(match.rows) > 1:
                is_whole = match.kind == "noncovalent"
            else:
                is_whole = (_precursor_gap(match, self._masses) or 0) <= _ISOTOPE_DALTONS
            if not is_whole:
                self._with_partner.update(match.peptides)

    def plan_edits(self) -> None:
        peptides = self.index.all_peptides
        valueless = [p for p in peptides if not all(p.links)]
        uses = Counter(link for p in peptides for link in p.links if link)
        loops = {p: ends for p in valueless if (ends := _lone_pair(p))}
        own = {link for peptide in loops for link in peptide.links if link}
        # Where halves of crosslinks lack their values or their partners, these may be halves too.
        if len(loops) < len(valueless) or (own and own != {v for v in uses if uses[v] == 1}):
            return
        fresh = (value for value in map(str, count(len(uses) + 1)) if value not in uses)
        reported = {peptide: rule for rule, peptide, _ in self.ends()}
        for peptide, (donor, acceptor) in loops.items():
            if not (rule := reported.get(peptide) or self.broken_rules.get(peptide.place)):
                continue
            if peptide in self._with_partner or donor.location == acceptor.location:
                self.needs(rule, _HAS_A_PARTNER)
                continue
            change = Change(rule, "Gave the two ends of a looplink a value that joins them.")
            value = peptide.link_of(donor) or peptide.link_of(acceptor) or next(fresh)
            place = term_place(peptide, donor, donor.shape.indexes[DONOR][0])
            self.plan.add(place, change, SetAttribute("value", value))
            place = term_place(peptide, acceptor, acceptor.shape.indexes[ACCEPTOR][0])
            self.plan.follow(place, change, SetAttribute("value", value))


def _precursor_gap(match: Match, masses: MassTable) -> float | None:
    """How far the measured mass is from that of a match's first peptide, in daltons."""
    mass = masses.weighed[match.peptides[0]]
    if mass is None or not (match.mz and match.charge):
        return None
    return abs(match.mz * abs(match.charge) - match.charge * PROTON - mass)


def _lone_pair(peptide: Peptide) -> list[Modification]:
    ends = sorted(peptide.form.ends, key=lambda m: m.role == "acceptor")
    plain = not any(end.shape.faulty for end in ends)
    return ends if plain and [end.role for end in ends] == ["donor", "acceptor"] else []
