"""The peptides of the proteins, each with a shuffled decoy, indexed by their fragments."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlvalidate.audit.mods.arrays import FragmentIndex
from xlvalidate.audit.mods.enzyme import LONGEST, Enzyme
from xlvalidate.audit.mods.molecule import RESIDUE_MASSES, DeclaredModification, Floats, Ints
from xlvalidate.chemistry.constants import WATER

Letters = NDArray[np.uint8]

# Rows that are weighed at once, to keep the working memory small.
_CHUNK = 20_000
_SHUFFLES_TRIED = 3


class Digest:
    """The digested peptides, as rows of letters padded with zeros, in order of mass."""

    def __init__(
        self,
        proteins: Iterable[str],
        identified: Collection[str],
        enzyme: Enzyme,
        fixed: Sequence[DeclaredModification],
    ) -> None:
        self.fixed = fixed
        self._weights = np.zeros(256)
        for letter, mass in RESIDUE_MASSES.items():
            self._weights[ord(letter)] = mass + self.fixed_mass(letter)
        self._on_termini = self.fixed_mass("N-term"), self.fixed_mass("C-term")

        begins_protein = dict.fromkeys((p for p in identified if 1 < len(p) <= LONGEST), False)
        known = len(begins_protein)
        for protein in proteins:
            # A letter of another alphabet becomes "?", which has no mass either.
            for peptide, begins in enzyme.peptides(protein.encode("ascii", "replace").decode()):
                begins_protein[peptide] = begins or begins_protein.get(peptide, False)
        letters = np.array(list(begins_protein), dtype=f"S{LONGEST}").view(np.uint8)
        letters = letters.reshape(-1, LONGEST)
        # X, B and Z have no one mass.
        targets = np.flatnonzero(((self._weights > 0)[letters] == (letters > 0)).all(axis=1))
        letters = letters[targets]
        letters = np.vstack([letters, *map(self._shuffled, _chunks(letters))])
        masses = np.concatenate([self._residues(part).sum(axis=1) for part in _chunks(letters)])

        order = np.argsort(masses, kind="stable")
        origins = np.tile(targets, 2)[order]
        self.peptides = len(targets)
        self.letters: Letters = letters[order]
        self.length: Ints = np.count_nonzero(self.letters, axis=1)
        self.mass: Floats = masses[order] + WATER
        self.is_decoy = order >= len(targets)
        # These two hold for a decoy as for its target.
        self.is_identified = origins < known
        self.begins_protein = np.array(list(begins_protein.values()), dtype=bool)[origins]
        self.by_prefix, self.by_suffix = self._index(1), self._index(-1)

    def sequence(self, row: int) -> str:
        return self.letters[row, : self.length[row]].tobytes().decode()

    def between(self, lightest: float, heaviest: float) -> slice:
        return slice(*np.searchsorted(self.mass, [lightest, heaviest]).tolist())

    def pieces(self, rows: Ints) -> tuple[Floats, Floats, NDArray[np.bool_]]:
        """For each cut of each row: the residues before it, those after it, and if it is one."""
        lengths = self.length[rows, None]
        width = lengths.max(initial=1)
        prefixes = np.cumsum(self._residues(self.letters[rows, :width]), axis=1)[:, :-1]
        suffixes = self.mass[rows, None] - WATER - prefixes
        return prefixes, suffixes, np.arange(1, width) < lengths

    def amines(self, rows: Ints, linked: bool) -> Ints:
        """How many free amines each of these peptides has.

        A link takes one, unless there is only the last lysine.
        """
        is_lysine = self.letters[rows] == ord("K")
        lysines = is_lysine.sum(axis=1)
        inner = lysines - is_lysine[np.arange(len(rows)), self.length[rows] - 1]
        amines: Ints = 1 + lysines - (linked & (inner > 0))
        return amines

    def fixed_mass(self, site: str) -> float:
        return sum(one.mass for one in self.fixed if site in one.sites)

    def _residues(self, letters: Letters) -> Floats:
        masses = self._weights[letters]
        if any(self._on_termini):
            last = np.count_nonzero(letters, axis=1) - 1
            masses[:, 0] += self._on_termini[0]
            masses[np.arange(len(letters)), last] += self._on_termini[1]
        return masses

    def _shuffled(self, letters: Letters) -> Letters:
        """The last residue stays. A decoy with many of its target's ions would hide the target."""
        random = np.random.default_rng(0)
        stays = np.arange(LONGEST) >= np.count_nonzero(letters, axis=1)[:, None] - 1
        own = np.cumsum(self._weights[letters], axis=1)
        decoys, shared = letters.copy(), np.full(len(letters), LONGEST + 1)
        for _ in range(_SHUFFLES_TRIED):
            keys = np.where(stays, 1.0 + np.arange(LONGEST), random.random(letters.shape))
            tried = np.take_along_axis(letters, np.argsort(keys, axis=1), axis=1)
            kept = (np.abs(np.cumsum(self._weights[tried], axis=1) - own) < 0.01).sum(axis=1)
            better = kept < shared
            decoys[better], shared[better] = tried[better], kept[better]
        return decoys

    def _index(self, side: int) -> FragmentIndex:
        """Of the prefixes (1) or the suffixes (-1). One residue alone says too little."""
        masses, owners = [], []
        for rows in _chunks(np.arange(len(self.mass))):
            prefixes, suffixes, is_cut = self.pieces(rows)
            shortest = 0 if side > 0 else self.length[rows, None] - 2
            is_cut &= np.arange(is_cut.shape[1]) != shortest
            masses.append((prefixes if side > 0 else suffixes)[is_cut].astype(np.float32))
            owners.append(np.repeat(rows, is_cut.sum(axis=1)).astype(np.int32))
        return FragmentIndex(np.concatenate(masses), np.concatenate(owners))


def _chunks(rows: NDArray[Any]) -> Iterator[NDArray[Any]]:
    return (rows[start : start + _CHUNK] for start in range(0, max(len(rows), 1), _CHUNK))
