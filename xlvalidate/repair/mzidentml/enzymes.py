"""The enzyme's term and its missed cleavages, with the evidence of the identified peptides."""

import re
from collections.abc import Iterator
from dataclasses import replace

from xlvalidate.core.accessions import CLEAVAGE_AGENT, LIBRARY_SEARCH
from xlvalidate.core.patterns import PatternError
from xlvalidate.core.records import Node, Visitor
from xlvalidate.core.text import brief
from xlvalidate.engine.listener import per_shape
from xlvalidate.model.cleavage import cuts_of, enzymes_cutting
from xlvalidate.model.entities import Peptide
from xlvalidate.model.peptide_ends import Flanked, PeptideEnds
from xlvalidate.questions.enzymes import enzymes_called, missed_cleavages_question
from xlvalidate.questions.topics import Question
from xlvalidate.repair.base import NodeRepair, assumed
from xlvalidate.repair.context import RepairContext
from xlvalidate.repair.writer.edits import Change, SetAttribute
from xlvalidate.vocabulary import Term
from xlvalidate.vocabulary.term import fold

_LIBRARY = re.compile(r"(?i)spectr(al|um)[ _-]*lib")
# Names that say nothing of the enzyme, or that are a cleavage rule.
_NO_NAME = re.compile(
    r"(?i)(enz(yme)?|protease|custom|user|defined|default|unknown|[^a-z])*|.*\[.*"
)
_BETWEEN_NAMES = re.compile(r"\s*[+,;&/]\s*|\s+and\s+")
_SETTING = re.compile(r"(?i)miss?(ed)?[ _-]*cleav")


def _named_by(enzyme: Node) -> Iterator[str]:
    """The free text that may name it."""
    yield enzyme.attrs.get("name") or ""
    for holder in enzyme.all("EnzymeName"):
        for param, value in zip(holder.shape.params, holder.values, strict=True):
            yield from (value or "", (param.free_text and param.name) or "")


class _EnzymeRepair(NodeRepair):
    def __init__(self, context: RepairContext) -> None:
        super().__init__(context)
        # By protocol, the peptides that its search found.
        self._peptides: dict[Node | None, set[Peptide | None]] = {}

    @per_shape("SpectrumIdentificationItem")
    def _item(self, sample: Node) -> Visitor | None:
        if not self.broken_rules:
            return None
        add = self._peptides.setdefault(self.context.protocol_of(sample), set()).add
        return lambda node: add(self.index.peptides.get(node.attrs.get("peptide_ref") or ""))

    def protocols_of(self, enzymes: list[Node]) -> list[Node]:
        """The protocols that have one of these enzymes, and have found peptides."""
        return [
            protocol
            for protocol in self._peptides
            if protocol and not set(enzymes).isdisjoint(protocol.all("Enzymes", "Enzyme"))
        ]

    def peptides_of(self, enzymes: list[Node]) -> set[Peptide]:
        """Only their own searches tell of enzymes: a file may join those of several engines."""
        found = (self._peptides[protocol] for protocol in self.protocols_of(enzymes))
        return {peptide for peptides in found for peptide in peptides if peptide}

    def term_of(self, enzyme: Node) -> Term | None:
        names = (name for holder in enzyme.all("EnzymeName") for name in holder.shape.indexes)
        own = [name for name in names if self.vocabulary.is_child_of(name, CLEAVAGE_AGENT)]
        return self.vocabulary.get(own[0]) if own else None

    def regexp_of(self, enzyme: Node) -> str:
        site, term = enzyme.first("SiteRegexp"), self.term_of(enzyme)
        return ((site and site.text) or "").strip() or (term and term.site_regexp) or ""


