"""What a file declares about its software and its kind of search."""

import re

from xlvalidate.core.accessions import (
    ACCEPTOR,
    ANALYSIS_SOFTWARE,
    CONSENSUS_SCORING,
    CROSSLINK_ITEM,
    CROSSLINKING_SEARCH,
    DONOR,
    ENGINE_PEPTIDE_STATISTIC,
    LOCALISATION_SCORING,
    MODIFICATION_INDEX,
    NO_SPECIAL_PROCESSING,
    NONCOVALENT_ITEM,
    NONCOVALENT_SEARCH,
    PEPTIDE_GROUP_ID,
    PEPTIDE_LEVEL_SCORING,
    PEPTIDE_LIST_STATISTIC,
    PEPTIDE_LOCALISATION_STATISTIC,
    PEPTIDE_PAIR_PASSES,
    PEPTIDE_PASSES,
    PEPTIDE_Q_VALUE,
    PRE_FRACTIONATION,
    PROTEOGENOMICS_SEARCH,
    PSM_LOCALISATION_STATISTIC,
)
from xlvalidate.core.records import Node
from xlvalidate.core.text import brief, listed
from xlvalidate.formats.mzidentml.writing.elements import new
from xlvalidate.questions.topics import AS_NAMED, NONE, Question
from xlvalidate.repair.base import NodeRepair, Repair, assumed
from xlvalidate.repair.writer.edits import DROP, Change, Replace
from xlvalidate.vocabulary import Term

_PARAMS = "AdditionalSearchParams"
_SOFTWARE = "MS:1000531"
_VERSION = re.compile(r"(?i)[\s(]+(?:v|version\s*)?[0-9].*")
_OF_CROSSLINKS = re.compile(r"(?i)cross[ _-]?link|\bx-?link")
# Each kind of special processing, and the terms and branches by which a file shows it.
_SIGNS = {
    PEPTIDE_LEVEL_SCORING: (
        PEPTIDE_GROUP_ID,
        PEPTIDE_PASSES,
        PEPTIDE_PAIR_PASSES,
        ENGINE_PEPTIDE_STATISTIC,
        PEPTIDE_Q_VALUE,
        PEPTIDE_LIST_STATISTIC,
    ),
    LOCALISATION_SCORING: (
        MODIFICATION_INDEX,
        PSM_LOCALISATION_STATISTIC,
        "MS:1002506",
        PEPTIDE_LOCALISATION_STATISTIC,
    ),
    CROSSLINKING_SEARCH: (CROSSLINK_ITEM, DONOR, ACCEPTOR, NONCOVALENT_ITEM),
    PROTEOGENOMICS_SEARCH: ("MS:1002636",),
    CONSENSUS_SCORING: ("MS:1002356", "MS:1002125"),
}


class SoftwareTerm(NodeRepair):
    """Replaces a generic software term by the program's own, on the author's answer."""

    def plan_node(self, rule: str, node: Node) -> None:
        software = self.parents[node.place]
        # Any other term says something, which is not ours to replace.
        if software is None or list(node.shape.indexes) not in ([ANALYSIS_SOFTWARE], [_SOFTWARE]):
            return
        name = (software.attrs.get("name") or node.values[0] or "").strip()
        value = (node.values[0] or "").strip()
        known, by_value = self._called(name), self._called(value)
        # "Comet Wrapper" is not Comet, so a first word gives only a choice.
        near = self._programs(re.split(r"[^\w!+-]+", name)[0])
        evidence = f"Its term is only {self.context.terms.label(next(iter(node.shape.indexes)))}."
        if known:
            evidence += f" PSI-MS has a program of that name, {known[0].label}."
        elif name:
            evidence += f" PSI-MS has no program of that name; '{AS_NAMED}' writes it as free text."
        labels = [term.label for term in known[:1]] + ([AS_NAMED] if name else [])
        others = (term.label for term in (*by_value[:1], *near[:1]))
        choices = tuple(dict.fromkeys((*labels, *others)))
        is_disputed = bool(by_value) and by_value != known
        if is_disputed:
            evidence += f" The value of its term names {by_value[0].label}."
        subject = brief(name or software.attrs.get("id") or "")
        question = Question(
            "software",
            evidence,
            (*choices, "a term under MS:1001456"),
            choices[0] if choices and not is_disputed else None,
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
                rule, f"Named the software {self.context.terms.label(answer.value)}.", answer
            )
            self.plan.add(place, change, *self.context.terms.retermed(answer.value))

    def _called(self, name: str) -> list[Term]:
        return self._programs(name) or self._programs(_VERSION.sub("", name))

    def _programs(self, name: str) -> list[Term]:
        return [
            term
            for term in self.vocabulary.named(name, "MS")
            if self.vocabulary.is_child_of(term.accession, ANALYSIS_SOFTWARE) and not term.obsolete
        ]


