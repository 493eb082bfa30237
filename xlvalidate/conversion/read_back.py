"""Proves that a new file reads back as the matches that were written into it."""

import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import repeat

from xlvalidate.core.accessions import CROSSLINK_ITEM, LOOPLINK_ITEM
from xlvalidate.core.sharing import Memo
from xlvalidate.core.tables import Part, Table
from xlvalidate.core.values import finite_numbers
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import Listener, per_batch
from xlvalidate.formats.mzidentml.writing import content
from xlvalidate.formats.mzidentml.writing.params import decimal
from xlvalidate.model.entities import ModificationPattern
from xlvalidate.model.index import Index
from xlvalidate.model.matches import Matches

_NOT_ASCII = re.compile("[^ -~]")


@dataclass
class Digest:
    """How many matches and pieces of evidence there are, and sums of their hashes."""

    matches: int = 0
    of_matches: int = 0
    evidence: int = 0
    of_evidence: int = 0

    def add_match(self, *facets: Hashable) -> None:
        self.matches += 1
        self.of_matches += hash(facets)

    def add_evidence(self, *facets: Hashable) -> None:
        self.evidence += 1
        self.of_evidence += hash(facets)


def digested(
    analytes: Sequence[content.Analyte], results: Iterable[content.Result], digest: Digest
) -> Iterator[content.Result]:
    """Pass the results on to the writer, and add them to the digest."""
    for peptide in (each for analyte in analytes for each in analyte.peptides):
        for protein, start in peptide.places:
            digest.add_evidence(peptide.sequence, _ascii(protein.accession), start, protein.decoy)
    hashes = Memo(_written_peptide, 100_000)
    for result in results:
        spectrum = result.spectra_data_id, _ascii(result.spectrum_id)
        for match in result.matches:
            peptides = tuple(
                [
                    (hashes[each], _written_scores(match, index))
                    for index, each in enumerate(match.analyte.peptides)
                ]
            )
            digest.add_match(spectrum, match.charge, match.mz, match.rank, match.passes, peptides)
        yield result


def _written_scores(match: content.Match, peptide: int) -> int:
    pairs = zip(match.scores, match.values, strict=True)
    own = [(it.accession or it.name, value) for it, value in pairs if it.peptide in (None, peptide)]
    return hash(tuple(own))


def _written_peptide(peptide: content.Peptide) -> int:
    changes = tuple(
        (at, None if declared.mass is None else decimal(declared.mass), declared.role)
        for at, declared, _ in peptide.changes
    )
    return hash((peptide.sequence, hash(changes)))


def _ascii(text: str) -> str:
    """A text without what XML cannot hold, and without what that is replaced by in writing."""
    return text if text.isascii() and text.isprintable() else _NOT_ASCII.sub("", text)


class ReadBack(Listener):
    """Takes the digest of a file while it is checked."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._index, self._matches = context.use(Index), context.use(Matches)
        self._patterns = Memo(_read_changes)
        self.digest = Digest()

    @per_batch("SpectrumIdentificationResult")
    def _results(self, results: Table) -> None:
        ids = [_ascii(each or "") for each in results.attribute("spectrumID")]
        names = zip(results.attribute("spectraData_ref"), ids, strict=True)
        spectra = dict(zip(results.places, names, strict=True))
        scores = results.children("SpectrumIdentificationItem").column(_read_scores)
        for match in self._matches.latest:
            peptides = [
                (it and hash((it.sequence, self._patterns[it.form])), scores[row])
                for it, row in zip(match.peptides, match.rows, strict=True)
            ]
            facets = match.charge, match.mz, match.rank, match.passes, tuple(peptides)
            self.digest.add_match(spectra[match.result], *facets)

    def finish(self) -> None:
        table = self._index.evidence
        columns = zip(table.peptides, table.proteins, table.starts, table.flags, strict=True)
        for peptide, protein, start, flags in columns:
            names = peptide and peptide.sequence, protein and _ascii(protein.accession or "")
            self.digest.add_evidence(*names, start, flags.decoy)


def _read_scores(items: Part) -> Iterable[int]:
    """Each parameter of an item is a score, but for those that say what kind of match it is."""
    columns = [
        zip(repeat(param.accession or param.name), finite_numbers(items.term(index)))
        for index, param in enumerate(items.shape.params)
        if param.accession not in (CROSSLINK_ITEM, LOOPLINK_ITEM)
    ]
    return map(hash, zip(*columns, strict=True) if columns else [()] * len(items))


def _read_changes(pattern: ModificationPattern) -> int:
    return hash(tuple((it.location, it.written, it.role) for it in pattern.modifications))
