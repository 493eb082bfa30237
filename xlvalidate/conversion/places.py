"""Where the peptides of a table lie: in the proteins that it names, or else by their sequence."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from xlvalidate.conversion.account import Account, RowError
from xlvalidate.conversion.database import Database
from xlvalidate.conversion.protein_search import places_in, places_in_reversed
from xlvalidate.conversion.rows import Candidate, Rows
from xlvalidate.conversion.sequence_search import folded, starts_in
from xlvalidate.core.sharing import Memo
from xlvalidate.core.text import brief, listed, plural
from xlvalidate.formats.mzidentml.writing.content import Place, Protein
from xlvalidate.formats.tables import records

_MOST_REMEMBERED = 100_000


@dataclass(slots=True, eq=False)
class Placed:
    """A peptide as the database spells it, and every place that a like row gives it."""

    sequence: str
    places: list[Place]


class _Claim(NamedTuple):
    """What a table says of a peptide's origin."""

    sequence: str
    proteins: tuple[records.Protein, ...]
    decoy: bool | None
    # Whether a link or a modification is at an end, which may fit only the end of a protein.
    at_end: bool


class Places:
    """Places the peptides of one search."""

    def __init__(self, rows: Rows, database: Database, account: Account) -> None:
        self._database, self._account = database, account
        self._folded = Memo[Protein, str](lambda protein: folded(protein.sequence or ""))
        self._placed: dict[tuple[str, bool, bool], Placed] = {}
        self._known = Memo(self._place, _MOST_REMEMBERED)
        # For the report: peptides, or for `absent` the names of proteins.
        self._respelt: set[str] = set()
        self._moved: set[str] = set()
        self._by_sequence: set[str] = set()
        self._reversed: set[str] = set()
        self._absent: dict[str, None] = {}
        claims = {_claim_of(peptide) for peptide in rows.peptides}
        self._knows_names = any(database.named(it.name) for each in claims for it in each.proteins)
        self._writes_i = any("I" in claim.sequence for claim in claims)
        unnamed = [claim for claim in claims if self._needs_search(claim)]
        sequences = {claim.sequence for claim in unnamed}
        self._in_targets = places_in(sequences, database.targets)
        unsure = {
            claim.sequence
            for claim in unnamed
            if claim.decoy
            or (claim.decoy is None and folded(claim.sequence) not in self._in_targets)
        }
        self._in_decoys = places_in(unsure, database.decoys)
        self._in_reversed = places_in_reversed(unsure, database.targets)

    @property
    def all_as_stated(self) -> bool:
        """Whether the FASTA file has so far had each protein, with the table's positions."""
        return not (self._absent or self._moved)

    def of(self, candidate: Candidate) -> list[Placed]:
        """The places of a candidate's peptides. Raises RowError."""
        found = [self._of_peptide(_claim_of(each), candidate) for each in candidate.peptides]
        if candidate.decoys and sum(it.places[0].protein.decoy for it in found) < candidate.decoys:
            raise RowError(
                "protein", "the match is marked as a decoy, yet target proteins explain it"
            )
        return found

    def _of_peptide(self, claim: _Claim, candidate: Candidate) -> Placed:
        decoy = claim.decoy
        if decoy is None and claim.proteins and not candidate.decoys:
            decoy = all(self._database.is_decoy(each.name) for each in claim.proteins)
        for kind in (False, True) if decoy is None and candidate.decoys else (bool(decoy),):
            if placed := self._known[claim, kind]:
                return placed
        raise RowError("protein", self._reason(claim, decoy))

    def _place(self, key: tuple[_Claim, bool]) -> Placed | None:
        claim, as_decoy = key
        places = self._as_decoy(claim) if as_decoy else self._as_target(claim)
        return self._pooled(claim, places) if places else None

    def _needs_search(self, claim: _Claim) -> bool:
        if not claim.proteins:
            return True
        if claim.decoy:
            return any(it.start is None or self._is_stranger(it.name) for it in claim.proteins)
        return not all(self._database.named(protein.name) for protein in claim.proteins)

    def _is_stranger(self, decoy_name: str) -> bool:
        """Whether the FASTA file knows neither a decoy nor its target by name."""
        return not (self._database.named(decoy_name) or self._database.targets_of(decoy_name))

    def _as_target(self, claim: _Claim) -> list[Place]:
        database, places, unknown = self._database, [], []
        named = [each for each in claim.proteins if not database.is_decoy(each.name)]
        for each in named or claim.proteins:
            proteins = [protein for protein in database.named(each.name) if not protein.decoy]
            if proteins:
                places += self._within(proteins, claim.sequence, each.start)
            else:
                unknown.append(each)
        if unknown or not claim.proteins:
            new = [hit for hit in self._stand_ins(claim, unknown) if hit not in places]
            if new:
                self._by_sequence.add(claim.sequence)
            elif places:
                self._absent.update(dict.fromkeys(each.name for each in unknown))
            places += new
        if not places and self._account.lenient:
            return [Place(database.stand_in(each.name), each.start) for each in named]
        return places

    def _stand_ins(self, claim: _Claim, unknown: Sequence[records.Protein]) -> list[Place]:
        """The places of a peptide whose proteins have no name, or none that the FASTA file has.

        A protein under another name has it at the table's position. Elsewhere it is another
        protein, and the table's is missing, unless all of the table's names are of another kind.
        """
        hits = self._in_targets.get(folded(claim.sequence), [])
        starts = {each.start for each in unknown} or {None}
        # Some engines count without a clipped methionine.
        for step in (0, 1):
            if fitting := [hit for hit in hits if (hit.start or 0) - step in starts]:
                return fitting
        if None not in starts and self._knows_names:
            return []
        if not self._writes_i:
            return hits
        return [hit for hit in hits if _spelling(hit, claim.sequence) == claim.sequence]

    def _as_decoy(self, claim: _Claim) -> list[Place]:
        database, places = self._database, []
        key = folded(claim.sequence)
        for each in claim.proteins:
            held = [protein for protein in database.named(each.name) if protein.decoy]
            if own := self._within(held, claim.sequence, each.start):
                places += own
                continue
            if self._is_stranger(each.name) and (own := self._reversed_at(claim.sequence, each)):
                places += own
                continue
            decoy = database.decoy_named(each.name)
            if each.start is not None:
                places.append(Place(decoy, each.start))
                continue
            target = database.targets_of(each.name)
            hits = [hit for hit in self._in_reversed.get(key, []) if hit.protein in target]
            places += [Place(decoy, hit.start) for hit in hits]
        if not places:
            places = list(self._in_decoys.get(key, []))
        if not places and (hits := self._in_reversed.get(key, [])):
            self._reversed.add(claim.sequence)
            places = [Place(database.decoy_of(hit.protein.accession), hit.start) for hit in hits]
        if not places and self._account.lenient:
            return [Place(database.decoy_named(each.name), None) for each in claim.proteins]
        return places

    def _reversed_at(self, sequence: str, named: records.Protein) -> list[Place]:
        """The decoys of the targets that, reversed, have a peptide at the table's position."""
        hits = [it for it in self._in_reversed.get(folded(sequence), []) if it.start == named.start]
        if hits:
            self._reversed.add(sequence)
        mark = self._database.mark_of(named.name)
        return [Place(self._database.decoy_of(it.protein.accession, mark), it.start) for it in hits]

    def _within(self, proteins: Iterable[Protein], sequence: str, start: int | None) -> list[Place]:
        """The places in these proteins: the table's own if it is one, and otherwise all."""
        key = folded(sequence)
        found = [Place(each, at) for each in proteins for at in starts_in(self._folded[each], key)]
        stated = [place for place in found if place.start == start]
        if found and start is not None and not stated:
            self._moved.add(sequence)
        return stated or found

    def _pooled(self, claim: _Claim, places: Sequence[Place]) -> Placed:
        written = claim.sequence
        spellings = [_spelling(place, written) for place in places]
        sequence = written if written in spellings else spellings[0]
        if sequence != written:
            self._respelt.add(written)
        key = sequence, places[0].protein.decoy, claim.at_end
        pooled = self._placed.setdefault(key, Placed(sequence, []))
        pooled.places[:] = dict.fromkeys((*pooled.places, *places))
        return pooled

    def _reason(self, claim: _Claim, decoy: bool | None) -> str:
        sequence = brief(claim.sequence)
        marked = [each.name for each in claim.proteins if self._database.is_decoy(each.name)]
        if decoy is False and marked and len(marked) == len(claim.proteins):
            return f"{sequence} counts as a target, but {brief(marked[0])} is named like a decoy"
        if not self._database.files:
            return f"no protein is named for {sequence}, and there is no FASTA file to find it in"
        if decoy is not False and (decoy or not claim.proteins):
            kind = "reversed" if decoy else "forward or reversed"
            return f"the table does not place {sequence}, and no {kind} FASTA protein has it"
        names = listed([brief(each.name, 40) for each in claim.proteins], "or", 3)
        if claim.proteins and not self._needs_search(claim):
            return f"{sequence} is not in {names}, as the FASTA file has it"
        if hits := self._in_targets.get(folded(claim.sequence)):
            other = brief(hits[0].protein.accession, 40)
            lacks = f"lacks {names}, and " if names else ""
            return (
                f"the FASTA file {lacks}has {sequence} only elsewhere or with I for L, in {other}"
            )
        return f"{sequence} is in no protein of the FASTA file" + (
            names and f", which lacks {names}"
        )

    def report(self) -> None:
        note = self._account.note
        for peptides, what in (
            (self._by_sequence, "Found the protein by its sequence, and not by a name, for {}."),
            (self._respelt, "Took I and L from the FASTA file, for {}."),
            (self._moved, "Took the position from the FASTA file, as the table's differs, for {}."),
            (self._reversed, "Found the decoy protein by reversing the FASTA file, for {}."),
        ):
            if peptides:
                note(what.format(plural(len(peptides), "peptide")))
        if self._absent:
            names = listed([brief(name, 40) for name in self._absent], most=3)
            note(f"Gave peptides only their other proteins, since the FASTA file lacks {names}.")


def _spelling(place: Place, written: str) -> str:
    """A peptide as the protein has it, if the protein's sequence is known."""
    protein, start = place
    if protein.sequence is None or start is None:
        return written
    return protein.sequence[start - 1 : start - 1 + len(written)]


def _claim_of(peptide: records.Peptide) -> _Claim:
    last = len(peptide.sequence)
    sites = peptide.loop or (() if peptide.site is None else (peptide.site,))
    at_end = any(not 1 < site < last for site in sites) or any(
        each.position in (0, last + 1) for each in peptide.modifications
    )
    return _Claim(peptide.sequence, peptide.proteins, peptide.decoy, at_end)
