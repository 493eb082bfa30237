"""An enzyme's SiteRegexp, judged by where it cuts."""

import re
from functools import lru_cache, partial

from xlvalidate.core.accessions import CLEAVAGE_AGENT, NO_CLEAVAGE, NO_ENZYME, UNSPECIFIC_CLEAVAGE
from xlvalidate.core.patterns import GuardedPattern, PatternError, PatternTooLarge
from xlvalidate.core.records import Node, Param
from xlvalidate.core.text import brief, listed
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import on
from xlvalidate.engine.term_sets import TermSet
from xlvalidate.model.cleavage import Cuts, cuts_of, enzymes_cutting, has_short_site, sites_of
from xlvalidate.model.searches import may_hold
from xlvalidate.vocabulary import Term

# Each expression may take a second, so a file does not get to try any number of them.
_MOST_EXPRESSIONS = 10
# X!Tandem writes "after K or R, unless P follows" as [KR]|{P}.
_TANDEM = re.compile(r"(\[[A-Z]+\])\|\{([A-Z]+)\}")
_ESCAPED_TWICE = "It seems to be escaped twice."


class Enzymes(Check):
    """Finds a SiteRegexp that is malformed, cuts nowhere, or does not cut as its enzyme does."""

    name = "enzymes"
    faults = ("regexp", "unnamed", "nowhere", "consumes", "other-enzyme")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._cuts: dict[str, Cuts | None] = {}
        self._why_nowhere = lru_cache(None)(_why_nowhere)

    @on("Enzyme/SiteRegexp")
    def _site(self, node: Node) -> None:
        text = (node.text or "").strip()
        holders = node.parent.all("EnzymeName") if node.parent else []
        params = [param for holder in holders for param in holder.shape.params]
        terms = [*filter(None, (self.vocabulary.get(param.accession or "") for param in params))]
        if not text or any(text == term.site_regexp for term in terms):
            return
        try:
            if text not in self._cuts and len(self._cuts) < _MOST_EXPRESSIONS:
                self._cuts[text] = cuts_of(text)
            elif text not in self._cuts:
                GuardedPattern(text)
        except PatternTooLarge:
            return
        except PatternError as error:
            cause = _ESCAPED_TWICE if "&lt;" in text or "CDATA" in text else ""
            self.report(
                "regexp", node, cause_key=text, value=brief(text), problem=error, cause=cause
            )
            return
        # Engines fill the element with anything where there is no rule.
        ruleless = any(
            term.accession in (NO_ENZYME, NO_CLEAVAGE, UNSPECIFIC_CLEAVAGE) for term in terms
        )
        if (cuts := self._cuts.get(text)) and not ruleless:
            self._judge(node, text, cuts, params, terms)

    def _judge(
        self, node: Node, text: str, cuts: Cuts, params: list[Param], terms: list[Term]
    ) -> None:
        report = partial(self.report, cause_key=text, value=brief(text))
        own = [(term, sites) for term in terms if (sites := sites_of(term))]
        if not cuts.starts:
            if (cause := self._why_nowhere(text)) or has_short_site(text):
                report("nowhere", node, cause=cause)
        elif any(_overlap(cuts.starts, sites) for _, sites in own):
            return
        elif cuts.starts != cuts.ends and (meant := self._meant(text, cuts)):
            report(
                "consumes", node, terms=self._names(meant), right=meant[0].site_regexp or "(?=.)"
            )
        elif own:
            term = own[0][0]
            report("other-enzyme", node, terms=self._names([term]), right=term.site_regexp)
        elif not may_hold(params, TermSet(ancestors=(CLEAVAGE_AGENT,)), self.vocabulary) and (
            alike := enzymes_cutting(cuts.starts, self.vocabulary)
        ):
            report("unnamed", node, terms=self._names(alike))

    def _meant(self, text: str, cuts: Cuts) -> list[Term]:
        """The enzymes that cut where the matches end."""
        tandem = _TANDEM.fullmatch(text)
        meant = cuts_of(f"(?<={tandem[1]})(?![{tandem[2]}])") if tandem else cuts
        return enzymes_cutting(meant.ends, self.vocabulary) if meant else []

    def _names(self, terms: list[Term]) -> str:
        return listed([self.vocabulary.label(term.accession) for term in terms], "or", 3)


def _overlap(one: frozenset[int], other: frozenset[int]) -> bool:
    """Engines differ on exceptions and minor sites, such as trypsin's before proline."""
    return 2 * len(one & other) >= min(len(one), len(other))


def _why_nowhere(text: str) -> str:
    """The slip without which it would cut."""
    import html

    for mended, cause in (
        ("".join(text.split()), "White space in it is matched literally, and no protein has any."),
        (html.unescape(text).removeprefix("<![CDATA[").removesuffix("]]>"), _ESCAPED_TWICE),
        (text.upper(), "Residues are written in capitals."),
    ):
        try:
            if mended != text and (cuts := cuts_of(mended)) and cuts.starts:
                return cause
        except PatternError:
            continue
    return ""
