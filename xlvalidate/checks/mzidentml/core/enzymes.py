"""An enzyme's SiteRegexp. It is compiled, and never run."""

from functools import cached_property

from xlvalidate.core.records import Node
from xlvalidate.core.text import brief, listed
from xlvalidate.engine.check import Check, on
from xlvalidate.engine.patterns import GuardedPattern, PatternError, PatternTooLarge
from xlvalidate.engine.term_sets import TermSet
from xlvalidate.model.searches import may_hold

_AGENT = "MS:1001045"


class Enzymes(Check):
    name = "enzymes"
    faults = ("regexp", "unnamed")

    @on("Enzyme/SiteRegexp")
    def _site(self, node: Node) -> None:
        text = (node.text or "").strip()
        if names := self._known.get(text):
            holders = node.parent.all("EnzymeName") if node.parent else []
            params = [param for holder in holders for param in holder.shape.params]
            if not may_hold(params, TermSet(ancestors=(_AGENT,)), self.vocabulary):
                self.report("unnamed", node, value=text, terms=listed(names, "or", 3))
        elif text:
            try:
                GuardedPattern(text)
            except PatternTooLarge:
                return
            except PatternError as error:
                escaped = "&lt;" in text or "CDATA" in text
                cause = "It seems to be escaped twice." if escaped else ""
                self.report("regexp", node, value=brief(text), problem=error, cause=cause)

    @cached_property
    def _known(self) -> dict[str, list[str]]:
        known: dict[str, list[str]] = {}
        for term in self.vocabulary.descendants(_AGENT):
            if term.site_regexp and not term.obsolete:
                known.setdefault(term.site_regexp, []).append(f"{term.accession} ({term.name})")
        return known
