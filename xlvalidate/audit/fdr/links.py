"""The links that a scientist would report: the passing target residue pairs, and their proteins."""

from collections import Counter

from xlvalidate.audit.fdr.collector import CrosslinkCollector
from xlvalidate.audit.fdr.records import LINKS, LinkedPeptide
from xlvalidate.audit.fdr.recount import units
from xlvalidate.core.text import brief
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.model.index import Index
from xlvalidate.model.proteins import accession_of


class ReportedLinks(Check):
    """Puts the passing target links into the summary of `check`. It finds no faults."""

    name = "reported-links"
    format = "mzIdentML"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._collector = context.use(CrosslinkCollector)

    def finish(self) -> None:
        csms = self._collector.results().csms
        if not csms:
            return
        targets = [csm for csm in csms if csm.passes and not csm.pair.decoys]
        pairs = [csm.pair for csm in units(targets, "residue_pair")]
        links = Counter(pair.link for pair in pairs)
        drawn = [(pair.link, *_ends(pair.ends)) for pair in pairs]
        names = {name for _, one, _, other, _ in drawn for name in (one, other)}
        self.context.file.summary["links"] = {
            "matches": len(targets),
            "residue_pairs": {link: links[link] for link in LINKS},
            "proteins": len(names),
            "lengths": self._lengths(names),
            # The kind of link, and the protein and position of each end; 0 for no known position.
            "pairs": drawn,
        }

    def _lengths(self, names: set[str]) -> dict[str, int]:
        return {
            name: len(protein.sequence or "") or protein.length or 0
            for protein in self.context.use(Index).all_proteins
            if (name := brief(accession_of(protein), 200)) in names
        }


def _ends(ends: tuple[LinkedPeptide, LinkedPeptide]) -> tuple[str, int, str, int]:
    """Of several proteins, one that both ends share stands for all, or else the first."""
    shared = ends[0].proteins & ends[1].proteins
    found = []
    for end in ends:
        protein, start = next((it for it in end.places if it.protein in shared), end.places[0])
        found.append((brief(protein.accession, 200), start + end.residue - 1 if start else 0))
    return *found[0], *found[1]
