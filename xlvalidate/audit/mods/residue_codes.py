"""Peptides as rows of bytes, in which a residue with a variable modification has its own code."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlvalidate.audit.mods.molecule import RESIDUE_MASSES, DeclaredModification, Ints, SiteMass

Letters = NDArray[np.uint8]
Flags = NDArray[np.bool_]

# The codes beyond ASCII.
_FIRST_CODE, _LAST_CODE = 128, 255
_POSITIONS = {"N-term": 0, "C-term": -1}


class _Recoding(NamedTuple):
    """The codes of one variable modification on side chains, or on one terminus."""

    modification: DeclaredModification
    # Empty for side chains.
    terminus: str
    # For each plain residue its modified code, or 0.
    codes: Letters

    def sites(self, letters: Letters, begins_protein: Flags) -> Flags:
        """Where it can go in these peptides, which are all of one length."""
        allowed: Flags = (self.codes > 0)[letters]
        if self.terminus:
            positions = np.arange(letters.shape[1])
            allowed &= positions == positions[_POSITIONS[self.terminus]]
        if self.terminus == "N-term" and self.modification.only_protein_start:
            allowed &= begins_protein[:, None]
        return allowed


class ResidueCodes:
    """What each code weighs, and which residue and modification it stands for."""

    def __init__(
        self, fixed: Sequence[DeclaredModification], variable: Sequence[DeclaredModification]
    ) -> None:
        self.fixed = fixed
        self.weights = np.zeros(256)
        for letter, mass in RESIDUE_MASSES.items():
            self.weights[ord(letter)] = mass + self.fixed_mass(letter)
        # For each code, its residue; and the same but for a modified side chain, which gives 0.
        self.plain = np.arange(256, dtype=np.uint8)
        self.free_side_chain = self.plain.copy()
        self._meanings: dict[int, _Recoding] = {}
        self._recodings: list[_Recoding] = []
        # Those of `variable` for which there were codes enough.
        self.variable = [one for one in variable if self._add(one)]

    def fixed_mass(self, site: str) -> float:
        return sum(one.mass for one in self.fixed if site in one.sites)

    def count_sites(self, one: DeclaredModification, letters: Letters, begins: Flags) -> Ints:
        """How many sites a variable modification has in each of these peptides of one length."""
        counts = np.zeros(len(letters), dtype=np.intp)
        for recoding in self._recodings:
            if recoding.modification == one:
                counts += np.count_nonzero(recoding.sites(letters, begins), axis=1)
        return counts

    def forms(self, letters: Letters, begins: Flags, most: int) -> Iterator[tuple[Letters, Ints]]:
        """Peptides of one length with 0 to `most` modifications, and the row that each is from."""
        origins = np.arange(len(letters))
        # Each further modification lies beyond the last, so that no form is made twice.
        last = np.full(len(letters), -1)
        yield letters, origins
        for _ in range(most if self._recodings else 0):
            beyond = np.arange(letters.shape[1]) > last[:, None]
            made = []
            for recoding in self._recodings:
                rows, positions = np.nonzero(recoding.sites(letters, begins[origins]) & beyond)
                form = letters[rows]
                form[np.arange(len(rows)), positions] = recoding.codes[letters[rows, positions]]
                made.append((form, origins[rows], positions))
            letters, origins, last = map(np.concatenate, zip(*made, strict=True))
            yield letters, origins

    def modifications(self, codes: Sequence[int]) -> Iterator[SiteMass]:
        """The variable modifications of one sequence."""
        for position, code in enumerate(codes):
            if recoding := self._meanings.get(code):
                one = recoding.modification
                yield SiteMass(position, one.mass, one.name, terminus=recoding.terminus)

    def count_modified(self, letters: Letters) -> Ints:
        counts: Ints = (letters >= _FIRST_CODE).sum(axis=1)
        return counts

    def _add(self, one: DeclaredModification) -> bool:
        wanted = {end: list(RESIDUE_MASSES) for end in _POSITIONS if end in one.sites}
        if side_chains := [x for x in RESIDUE_MASSES if x in one.sites or "." in one.sites]:
            wanted[""] = side_chains
        if _FIRST_CODE + len(self._meanings) + sum(map(len, wanted.values())) > _LAST_CODE + 1:
            return False
        for terminus, residues in wanted.items():
            recoding = _Recoding(one, terminus, np.zeros(256, dtype=np.uint8))
            self._recodings.append(recoding)
            for plain in map(ord, residues):
                code = _FIRST_CODE + len(self._meanings)
                self._meanings[code] = recoding
                recoding.codes[plain] = code
                self.weights[code] = self.weights[plain] + one.mass
                self.plain[code] = plain
                self.free_side_chain[code] = plain if terminus else 0
        return True
