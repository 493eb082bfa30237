"""Whether an accession stands for one protein."""

from xlvalidate.core.text import brief
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.model.decoys import targets
from xlvalidate.model.entities import Protein
from xlvalidate.model.index import Index
from xlvalidate.model.proteins import fragments_among, identities


class ProteinAccessions(Check):
    """Finds accessions that several sequences share, or whose sequences are only fragments."""

    name = "accessions"
    faults = ("shared", "fragments")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._index = context.use(Index)

    def finish(self) -> None:
        proteins = self._index.all_proteins
        if len({protein.accession for protein in proteins}) == len(proteins):
            return
        namesakes: dict[tuple[str | None, str], list[Protein]] = {}
        for protein in targets(self._index):
            if protein.accession:
                namesakes.setdefault((protein.database_ref, protein.accession), []).append(protein)
        if all(len(group) == 1 for group in namesakes.values()):
            return
        fragments = fragments_among(self._index.all_evidence)
        for (_, accession), group in namesakes.items():
            if len(group) > 1:
                self._compare(accession, group, fragments.issuperset(group))

    def _compare(self, accession: str, group: list[Protein], are_fragments: bool) -> None:
        identity_of, first = identities(group), group[0]
        seen = {identity_of[first]}
        for protein in group:
            if identity_of[protein] not in seen:
                seen.add(identity_of[protein])
                self.report(
                    "fragments" if are_fragments else "shared",
                    protein.spot,
                    related=[(first.place, "the other protein")],
                    cause_key=None if are_fragments else accession,
                    accession=brief(accession),
                    other=brief(first.id or ""),
                    what="sequences" if protein.sequence and first.sequence else "lengths",
                )
