"""A term's accession, cvRef and unit, where the rest of it says what was meant."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache, partial
from typing import Any

from xlvalidate.checks.terms.check import rightful_owner
from xlvalidate.core.records import Node, Param, Spot, Visitor
from xlvalidate.core.text import brief
from xlvalidate.engine.listener import per_shape
from xlvalidate.repair.base import KEYS, Repair
from xlvalidate.repair.context import RepairContext
from xlvalidate.repair.fingerprints import LINK_SITES, SCORE_TERMS
from xlvalidate.repair.mzidentml.named_terms import is_at_odds, term_named
from xlvalidate.repair.writer.edits import Change, Edit, SetAttribute, Step
from xlvalidate.vocabulary import Term
from xlvalidate.vocabulary.term import prefix_of

# Each replaced name is listed in the file, so a name that holds a value must not flood that list.
_MOST_KINDS = 500

# The words for a change, and its edits.
Correction = tuple[str, tuple[Edit, ...]]


class TermRepair(Repair):
    """The base of repairs that correct the attributes of a cvParam.

    What to do follows from the term without its value, and so is worked out once.
    """

    stage = KEYS
    changes_accessions = False

    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        self._steps: dict[Param, list[int]] = {}
        self._last = 0

    def on_fault(
        self,
        rule: str,
        where: Node | Spot,
        place: int,
        values: Mapping[str, Any],
        related: Sequence[tuple[int, str]],
    ) -> None:
        node = self.context.latest.node
        if place == self._last or node is None or place not in node.places:
            return
        self._last = place
        param = node.shape.params[node.places.index(place)]
        if self.is_contradicted(param, node):
            return
        if (steps := self._steps.get(param)) is None:
            corrections = self.corrections(param) if len(self.plan.steps) < _MOST_KINDS else ()
            steps = [
                self.plan.number(Step(Change(rule, what), edits)) for what, edits in corrections
            ]
            self._steps[param] = steps
        for step in steps:
            self.plan.put(place, step)
        if steps and self.changes_accessions:
            if node.shape.tag == "SpectrumIdentificationItem":
                self.context.fingerprints.allow(SCORE_TERMS, node.place)
            elif node.shape.tag == "Modification" and node.parent:
                self.context.fingerprints.allow(LINK_SITES, node.parent.place)

    def corrections(self, param: Param) -> Iterator[Correction]:
        raise NotImplementedError

    def is_contradicted(self, param: Param, holder: Node) -> bool:
        """Whether the element that holds the term speaks against its correction."""
        return False


class Accessions(TermRepair):
    """Respells an unknown accession, where its number and its name lead to one term.

    A placeholder, such as `UNIMOD:`, gives way to the term of exactly the written name.
    """

    changes_accessions = True

    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        self._named = lru_cache(_MOST_KINDS)(partial(term_named, context))

    def is_contradicted(self, param: Param, holder: Node) -> bool:
        term = self._named(param.accession or "", param.name, param.cv_ref)
        return term is not None and is_at_odds(term, holder.attrs)

    def corrections(self, param: Param) -> Iterator[Correction]:
        for attribute, accession, name, ref in (
            ("accession", param.accession, param.name, param.cv_ref),
            ("unitAccession", param.unit_accession, param.unit_name, param.unit_cv_ref),
        ):
            if accession is None or self.vocabulary.get(accession):
                continue
            if term := self._named(accession, name, ref):
                what = f"Set the accession '{brief(accession)}' to {term.label}, by its name."
                yield what, (SetAttribute(attribute, term.accession),)
            elif term := self._meant(accession, name):
                what = f"Wrote the accession '{brief(accession)}' as {term.accession}."
                yield what, (SetAttribute(attribute, term.accession),)

    def _meant(self, accession: str, name: str | None) -> Term | None:
        """The number, in another spelling, and the name must both lead to it."""
        found = re.fullmatch(r"(?:.*:)?([A-Za-z-]+)[:_]([0-9]+)", "".join(accession.split()))
        if not found:
            return None
        prefix = self.vocabulary.meant_prefix(found[1])
        term = self.vocabulary.get(f"{prefix}:{found[2]}")
        if term and not name:
            return term
        named = self.vocabulary.named(name or "", prefix)
        number = found[2].lstrip("0")
        return next((t for t in named if t.accession.partition(":")[2].lstrip("0") == number), None)


class ObsoleteTerms(TermRepair):
    """Replaces an obsolete term by its one successor."""

    changes_accessions = True

    def corrections(self, param: Param) -> Iterator[Correction]:
        old, terms = self.vocabulary.get(param.accession or ""), self.context.terms
        if not (old and old.obsolete and len(old.replaced_by) == 1):
            return
        term = self.vocabulary.get(old.replaced_by[0])
        if term and not term.obsolete and not rightful_owner(param.name, old, self.vocabulary):
            what = (
                f"Replaced the obsolete {terms.label(old.accession)} by "
                f"{terms.label(term.accession)}."
            )
            yield what, terms.retermed(term.accession)


class CvRefs(TermRepair):
    """Points a cvRef or unitCvRef at the cv that its term belongs to."""

    stage = Repair.stage

    def corrections(self, param: Param) -> Iterator[Correction]:
        terms = self.context.terms
        for attribute, ref, accession, name in (
            ("cvRef", param.cv_ref, param.accession, param.name),
            ("unitCvRef", param.unit_cv_ref, param.unit_accession, param.unit_name),
        ):
            declared = terms.listed.get(ref or "")
            if not (accession and (term := self.vocabulary.get(accession)) and declared):
                continue
            # Where the name goes with the cv and not with the accession, that may be the wrong one.
            is_called = term in self.vocabulary.named(name or "", term.prefix)
            if name and not is_called and self.vocabulary.named(name, declared):
                continue
            if declared != prefix_of(accession) and (right := terms.ref(accession)) != ref:
                what = (
                    f"Set {attribute} from '{brief(ref or '')}' to '{right}', the cv of its term."
                )
                yield what, (SetAttribute(attribute, right),)


class MissingCv(Repair):
    """Adds to the cvList a vocabulary that terms name and the list lacks."""

    stage = KEYS

    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        # The vocabularies of the known terms that name each cv.
        self._prefixes: dict[str, set[str]] = {}

    @per_shape("*")
    def _terms(self, sample: Node) -> Visitor | None:
        for param in sample.shape.params:
            for ref, accession in (
                (param.cv_ref, param.accession),
                (param.unit_cv_ref, param.unit_accession),
            ):
                if (
                    ref
                    and ref not in self.context.terms.listed
                    and self.vocabulary.get(accession or "")
                ):
                    self._prefixes.setdefault(ref, set()).add(prefix_of(accession or ""))
        return None

    def plan_edits(self) -> None:
        rule, terms = next(iter(self.broken_rules.values())), self.context.terms
        for ref, prefixes in list(self._prefixes.items())[:_MOST_KINDS]:
            prefix = self.vocabulary.recognise(ref, None, None)
            prefix = prefix or (prefixes.pop() if len(prefixes) == 1 else None)
            if prefix and ref not in terms.listed:
                place, edit = terms.add_cv(ref, prefix)
                what = f"Added the cv '{brief(ref)}', which is {self.vocabulary.name_of(prefix)}."
                self.plan.add(place, Change(rule, what), edit)
