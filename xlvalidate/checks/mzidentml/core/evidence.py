"""PeptideEvidence: it has a position, is written once, and is cited by the items of its peptide."""

from array import array
from collections import defaultdict
from collections.abc import Container, Hashable, Iterator, Sequence
from functools import partial
from heapq import merge
from itertools import compress, count, islice, repeat

from xlvalidate.core.records import Node, Shape, Spot, Visitor
from xlvalidate.core.sharing import repeated
from xlvalidate.core.tables import Table
from xlvalidate.core.text import listed
from xlvalidate.core.values import integer
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import on, per_batch, per_shape
from xlvalidate.model.entities import Evidence, Peptide
from xlvalidate.model.index import Index
from xlvalidate.model.searches import databases_of, maps_to_proteins, searches

_REF = "PeptideEvidenceRef"


class EvidenceRules(Check):
    """Finds PeptideEvidence that is repeated, uncited, or without a sound position."""

    name = "evidence"
    faults = ("repeated", "no-position", "bad-position", "uncited", "partly-cited")
    known_to_filters = ("repeated", "no-position", "bad-position", "uncited", "partly-cited")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._index = context.use(Index)
        self._done = 0
        # By place, for the few that have one: the reading frame.
        self._frames: dict[int, int] = {}
        # By the attributes that they lack: rows of the evidence table.
        self._lacking: dict[str, array[int]] = {}
        # Of each peptide that has several sites: the row of one evidence for each.
        self._sites: dict[Peptide | None, array[int]] = {}

    @per_batch("PeptideEvidence")
    def _evidence(self, table: Table) -> None:
        lacks = table.by_shape(_lacking)
        for lacking in filter(None, dict.fromkeys(lacks)):
            rows = count(len(self._index.evidence) - len(table))
            own = compress(rows, map(lacking.__eq__, lacks))
            self._lacking.setdefault(lacking, array("I")).extend(own)
        if any(frames := table.attribute("frame")):
            for place, frame in zip(table.places, map(integer, frames), strict=True):
                if frame:
                    self._frames[place] = frame

    @on("SequenceCollection")
    def _sequences(self, node: Node) -> None:
        table, first = self._index.evidence, self._done
        self._done = len(table)
        several = repeated(
            peptide.place for peptide in islice(table.peptides, first, None) if peptide
        )
        shared: defaultdict[Peptide, array[int]] = defaultdict(partial(array, "q"))
        columns = zip(count(), table.peptides, table.proteins, table.starts, table.ends)
        for row, peptide, protein, start, end in islice(columns, first, None):
            if (start is not None and start < 1) or (end is not None and end < (start or 1)):
                self._position(table.at(row))
            if peptide and protein and peptide.place in several:
                shared[peptide].append(row)
        for peptide, rows in shared.items():
            self._repeats(peptide, rows)

    def _position(self, evidence: Evidence) -> None:
        start, end = evidence.start, evidence.end
        if start is not None and start < 1:
            problem = f"start is {start}, and positions count from 1"
            counted = ", or they count from 0" if start == 0 and end != 0 else ""
            cause = f"It is a placeholder{counted}." if start >= -1 else ""
        elif end is not None and end < (start or 1):
            # On the reverse strand, a peptide runs towards the start of the sequence.
            if end > 0 and self._frames.get(evidence.place, 0) < 0:
                return
            problem, cause = f"end is {end}, which is before the start, {start or 1}", ""
        else:
            return
        self.report("bad-position", evidence.spot, cause_key=cause, problem=problem, cause=cause)

    def _repeats(self, peptide: Peptide, rows: "array[int]") -> None:
        """Reports each row whose site an earlier one has."""
        table = self._index.evidence
        seen: dict[Hashable, int] = {}
        # Nearly always, the proteins alone tell that.
        if len(set(map(table.proteins.__getitem__, rows))) < len(rows):
            for row in rows:
                if (first := seen.setdefault(self._site(row), row)) != row:
                    self._repeated(table.places[first], table.at(row))
            rows = array("q", seen.values())
        if len(rows) > 1:
            self._sites[peptide] = rows

    def _repeated(self, first: int, evidence: Evidence) -> None:
        # Placeholders, such as 0 to 0, may stand for two different places.
        placed = evidence.start is not None and (evidence.end is None or evidence.end > 0)
        peptide, protein = evidence.peptide, evidence.protein
        if placed and self._index.evidence.is_sound(evidence) and peptide and protein:
            self.report(
                "repeated",
                evidence.spot,
                related=[(first, "the first one")],
                peptide=peptide.id,
                protein=protein.id,
                start=evidence.start,
            )

    def _site(self, row: int) -> Hashable:
        table = self._index.evidence
        frame = self._frames.get(table.places[row]) if self._frames else None
        return table.proteins[row], table.starts[row], frame

    @per_shape("SpectrumIdentificationItem")
    def _item(self, sample: Node) -> Visitor | None:
        cites = _REF in sample.shape.children
        if sample.shape.faulty or (cites and not self._sites):
            return None
        index = self._index
        databases = databases_of(index, sample)
        if not maps_to_proteins(index, index.protocol_of(sample), databases):
            return None
        if not cites:
            return partial(self.report, "uncited")
        peptide_of, sites_of = index.peptides.get, self._sites.get

        def visit(node: Node) -> None:
            peptide = peptide_of(node.attrs.get("peptide_ref") or "")
            if rows := sites_of(peptide):
                self._cited(node, peptide, rows, databases)

        return self.with_row_filter(visit, self._suspects)

    def _suspects(self, items: Table) -> Iterator[int]:
        """Those that do not cite the very rows which stand for their peptide's sites."""
        refs, row_of = items.children(_REF), self._index.evidence.row
        cited = refs.by_parent(refs.attribute("peptideEvidence_ref"))
        peptides = map(self._index.peptides.get, items.attribute("peptide_ref"))
        for item, rows in zip(items.places, map(self._sites.get, peptides), strict=True):
            if rows and not set(map(row_of, cited.get(item, ()))).issuperset(rows):
                yield item

    def _cited(
        self, node: Node, peptide: Peptide | None, rows: Sequence[int], databases: Container[object]
    ) -> None:
        table = self._index.evidence
        refs = [child.attrs for child in node.children if child.shape.tag == _REF]
        found = {table.row(attrs.get("peptideEvidence_ref")) for attrs in refs}
        if found.issuperset(rows):
            return
        cited = set()
        for row in found:
            if row is None or table.peptides[row] is not peptide:
                return
            cited.add(self._site(row))
        # Another search of this file may have found the peptide in another database.
        sites: dict[str | None, list[int]] = {}
        for row in rows:
            if (protein := table.proteins[row]) and protein.database_ref in databases:
                sites.setdefault(protein.database_ref, []).append(row)
        if len(cited) < (total := sum(map(len, sites.values()))):
            others = (
                row for rows in sites.values() for row in rows if self._site(row) not in cited
            )

            def example() -> str | None:
                return "" if (row := next(others, None)) is None else table.ids[row]

            self.report("partly-cited", node, cited=len(cited), total=total, example=example)

    def finish(self) -> None:
        """Report missing positions. They hang on the kind of search, which is declared later."""
        if not self._lacking:
            return
        kinds = [(maps_to_proteins(self._index, *s), s[1]) for s in searches(self._index)]
        if not any(maps for maps, _ in kinds):
            return
        excused = {name for maps, databases in kinds if not maps for name in databases}
        table = self._index.evidence
        for row, missing in merge(*(zip(rows, repeat(m)) for m, rows in self._lacking.items())):
            protein = table.proteins[row]
            database = protein.database_ref if protein else None
            if database not in excused and not self.counted("no-position", missing):
                spot = Spot(table.places[row], table.ids[row])
                self.report("no-position", spot, cause_key=missing, missing=missing)


def _lacking(evidence: Shape) -> str:
    return listed([name for name in ("start", "end") if name not in evidence.attributes])
