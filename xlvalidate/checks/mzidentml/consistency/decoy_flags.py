"""Whether a file says consistently which proteins are decoys."""

import re
from collections.abc import Callable

from xlvalidate.core.accessions import DECOY_PATTERN
from xlvalidate.core.patterns import GuardedPattern, PatternError, PatternTooLarge
from xlvalidate.core.records import Node, Spot
from xlvalidate.core.tables import Table
from xlvalidate.core.text import brief
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import per_batch
from xlvalidate.model.decoys import is_decoy_item
from xlvalidate.model.entities import Protein
from xlvalidate.model.matches import Matches

_ONLY_DECOYS = "MS:1001453"
# Nearly all patterns are a plain word, which cannot be slow.
_PLAIN = re.compile(r"\^?[\w:-]{1,100}\$?")

Matcher = Callable[[str], object]


class DecoyFlags(Check):
    """Finds `isDecoy` flags that contradict each other, the accessions or the decoy pattern."""

    name = "decoy-flags"
    faults = ("mixed", "pattern", "bad-pattern", "all-decoys", "shared-accession")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._matches = context.use(Matches)
        self._index = self._matches.index
        self._has_target = False
        self._first: Spot | None = None
        self._matchers: dict[str, Matcher | None] = {}

    @per_batch("SpectrumIdentificationResult")
    def _results(self, results: Table) -> None:
        if not self._has_target and (matches := self._matches.latest):
            self._first = self._first or matches[0].items[0].spot()
            self._has_target = not all(
                any(is_decoy_item(item, self._index) for item in match.items) for match in matches
            )

    def finish(self) -> None:
        databases = [node for node in self._index.databases.values() if node]
        only_decoys = databases and all(node.has(_ONLY_DECOYS) for node in databases)
        if self._first and not (self._has_target or only_decoys):
            self.report("all-decoys", self._first)
        # The row of the first evidence of each protein as a target, and as a decoy.
        targets: dict[Protein, int] = {}
        decoys: dict[Protein, int] = {}
        table = self._index.evidence
        for row, (protein, flags) in enumerate(zip(table.proteins, table.flags, strict=True)):
            if protein and flags.decoy is not None:
                (decoys if flags.decoy else targets).setdefault(protein, row)
        for protein in [protein for protein in decoys if protein in targets]:
            self.report(
                "mixed",
                table.at(decoys.pop(protein)).spot,
                related=[(table.places[targets.pop(protein)], "evidence that is not a decoy")],
                accession=brief(protein.accession or ""),
            )
        by_accession = {protein.accession: protein for protein in targets if protein.accession}
        for protein in list(decoys):
            if target := by_accession.get(protein.accession or ""):
                del decoys[protein]
                self.report(
                    "shared-accession",
                    protein.spot,
                    related=[(target.place, "the target")],
                    accession=brief(protein.accession or ""),
                )
        self._patterns(databases, [*targets.values(), *decoys.values()])

    def _patterns(self, databases: list[Node], firsts: list[int]) -> None:
        declared: dict[str | None, tuple[Node, list[tuple[str, Matcher]]]] = {}
        for node in databases:
            places = node.shape.indexes.get(DECOY_PATTERN, ())
            found = [(node.values[at] or "", self._matcher(node, at)) for at in places]
            usable = [(text, matcher) for text, matcher in found if matcher]
            if usable and len(usable) == len(found):
                declared[node.attrs.get("id")] = node, usable
        for evidence in map(self._index.evidence.at, firsts if declared else ()):
            protein = evidence.protein
            if not (protein and protein.accession and protein.database_ref in declared):
                continue
            node, patterns = declared[protein.database_ref]
            answers = [matcher(protein.accession) for _, matcher in patterns]
            if None not in answers and any(answers) != evidence.decoy:
                self.report(
                    "pattern",
                    evidence.spot,
                    related=[(node.places[node.shape.indexes[DECOY_PATTERN][0]], "the pattern")],
                    cause_key=evidence.decoy,
                    accession=brief(protein.accession),
                    flagged="a decoy" if evidence.decoy else "a target",
                    matches="does not match" if evidence.decoy else "matches",
                    pattern=brief(patterns[0 if evidence.decoy else answers.index(True)][0]),
                )

    def _matcher(self, database: Node, at: int) -> Matcher | None:
        text = (database.values[at] or "").strip()
        if text and text not in self._matchers:
            self._matchers[text] = None
            try:
                self._matchers[text] = _compiled(text)
            except PatternTooLarge:
                pass
            except PatternError as error:
                self.report("bad-pattern", database.spot(at), pattern=brief(text), problem=error)
        return self._matchers.get(text)


def _compiled(text: str) -> Matcher:
    if _PLAIN.fullmatch(text):
        search = re.compile(text).search
        return lambda accession: search(accession) is not None
    return GuardedPattern(text).search
