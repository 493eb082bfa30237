"""Link sites that are all off by one."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from xlvalidate.core.records import Node
from xlvalidate.core.text import plural
from xlvalidate.core.values import integer
from xlvalidate.engine.listener import on
from xlvalidate.model.entities import Modification, Peptide, Protein
from xlvalidate.model.interactions import interaction_score
from xlvalidate.model.link_sites import LinkSiteFits
from xlvalidate.model.residues import has_residue
from xlvalidate.model.specificity import Specificity
from xlvalidate.questions.topics import AS_WRITTEN, Question
from xlvalidate.repair.base import MASSES, Repair, assumed
from xlvalidate.repair.context import RepairContext
from xlvalidate.repair.fingerprints import ANYWHERE, LINK_SITES, MODIFICATIONS, SCORES
from xlvalidate.repair.writer.edits import Change, SetAttribute

# In fewer links, all donors or all acceptors may fit by chance.
_TELLING_LINKS = 4


class _PairEnd(NamedTuple):
    """One end of a residue pair, as a protein hypothesis gives it."""

    place: int
    value: str
    protein: Protein | None
    position: int


class LinkSiteStep(Repair):
    """Moves every link end by one residue, if the author agrees that all are off by one."""

    # The residue pairs are compared with positions that the earlier stage has settled.
    stage = MASSES

    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        self._fits = context.use(LinkSiteFits)
        self._pair_ends: list[_PairEnd] = []

    @on("ProteinAmbiguityGroup")
    def _group(self, node: Node) -> None:
        for hypothesis in node.all("ProteinDetectionHypothesis"):
            protein = self.index.proteins.get(hypothesis.attrs.get("dBSequence_ref") or "")
            for place, value in zip(hypothesis.places, hypothesis.values, strict=True):
                score = interaction_score(value)
                if score and value and (position := integer(score.position)) is not None:
                    self._pair_ends.append(_PairEnd(place, value, protein, position))

    def plan_edits(self) -> None:
        rule, fits = next(iter(self.broken_rules.values())), self._fits
        step, pair_ends = fits.step, len(self._pair_ends)
        fitting, at_new_sites = fits.count_fitting(step), self._count_pair_ends_at(step)
        evidence = [
            f"{len(fits.misfits):,} of {plural(fits.total, 'link')} miss the sites of their "
            f"reagent, and {fitting:,} fit after a step of {step:+}."
        ]
        # An exporter that takes a pair's position from the wrong site has that wrong too.
        pairs_are_off = self._count_pair_ends_at(0) > at_new_sites
        if pair_ends:
            evidence.append(
                f"Of the {pair_ends:,} positions that residue pairs name, {at_new_sites:,} are "
                f"those of a link after the step.{' They move too.' if pairs_are_off else ''}"
            )
        doubts = list(self._doubts(step))
        agrees = fitting == fits.total and at_new_sites == pair_ends and not doubts
        choices = f"{step:+}", AS_WRITTEN
        suggestion = choices[0] if agrees else None
        question = Question(
            "link-sites", " ".join(evidence + doubts), choices, suggestion, closed=True
        )
        if (answer := self.ask(rule, question)) is None:
            return
        if answer.value == AS_WRITTEN:
            self.needs(rule, "Declare the residues that the search allowed for the reagent.")
            return
        verb = "Raised" if step > 0 else "Lowered"
        self._move_ends(step, assumed(rule, f"{verb} the location of a link end by 1.", answer))
        if pairs_are_off:
            what = f"{verb} the position of a residue pair's end by 1."
            self._move_pair_ends(step, assumed(rule, what, answer))

    def _doubts(self, step: int) -> Iterator[str]:
        """What speaks against moving the link ends, and nothing else, by this step."""
        if self._fits.count_fitting(-step) == self._fits.total:
            yield f"All fit after a step of {-step:+} too."
        fits = self._fits
        roles = {end.role for judged in fits.misfits for _, end in fits.strays(judged)}
        if len(roles) == 1 and len(fits.misfits) >= _TELLING_LINKS:
            yield f"Only {roles.pop()}s miss, so the other ends may be right as they are."
        ends = [(p, end) for p in self.index.all_peptides for end in p.form.ends]
        if stuck := sum(not _can_move(peptide, end, step) for peptide, end in ends):
            yield f"The step would leave {plural(stuck, 'end')} with no place in the peptide."
        if named := sum(_contradicts_residues(peptide, end, step) for peptide, end in ends):
            yield f"The step contradicts the attribute residues of {plural(named, 'end')}."
        if others := self._count_others_off(step):
            yield f"It does not move {plural(others, 'other modification')} with the same fault."

    def _count_pair_ends_at(self, step: int) -> int:
        """How many ends of residue pairs are at the site of a link, after that has moved."""
        sites = set()
        for evidence in self.index.all_evidence if self._pair_ends else ():
            if evidence.peptide and evidence.start is not None:
                size = len(evidence.peptide.sequence or "")
                for end in evidence.peptide.form.ends:
                    # An end on a terminus counts as the residue beside it.
                    location = min(max((end.location or 0) + step, 1), size)
                    sites.add((evidence.protein, evidence.start + location - 1))
        return sum((end.protein, end.position) in sites for end in self._pair_ends)

    def _count_others_off(self, step: int) -> int:
        """The modifications, other than link ends, that fit their residues only after the step."""
        protocols = filter(None, self.index.protocols.values())
        searched = [one for p in protocols for one in p.modifications if not one.role]
        declared = {
            own: Specificity.of(s for s in searched if abs((s.mass or 0) - (own.mass or 0)) < 0.01)
            for own in self.index.modifications
            if not own.role
        }
        fit: Counter[tuple[bool, bool]] = Counter()
        for peptide in self.index.all_peptides:
            for own in peptide.modifications:
                if not own.role and own.location is not None:
                    sites = Specificity(own.residues, frozenset()) if own.residues else None
                    allows = (sites or declared[own]).allows
                    fit[allows(peptide, own.location), allows(peptide, own.location + step)] += 1
        # A few lie beside a right residue by chance.
        return fit[False, True] if fit[False, True] > fit[True, False] else 0

    def _move_ends(self, step: int, change: Change) -> None:
        for peptide in self.index.all_peptides:
            for end in peptide.form.ends:
                if not _can_move(peptide, end, step):
                    continue
                location = (end.location or 0) + step
                edits = [SetAttribute("location", str(location))]
                if _contradicts_residues(peptide, end, step):
                    edits.append(SetAttribute("residues", (peptide.sequence or "")[location - 1]))
                self.plan.add(peptide.place_of(end), change, *edits)
                self.context.fingerprints.allow(LINK_SITES, peptide.place)
                self.context.fingerprints.allow(MODIFICATIONS, peptide.place)

    def _move_pair_ends(self, step: int, change: Change) -> None:
        self.context.fingerprints.allow(SCORES, ANYWHERE)
        for end in self._pair_ends:
            pair, _, rest = end.value.split(":", 2)
            value = f"{pair}:{max(end.position + step, 1)}:{rest}"
            self.plan.add(end.place, change, SetAttribute("value", value))


def _can_move(peptide: Peptide, end: Modification, step: int) -> bool:
    size = len(peptide.sequence or "")
    return end.location is not None and 0 <= end.location + step <= size + 1


def _contradicts_residues(peptide: Peptide, end: Modification, step: int) -> bool:
    """Whether an end names residues, and would not be on one of them after the step."""
    location = (end.location or 0) + step
    if not (end.residues and end.residues.strip() and 0 < location <= len(peptide.sequence or "")):
        return False
    return not has_residue(peptide, location, end.residues)
