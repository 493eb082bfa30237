"""The peptides of the proteins, each with a shuffled decoy, indexed by their fragments."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlvalidate.audit.mods.arrays import FragmentIndex
from xlvalidate.audit.mods.enzyme import LONGEST, Enzyme
from xlvalidate.audit.mods.molecule import (
    DeclaredModification,
    Floats,
    Ints,
    Linker,
    Molecule,
    fixed_on,
)
from xlvalidate.audit.mods.residue_codes import Flags, Letters, ResidueCodes
from xlvalidate.chemistry.constants import WATER

# Variable modifications on one peptide.
MOST_VARIABLE = 2
# Modified forms may fill the index up to this many residues of targets, at about 20 bytes each.
# The human proteome has about 50 million, and half as many again with oxidation.
MOST_INDEXED = 80_000_000
# The votes for this many rows fit the processor's cache.
_BAND = 1 << 20
_SHUFFLES_TRIED = 3
# The residues in the longest piece that is indexed. A long peptide has enough shorter pieces to be
# found by, and the wide windows of heavy ones would draw the most votes by chance.
_LONGEST_PIECE = 14


class Band(NamedTuple):
    """Rows of neighbouring mass, with indexes of their own that count from the first of them."""

    rows: slice
    # For each row, how many pieces each of the two indexes has of it.
    pieces: NDArray[np.int16]
    by_prefix: FragmentIndex
    by_suffix: FragmentIndex


class _Peptides(NamedTuple):
    """Peptides of one length, a row each. The flags hold for a decoy as for its target."""

    letters: Letters
    begins_protein: Flags
    is_identified: Flags
    is_decoy: bool = False


class Digest:
    """The digested peptides in all their forms: rows of codes padded with zeros, by rising mass."""

    def __init__(
        self,
        proteins: Iterable[str],
        identified: Collection[str],
        enzyme: Enzyme,
        fixed: Sequence[DeclaredModification],
        variable: Sequence[DeclaredModification] = (),
    ) -> None:
        codes = ResidueCodes(fixed, variable)
        targets = list(_targets(proteins, identified, enzyme, codes.weights))
        self.peptides = sum(len(group.letters) for group in targets)
        carried, self.most_variable = _affordable(targets, codes)
        self.codes = ResidueCodes(fixed, carried)
        self._on_termini = codes.fixed_mass("N-term"), codes.fixed_mass("C-term")
        self._lay_out(list(self._forms(targets)))
        self.bands = [self._band(start) for start in range(0, len(self.mass), _BAND)]

    def sequence(self, row: int) -> str:
        return self.codes.plain[self.letters[row, : self.length[row]]].tobytes().decode()

    def molecule(
        self, rows: Sequence[int], link: tuple[int, ...] = (), linker: Linker | None = None
    ) -> Molecule:
        """One peptide or two, with their fixed and variable modifications."""
        plain = Molecule(tuple(map(self.sequence, rows)), (), link, linker)
        molecule = fixed_on(plain, self.codes.fixed)
        codes = b"".join(self.letters[row, : self.length[row]].tobytes() for row in rows)
        variable = self.codes.modifications(codes)
        return replace(molecule, modifications=(*molecule.modifications, *variable))

    def between(self, lightest: float, heaviest: float) -> slice:
        return slice(*np.searchsorted(self.mass, [lightest, heaviest]).tolist())

    def pieces(self, rows: Ints) -> tuple[Floats, Floats, Flags]:
        """For each cut of each row: the residues before it, those after it, and if it is one."""
        lengths = self.length[rows, None]
        width = int(lengths.max(initial=1))
        prefixes, suffixes = self._pieces(rows, width)
        return prefixes, suffixes, np.arange(1, width) < lengths

    def amines(self, rows: Ints, linked: bool) -> Ints:
        """How many free amines each of these peptides has.

        A link takes one, unless there is only the last lysine.
        """
        is_lysine = self.codes.free_side_chain[self.letters[rows]] == ord("K")
        lysines = is_lysine.sum(axis=1)
        inner = lysines - is_lysine[np.arange(len(rows)), self.length[rows] - 1]
        amines: Ints = 1 + lysines - (linked & (inner > 0))
        return amines

    def _pieces(self, rows: Ints, width: int) -> tuple[Floats, Floats]:
        prefixes = self.codes.weights.take(self.letters[rows, : width - 1])
        prefixes[:, :1] += self._on_termini[0]
        np.cumsum(prefixes, axis=1, out=prefixes)
        return prefixes, (self.mass[rows, None] - WATER) - prefixes

    def _forms(self, targets: Sequence[_Peptides]) -> Iterator[_Peptides]:
        random = np.random.default_rng(0)
        for letters, begins, is_identified, _ in targets:
            decoys = _shuffled(letters, self.codes.weights, random)
            for is_decoy, plain in ((False, letters), (True, decoys)):
                for form, origins in self.codes.forms(plain, begins, self.most_variable):
                    yield _Peptides(form, begins[origins], is_identified[origins], is_decoy)

    def _lay_out(self, groups: Sequence[_Peptides]) -> None:
        sums = [self.codes.weights.take(group.letters).sum(axis=1) for group in groups]
        masses = np.concatenate([np.zeros(0), *sums]) + WATER + sum(self._on_termini)
        order = np.argsort(masses, kind="stable")
        count = len(order)
        self.mass: Floats = masses[order]
        self.letters: Letters = np.zeros((count, LONGEST), dtype=np.uint8)
        self.length = np.zeros(count, dtype=np.int16)
        self.is_decoy, self.is_identified, self.begins_protein = (
            np.zeros(count, dtype=bool) for _ in range(3)
        )
        ranks = np.empty_like(order)
        ranks[order] = np.arange(count)
        start = 0
        for group in groups:
            size, length = group.letters.shape
            rows = ranks[start : start + size]
            start += size
            self.letters[rows, :length], self.length[rows] = group.letters, length
            self.is_decoy[rows], self.is_identified[rows] = group.is_decoy, group.is_identified
            self.begins_protein[rows] = group.begins_protein

    def _band(self, start: int) -> Band:
        lengths = self.length[start : start + _BAND]
        pieces = np.zeros_like(lengths)
        sides: tuple[list[Ints], list[Ints]] = [], []
        for length in np.unique(lengths).tolist():
            rows = np.flatnonzero(lengths == length)
            prefixes, suffixes = self._pieces(start + rows, length)
            for side, masses in zip(sides, (prefixes, suffixes[:, ::-1]), strict=True):
                # One residue alone says too little.
                indexed = masses[:, 1:_LONGEST_PIECE]
                side.append(FragmentIndex.entries(indexed, rows[:, None]))
                pieces[rows] = indexed.shape[1]
        by_prefix, by_suffix = (FragmentIndex(np.concatenate(side)) for side in sides)
        return Band(slice(start, start + len(lengths)), pieces, by_prefix, by_suffix)


def _targets(
    proteins: Iterable[str], identified: Collection[str], enzyme: Enzyme, weights: Floats
) -> Iterator[_Peptides]:
    """The distinct peptides of each length."""
    by_length: dict[int, dict[str, bool]] = defaultdict(dict)
    for peptide in identified:
        if 1 < len(peptide) <= LONGEST:
            by_length[len(peptide)][peptide] = False
    known = {length: len(peptides) for length, peptides in by_length.items()}
    for protein in proteins:
        # A letter of another alphabet becomes "?", which has no mass either.
        for peptide, begins in enzyme.peptides(protein.encode("ascii", "replace").decode()):
            same = by_length[len(peptide)]
            if begins or peptide not in same:
                same[peptide] = begins
    for length in sorted(by_length):
        peptides = by_length.pop(length)
        letters = np.frombuffer("".join(peptides).encode(), dtype=np.uint8).reshape(-1, length)
        # X, B and Z have no one mass.
        rows = np.flatnonzero((weights > 0)[letters].all(axis=1))
        begin = np.fromiter(peptides.values(), dtype=bool)[rows]
        yield _Peptides(letters[rows], begin, rows < known.get(length, 0))


def _affordable(
    targets: Sequence[_Peptides], codes: ResidueCodes
) -> tuple[list[DeclaredModification], int]:
    """The variable modifications that the index has room for, and how many on one peptide."""
    added = dict.fromkeys(codes.variable, 0)
    plain = doubled = 0
    for letters, begins, _, _ in targets:
        sites = np.zeros(len(letters), dtype=np.intp)
        for one in added:
            own = codes.count_sites(one, letters, begins)
            added[one] += int(own.sum()) * letters.shape[1]
            sites += own
        plain += letters.size
        doubled += int((sites * (sites - 1) // 2).sum()) * letters.shape[1]
    if plain + sum(added.values()) + doubled <= MOST_INDEXED:
        return list(added), MOST_VARIABLE
    while added and plain + sum(added.values()) > MOST_INDEXED:
        del added[max(added, key=added.__getitem__)]
    return list(added), 1


def _shuffled(letters: Letters, weights: Floats, random: np.random.Generator) -> Letters:
    """The last residue stays. A decoy with many of its target's ions would hide the target."""
    hundredths = np.rint(weights * 100).astype(np.int32)
    moved = letters[:, :-1]
    own = np.cumsum(hundredths.take(moved), axis=1, dtype=np.int32)
    decoys, shared = letters.copy(), np.full(len(letters), LONGEST + 1)
    for _ in range(_SHUFFLES_TRIED):
        # The last prefix is the same in any order, so such a decoy cannot be bettered.
        rows = np.flatnonzero(shared > 1)
        tried = random.permuted(moved[rows], axis=1)
        kept = (np.cumsum(hundredths.take(tried), axis=1, dtype=np.int32) == own[rows]).sum(axis=1)
        better = kept < shared[rows]
        decoys[rows[better], :-1], shared[rows[better]] = tried[better], kept[better]
    return decoys
