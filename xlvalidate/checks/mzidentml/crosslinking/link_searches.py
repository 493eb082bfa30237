"""Whether a protocol declares the kinds of match that its list holds."""

from functools import cached_property

from xlvalidate.core.accessions import CROSSLINK_ITEM, CROSSLINKING_SEARCH, NONCOVALENT_SEARCH
from xlvalidate.core.records import Node, Visitor
from xlvalidate.core.tables import Table
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import per_shape
from xlvalidate.model.entities import Match
from xlvalidate.model.links import differ
from xlvalidate.model.matches import Matches
from xlvalidate.model.protocols import Protocol

_HOLDS = {"crosslink": "crosslinks", "looplink": "looplinks", "stub": "cleaved stubs"}


class LinkSearches(Check):
    """Finds links, noncovalent pairs and reagents that a list has and its protocol omits.

    Each fault is reported once per protocol, at the protocol.
    """

    name = "link-searches"
    faults = ("undeclared", "undeclared-noncovalent", "undeclared-reagent")
    known_to_filters = ("undeclared", "undeclared-noncovalent", "undeclared-reagent")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._matches = context.use(Matches)
        self._index = self._matches.index
        # For each protocol, the faults and the reagents that are still to be looked for.
        self._open: dict[Protocol, tuple[set[str], set[tuple[str, ...]]]] = {}

    @cached_property
    def _reagents(self) -> set[tuple[str, ...]]:
        return {end.names for end in self._index.modifications if end.role == "donor"}

    @per_shape("SpectrumIdentificationResult")
    def _results(self, sample: Node) -> Visitor | None:
        protocol = self._index.protocol_of(sample)
        if protocol is None:
            return None
        if protocol not in self._open:
            self._open[protocol] = self._undeclared(protocol)
        terms, reagents = self._open[protocol]

        def may_show(match: Match) -> bool:
            if match.kind == "noncovalent":
                return NONCOVALENT_SEARCH in terms
            return match.kind != "linear" and (bool(reagents) or CROSSLINKING_SEARCH in terms)

        def visit(node: Node) -> None:
            for match in filter(may_show, self._matches.of(node)):
                if match.kind == "noncovalent":
                    terms.remove(NONCOVALENT_SEARCH)
                    self._report("undeclared-noncovalent", protocol, match)
                else:
                    self._linked(protocol, match, terms, reagents)

        def suspects(results: Table) -> list[int]:
            return [match.result for match in filter(may_show, self._matches.latest)]

        return self.with_row_filter(visit, suspects) if terms or reagents else None

    def _undeclared(self, protocol: Protocol) -> tuple[set[str], set[tuple[str, ...]]]:
        holders = protocol.node.all("AdditionalSearchParams")
        terms = {
            t
            for t in (CROSSLINKING_SEARCH, NONCOVALENT_SEARCH)
            if not any(h.has(t) for h in holders)
        }
        declared = {searched.names for searched in protocol.modifications if searched.role}
        # An acceptor with no name belongs to a donor that has one.
        declared = (declared - {()}) or declared
        missing = {
            names
            for names in self._reagents
            if all(differ(names, other, self.vocabulary) for other in declared)
        }
        return (set() if protocol.node.shape.faulty else terms), missing

    def _linked(
        self, protocol: Protocol, match: Match, terms: set[str], reagents: set[tuple[str, ...]]
    ) -> None:
        kind = "crosslink" if match.items[0].has(CROSSLINK_ITEM) else match.kind
        if CROSSLINKING_SEARCH in terms and kind in _HOLDS:
            terms.remove(CROSSLINKING_SEARCH)
            self._report("undeclared", protocol, match, holds=_HOLDS[kind])
        for peptide in filter(None, match.peptides):
            for end in peptide.form.ends:
                if end.role == "donor" and end.names in reagents:
                    reagents.remove(end.names)
                    name = (
                        self.vocabulary.label(end.names[0]) if end.names else "an unnamed reagent"
                    )
                    self._report("undeclared-reagent", protocol, match, reagent=name)

    def _report(self, fault: str, protocol: Protocol, match: Match, **values: str) -> None:
        related = [(match.items[0].place, "the first such match")]
        self.context.report(f"{self.name}.{fault}", protocol.node, values, related)
