"""What a file declares about its software and its kind of search."""

import re

from xlvalidate.core.records import Node
from xlvalidate.core.text import brief, listed
from xlvalidate.formats.mzidentml.writing.elements import new
from xlvalidate.model.entities import CROSSLINK_ITEM
from xlvalidate.questions.topics import AS_NAMED, NONE, Question, label
from xlvalidate.repair.base import NodeRepair, Repair, assumed
from xlvalidate.repair.writer.edits import DROP, Change, Replace

_PARAMS = "AdditionalSearchParams"
_ANALYSIS_SOFTWARE, _SOFTWARE = "MS:1001456", "MS:1000531"
_PEPTIDE_SCORING, _LOCALISATION, _CONSENSUS = "MS:1002490", "MS:1002491", "MS:1002492"
_FRACTIONS, _CROSSLINKING, _NO_PROCESSING = "MS:1002493", "MS:1002494", "MS:1002495"
_PROTEOGENOMICS, _NONCOVALENT = "MS:1002635", "MS:1003330"
# Each kind of special processing, and the terms and branches by which a file shows it.
_SIGNS = {
    _PEPTIDE_SCORING: ("MS:1002520", "MS:1002500", "MS:1003339", "MS:1002358"),
    _LOCALISATION: ("MS:1002504", "MS:1001968", "MS:1002506", "MS:1002549"),
    _CROSSLINKING: (CROSSLINK_ITEM, "MS:1002509", "MS:1002510", "MS:1003331"),
    _PROTEOGENOMICS: ("MS:1002636",),
    _CONSENSUS: ("MS:1002356", "MS:1002125"),
}


class SoftwareTerm(NodeRepair):
    def plan_node(self, rule: str, node: Node) -> None:
        software = self.parents[node.place]
        # Any other term says something, which is not ours to replace.
        if software is None or list(node.shape.indexes) not in ([_ANALYSIS_SOFTWARE], [_SOFTWARE]):
            return
        name = (software.attrs.get("name") or node.values[0] or "").strip()
        words = dict.fromkeys((name, *re.split(r"[^\w!+-]+", name)[:1]))
        known = [term for word in words for term in self.vocabulary.named(word, "MS")]
        known = [
            t
            for t in known
            if self.vocabulary.is_child_of(t.accession, _ANALYSIS_SOFTWARE) and not t.obsolete
        ]
        evidence = f"Its term is only {self.run.terms.label(next(iter(node.shape.indexes)))}."
        if known:
            evidence += f" PSI-MS has a program of that name, {label(known[0])}."
        elif name:
            evidence += f" PSI-MS has no program of that name; '{AS_NAMED}' writes it as free text."
        choices = (*map(label, known[:1]), *([AS_NAMED] if name else []))
        subject = brief(name or software.attrs.get("id") or "")
        question = Question(
            "software",
            evidence,
            (*choices, "a term under MS:1001456"),
            choices[0] if choices else None,
            subject,
        )
        answer = self.ask(rule, question)
        if answer is None or (answer.value == AS_NAMED and not name):
            return
        place = node.places[next(iter(node.shape.indexes.values()))[0]]
        if answer.value == AS_NAMED:
            change = assumed(rule, f"Named the software '{subject}' in free text.", answer)
            self.plan.add(place, change, Replace(new("userParam", name=name)))
        else:
            change = assumed(
                rule, f"Named the software {self.run.terms.label(answer.value)}.", answer
            )
            self.plan.add(place, change, *self.run.terms.retermed(answer.value))


class EmptyFilters(NodeRepair):
    def plan_node(self, rule: str, node: Node) -> None:
        kinds = node.all("FilterType")
        # A value or free text in its type may be what it filters by.
        if not any(any(k.values) or any(p.free_text for p in k.shape.params) for k in kinds):
            change = Change(rule, "Dropped a database filter that includes and excludes nothing.")
            self.plan.add(node.place, change, DROP)


class _ProtocolRepair(Repair):
    def protocols(self) -> list[tuple[str, Node]]:
        """Those that break the rules, each with its rule."""
        nodes = [protocol.node for protocol in self.index.protocols.values() if protocol]
        return [
            (self.broken_rules[node.place], node)
            for node in nodes
            if node.place in self.broken_rules
        ]

    def declare(self, protocol: Node, accession: str, change: Change) -> None:
        place, edit = self.run.terms.add(protocol, accession, inside=_PARAMS)
        self.plan.add(place, change, edit)


class CrosslinkingSearch(_ProtocolRepair):
    accession = _CROSSLINKING

    def plan_edits(self) -> None:
        for rule, protocol in self.protocols():
            what = f"Declared {self.run.terms.label(self.accession)}, as the results show"
            holders = protocol.all(_PARAMS) if self.accession == _CROSSLINKING else []
            denials = [
                h.places[i] for h in holders for i in h.shape.indexes.get(_NO_PROCESSING, ())
            ]
            change = Change(
                rule, what + ', in place of "no special processing"' * bool(denials) + "."
            )
            self.declare(protocol, self.accession, change)
            for place in denials:
                self.plan.follow(place, change, DROP)


class NoncovalentSearch(CrosslinkingSearch):
    accession = _NONCOVALENT


class SpecialProcessing(_ProtocolRepair):
    """Each kind of it is a way of writing results, so a file that has any shows it."""

    def plan_edits(self) -> None:
        terms, shown = self.run.terms, self._shown()
        for rule, protocol in self.protocols():
            if not shown:
                what = (
                    f"Declared {terms.label(_NO_PROCESSING)}: the file has one search, "
                    "and shows none."
                )
                self.declare(protocol, _NO_PROCESSING, Change(rule, what))
            elif answer := self.ask(rule, self._question(shown)):
                accession = _NO_PROCESSING if answer.value == NONE else answer.value
                self.declare(
                    protocol,
                    accession,
                    assumed(rule, f"Declared {terms.label(accession)}.", answer),
                )

    def _shown(self) -> list[str]:
        used = self.run.accessions
        above = used.union(*map(self.vocabulary.ancestors, used))
        shown = [kind for kind, signs in _SIGNS.items() if not above.isdisjoint(signs)]
        searches = [
            n
            for nodes in self.index.searches.values()
            for n in nodes
            if n.shape.tag == "SpectrumIdentification"
        ]
        several = len(searches) > 1 or len(self.index.spectra_data) > 1
        return shown + [_FRACTIONS] * several

    def _question(self, shown: list[str]) -> Question:
        terms = self.run.terms
        signs = [terms.name_of(kind) for kind in shown if kind != _FRACTIONS]
        evidence = [f"The file has terms that go with {listed(signs)}."] if signs else []
        if _FRACTIONS in shown:
            evidence.append(
                "It has several runs or searches, which may be fractions of one sample."
            )
        choices = (NONE, *map(terms.label, dict.fromkeys((*shown, *_SIGNS, _FRACTIONS))))
        suggestion = (
            NONE if not signs else terms.label(shown[0]) if shown == [_CROSSLINKING] else None
        )
        return Question("special-processing", " ".join(evidence), choices, suggestion)
