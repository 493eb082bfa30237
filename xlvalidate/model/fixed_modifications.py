"""Which of a search's fixed modifications a peptide lacks."""

from operator import itemgetter

from xlvalidate.core.accessions import PEPTIDE_C_TERM, PEPTIDE_N_TERM, STUB
from xlvalidate.model.entities import Modification, Peptide
from xlvalidate.model.protocols import Protocol, SearchModification
from xlvalidate.model.residues import on_wrong_residue
from xlvalidate.vocabulary import Vocabulary

Missing = list[tuple[SearchModification, int]]


class FixedModifications:
    """The fixed modifications of a protocol whose sites follow from the peptide alone.

    That leaves out those with a motif, and those of a protein terminus.
    """

    def __init__(self, protocol: Protocol, vocabulary: Vocabulary) -> None:
        self._by_residue: dict[str, SearchModification] = {}
        self._terminal: list[SearchModification] = []
        for searched in protocol.modifications:
            if not (searched.fixed and searched.mass) or _is_link(searched, vocabulary):
                continue
            if not searched.specificity:
                for letter in sorted(searched.residues - {"."}):
                    self._by_residue.setdefault(letter, searched)
            elif searched.specificity in ({PEPTIDE_N_TERM}, {PEPTIDE_C_TERM}):
                self._terminal.append(searched)

    def by_site(self) -> dict[str, SearchModification]:
        """The modifications by residue letter, or by "N-term" and "C-term" for any residue."""
        termini = {
            "N-term" if PEPTIDE_N_TERM in searched.specificity else "C-term": searched
            for searched in reversed(self._terminal)
            if "." in searched.residues
        }
        return {**self._by_residue, **termini}

    def missing(self, peptide: Peptide) -> Missing:
        """The fixed modifications that a peptide lacks, each with the location that lacks it."""
        sequence, form = peptide.sequence or "", peptide.form
        letters = [*filter(sequence.__contains__, self._by_residue)]
        if not (letters or (self._terminal and sequence)):
            return []
        held = {change.location for change in form.modifications + form.substitutions}
        missing = []
        for letter in letters:
            searched, location = self._by_residue[letter], 0
            while location := sequence.find(letter, location) + 1:
                if location not in held and not _held_from_terminus(peptide, searched, location):
                    missing.append((searched, location))
        for searched in self._terminal:
            first = PEPTIDE_N_TERM in searched.specificity
            terminus, residue = (0, 1) if first else (len(sequence) + 1, len(sequence))
            covered = not searched.residues.isdisjoint((".", sequence[residue - 1]))
            if covered and terminus not in held and residue not in held:
                missing.append((searched, terminus))
                held.add(terminus)
        # One that is not in its place may be the one that seems to be missing.
        if missing and (None in held or any(_strays(peptide, m) for m in peptide.modifications)):
            return []
        return sorted(missing, key=itemgetter(1))


def _is_link(searched: SearchModification, vocabulary: Vocabulary) -> bool:
    """xiFDR marks these as fixed."""
    terms = filter(None, map(vocabulary.get, searched.names))
    return bool(searched.role) or searched.node.has(STUB) or any(t.is_crosslinker for t in terms)


def _held_from_terminus(peptide: Peptide, searched: SearchModification, location: int) -> bool:
    """What sits on the first or last residue is often written at the terminus beside it."""
    size = len(peptide.sequence or "")
    termini = [end for end, residue in ((0, 1), (size + 1, size)) if residue == location]
    return bool(termini) and any(
        m.role or m.names == searched.names or not searched.residues.isdisjoint(m.residues or "")
        for m in peptide.modifications
        if m.location in termini
    )


def _strays(peptide: Peptide, modification: Modification) -> bool:
    within = 0 <= (modification.location or 0) <= len(peptide.sequence or "") + 1
    return not within or on_wrong_residue(peptide, modification)