class EnzymeTerm(_EnzymeRepair):
    """Gives an Enzyme its term, by where its SiteRegexp cuts or by the author's answer."""

    def plan_node(self, rule: str, node: Node) -> None:
        enzyme = node if node.shape.tag == "Enzyme" else self.parents[node.place]
        if enzyme is None or enzyme.shape.tag != "Enzyme" or self.term_of(enzyme):
            return
        terms = self.context.terms
        if regexp := self.regexp_of(enzyme):
            if len(cutting := self._cutting_like(regexp)) != 1:
                return
            if self._has_another_name(enzyme, cutting[0]):
                self.needs(rule, "The enzyme's name and its SiteRegexp disagree. Correct one.")
                return
            accession = cutting[0].accession
            change = Change(
                rule, f"Named an enzyme {terms.label(accession)}, by its cleavage rule."
            )
        elif answer := self.ask(rule, self._question(enzyme)):
            accession = answer.value
            change = assumed(rule, f"Named the enzyme {terms.label(accession)}.", answer)
        else:
            return
        place, edit = terms.add(enzyme, accession, inside="EnzymeName")
        self.plan.add(place, change, edit)

    def _has_another_name(self, enzyme: Node, term: Term) -> bool:
        """Whether its name says more than this term. Then either may be the right one."""
        names = [name for name in _named_by(enzyme) if not _NO_NAME.fullmatch(name)]
        if called := [each for name in names for each in self._called(name)]:
            return term not in called
        # Each of several enzymes may bear the name of them all, as "CNBr+Trypsin".
        siblings = self._siblings(enzyme)
        if len(siblings) > 1:
            return False
        stem = fold(term.name)[:4]
        return bool(self._named(names, siblings)[0]) or any(stem not in fold(n) for n in names)

    def _siblings(self, enzyme: Node) -> list[Node]:
        """The enzymes of its search, with itself."""
        protocols = (protocol.node for protocol in self.index.protocols.values() if protocol)
        lists = (protocol.all("Enzymes", "Enzyme") for protocol in protocols)
        return next((enzymes for enzymes in lists if enzyme in enzymes), [])

    def _cutting_like(self, regexp: str) -> list[Term]:
        try:
            cuts = cuts_of(regexp)
        except PatternError:
            return []
        return enzymes_cutting(cuts.starts, self.vocabulary) if cuts else []

    def _question(self, enzyme: Node) -> Question:
        names = [name for name in _named_by(enzyme) if name.strip()]
        siblings = self._siblings(enzyme)
        meant, is_all_it_says = self._named(names, siblings)
        evidence = (
            f"The file calls it '{brief(names[0])}'." if names else "The file does not name it."
        )
        suggested = meant[0] if is_all_it_says and len(meant) == 1 else None
        ends = self._ends(enzyme)
        if len(siblings) < 2 and not meant:
            suggested = ends.enzyme()
            evidence += f" {ends.describe(suggested)}"
        elif len(siblings) < 2 and suggested and ends.speak_against(suggested):
            evidence += f" {ends.describe(suggested)}"
            suggested = None
        choices = dict.fromkeys(filter(None, (*meant, suggested, *ends.ranked())))
        return Question(
            "enzyme",
            evidence,
            tuple(term.label for term in choices),
            suggested.label if suggested else None,
            brief(names[0]) if names else "",
        )

    def _named(self, names: list[str], siblings: list[Node]) -> tuple[list[Term], bool]:
        """The enzymes that the names lead to, and whether no part of those names is left over."""
        # Of "CNBr+Trypsin", the part that no other enzyme of the search is.
        taken = [
            t
            for e in siblings
            for t in (self.term_of(e), *self._cutting_like(self.regexp_of(e) or "(?!)"))
        ]
        meant: dict[Term, None] = {}
        is_all = True
        for name in names:
            parts = [name] if self._called(name) else _BETWEEN_NAMES.split(name)
            found = [self._called(part)[:1] for part in parts]
            meant.update((term, None) for terms in found for term in terms if term not in taken)
            is_all = is_all and (all(found) or not any(found))
        return list(meant), is_all

    def _called(self, name: str) -> list[Term]:
        return enzymes_called(name, self.vocabulary)

    def _ends(self, enzyme: Node) -> PeptideEnds:
        own = self.peptides_of([enzyme])
        flanked = (
            Flanked(each.peptide.sequence, each.start, each.pre, each.post)
            for each in self.index.all_evidence
            if each.peptide
            if each.peptide in own
        )
        return PeptideEnds(flanked, self.vocabulary)


class MissedCleavages(_EnzymeRepair):
    """Sets an enzyme's missed cleavages to the number that the author answers."""

    def plan_edits(self) -> None:
        """Ask once for each enzyme, however many protocols use it, and plan the answer."""
        alike: dict[tuple[str, str], list[Node]] = {}
        for enzyme in self.nodes.values():
            term, regexp = self.term_of(enzyme), self.regexp_of(enzyme)
            name = term.name if term else next(filter(str.strip, _named_by(enzyme)), regexp)
            alike.setdefault((brief(name), regexp), []).append(enzyme)
        for (name, regexp), enzymes in alike.items():
            rule = self.broken_rules[enzymes[0].place]
            if answer := self.ask(rule, self._question(name, regexp, enzymes)):
                change = assumed(
                    rule, f"Set the missed cleavages of {name} to {answer.value}.", answer
                )
                for enzyme in enzymes:
                    self.plan.add(
                        enzyme.place, change, SetAttribute("missedCleavages", answer.value)
                    )

    def _question(self, name: str, regexp: str, enzymes: list[Node]) -> Question:
        protocols = self.protocols_of(enzymes)
        sequences = {each.sequence for each in self.peptides_of(enzymes) if each.sequence}
        question = missed_cleavages_question(name, regexp, sequences)
        most, suggestion, evidence = (
            int(question.choices[0]),
            question.suggestion,
            question.evidence,
        )
        if stated := dict.fromkeys(pair for each in protocols for pair in _stated_limits(each)):
            (setting, value), *others = stated
            evidence += f" The search has the setting {brief(setting)} = {brief(value)}."
            is_sound = re.fullmatch("[0-9]{1,2}", value) and int(value) >= most
            suggestion = value if is_sound and not others else None
        elif any(map(_searches_a_library, protocols)):
            evidence += " A library search takes its peptides as they are, with no limit."
            suggestion = None
        choices = tuple(dict.fromkeys(filter(None, (*question.choices, suggestion))))
        return replace(question, evidence=evidence, choices=choices, suggestion=suggestion)


def _searches_a_library(protocol: Node) -> bool:
    """Converters call every search an ms-ms search, and keep the engine's settings."""
    if any(kind.has(LIBRARY_SEARCH) for kind in protocol.all("SearchType")):
        return True
    holders = protocol.all("AdditionalSearchParams")
    return any(_LIBRARY.search(p.name or "") for holder in holders for p in holder.shape.params)


def _stated_limits(protocol: Node) -> Iterator[tuple[str, str]]:
    """The name and value of each setting of the engine's own for missed cleavages."""
    for holder in protocol.all("AdditionalSearchParams"):
        for param, value in zip(holder.shape.params, holder.values, strict=True):
            if value and _SETTING.search(param.name or ""):
                yield param.name or "", value.strip()