class EmptyFilters(NodeRepair):
    """Drops a database filter that includes and excludes nothing."""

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
        place, edit = self.context.terms.add(protocol, accession, inside=_PARAMS)
        self.plan.add(place, change, edit)


class CrosslinkingSearch(_ProtocolRepair):
    """Declares a crosslinking search in a protocol whose results show one."""

    accession = CROSSLINKING_SEARCH

    def plan_edits(self) -> None:
        for rule, protocol in self.protocols():
            what = f"Declared {self.context.terms.label(self.accession)}, as the results show"
            holders = protocol.all(_PARAMS) if self.accession == CROSSLINKING_SEARCH else []
            denials = [
                h.places[i] for h in holders for i in h.shape.indexes.get(NO_SPECIAL_PROCESSING, ())
            ]
            change = Change(
                rule, what + ', in place of "no special processing"' * bool(denials) + "."
            )
            self.declare(protocol, self.accession, change)
            for place in denials:
                self.plan.follow(place, change, DROP)


class NoncovalentSearch(CrosslinkingSearch):
    """Declares a search for noncovalent pairs in a protocol whose results show one."""

    accession = NONCOVALENT_SEARCH


class SpecialProcessing(_ProtocolRepair):
    """Declares a protocol's special processing, or that it has none.

    Each kind of it is a way of writing results, so a file that has any shows it.
    """

    def plan_edits(self) -> None:
        terms, shown = self.context.terms, self._shown()
        # Links that are written without the terms for them still show by their reagent.
        used = filter(None, map(self.vocabulary.get, self.context.accessions))
        reagents = sorted(term.name for term in used if term.is_crosslinker)
        for rule, protocol in self.protocols():
            params = (param for holder in protocol.all(_PARAMS) for param in holder.shape.params)
            names = (param.name or "" for param in params if param.free_text)
            setting = next(filter(_OF_CROSSLINKS.search, names), "")
            if not (shown or reagents or setting):
                what = (
                    f"Declared {terms.label(NO_SPECIAL_PROCESSING)}: the file has one search, "
                    "and shows none."
                )
                self.declare(protocol, NO_SPECIAL_PROCESSING, Change(rule, what))
            elif answer := self.ask(rule, self._question(shown, reagents, setting)):
                accession = NO_SPECIAL_PROCESSING if answer.value == NONE else answer.value
                self.declare(
                    protocol,
                    accession,
                    assumed(rule, f"Declared {terms.label(accession)}.", answer),
                )

    def _shown(self) -> list[str]:
        used = self.context.accessions
        above = used.union(*map(self.vocabulary.ancestors, used))
        shown = [kind for kind, signs in _SIGNS.items() if not above.isdisjoint(signs)]
        several = len(self._searches()) > 1 or len(self.index.spectra_data) > 1
        return shown + [PRE_FRACTIONATION] * several

    def _searches(self) -> list[Node]:
        nodes = (node for nodes in self.index.searches.values() for node in nodes)
        return [node for node in nodes if node.shape.tag == "SpectrumIdentification"]

    def _joins_runs(self) -> bool:
        """Whether one list has the results of several runs, as that of fractions has."""
        runs: dict[str | None, set[str | None]] = {}
        for search in self._searches():
            own = runs.setdefault(search.attrs.get("spectrumIdentificationList_ref"), set())
            own.update(each.attrs.get("spectraData_ref") for each in search.all("InputSpectra"))
        return any(len(own) > 1 for own in runs.values())

    def _question(self, shown: list[str], reagents: list[str], setting: str) -> Question:
        terms = self.context.terms
        signs = [terms.name_of(kind) for kind in shown if kind != PRE_FRACTIONATION]
        evidence = [f"The file has terms that go with {listed(signs)}."] if signs else []
        if reagents:
            evidence.append(f"It names the crosslinker {listed(reagents[:3])}.")
        if setting:
            evidence.append(f"The search has the setting '{brief(setting)}'.")
        joins_runs = self._joins_runs()
        if joins_runs:
            evidence.append("One list has several runs, which may be fractions of one sample.")
        elif PRE_FRACTIONATION in shown:
            evidence.append("It has several runs or searches, and no list joins two runs.")
        choices = (NONE, *map(terms.label, dict.fromkeys((*shown, *_SIGNS, PRE_FRACTIONATION))))
        suggestion = None
        if shown == [CROSSLINKING_SEARCH]:
            suggestion = terms.label(CROSSLINKING_SEARCH)
        elif not (signs or reagents or setting or joins_runs):
            suggestion = NONE
        return Question("special-processing", " ".join(evidence), choices, suggestion)
