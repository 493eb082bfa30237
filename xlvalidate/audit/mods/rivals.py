"""Judges one match against rivals of the same precursor mass, and against shuffled sequences."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np

from xlvalidate.audit.mods.ions import fragment_charges, layout_of, to_mz
from xlvalidate.audit.mods.molecule import Floats, Molecule, SiteMass
from xlvalidate.audit.mods.score import FULL_PEAK, Peaks, weight, xcorr
from xlvalidate.audit.mods.search import Search, precursor_error

SHUFFLES = 100
# A match is unsupported when more than this share of its shuffles score as well.
_CHANCE = 0.02
# One peptide of a pair has few ions and few orders, so it is doubted only when more than this
# share of its shuffles explain as much, and only if it has this many residues to shuffle.
_PEPTIDE_CHANCE = 0.4
_FEWEST_SHUFFLED = 4
# A moved modification must win by this many standard deviations of chance matching.
_DEVIATIONS = 3.0


@dataclass(frozen=True)
class Rival:
    """The match with `changed` put at position `moved_to`, or taken off when that is None."""

    changed: tuple[SiteMass, ...]
    moved_to: int | None
    score: float


@dataclass(frozen=True)
class Verdict:
    """How a match scores against its shuffles and its rivals. All scores are regularised."""

    score: float
    shuffled_mean: float
    # The share of shuffled sequences that score as well as the match.
    shuffled_share: float
    # Rivals that the spectrum prefers, the best first.
    preferred: tuple[Rival, ...]
    # The modifications that score higher where they are than on any other residue.
    localised: tuple[SiteMass, ...]
    # The modifications of a pair's peptide that does no better than shuffled, whatever the other.
    on_weak_peptide: tuple[SiteMass, ...]

    @property
    def unsupported(self) -> bool:
        return self.shuffled_share > _CHANCE


def against_shuffles(
    molecule: Molecule,
    peaks: Peaks,
    charge: int,
    series: tuple[str, ...],
    only: tuple[int, int] | None = None,
) -> tuple[float, Floats]:
    """The XCorr of a molecule, and of its shuffles. `only` is the span of one peptide."""
    # Seeded anew for each match, so that a verdict does not depend on the rest of the file.
    orders = molecule.shuffles(SHUFFLES, np.random.default_rng(0), only)
    layout, masses = layout_of(molecule, series), molecule.residue_masses()
    own, shuffled = layout.masses(masses), layout.masses(masses[orders])
    # In a short peptide, or inside a loop, many shuffles change no ion.
    shuffled = shuffled[(np.abs(shuffled - own) > 1e-6).any(axis=1)]
    scores = xcorr(peaks, np.vstack([own, shuffled]), charge)
    return float(scores[0]), scores[1:] if len(shuffled) else np.zeros(1)


def has_weak_peptide(
    molecule: Molecule, peaks: Peaks, charge: int, series: tuple[str, ...]
) -> bool:
    """Whether a peptide of a pair is no better than its own shuffles.

    One good peptide lifts a whole pair above its shuffles, whatever its partner is.
    """
    return any(
        _share_as_good(molecule, peaks, charge, series, span) > _CHANCE for span in molecule.spans
    )


def _share_as_good(
    molecule: Molecule, peaks: Peaks, charge: int, series: tuple[str, ...], span: tuple[int, int]
) -> float:
    """Of the shuffles of one peptide. It is 0 where there is too little to shuffle."""
    if len(molecule.movable(span)) < _FEWEST_SHUFFLED:
        return 0.0
    own, shuffled = against_shuffles(molecule, peaks, charge, series, span)
    return float(np.mean(shuffled >= own - FULL_PEAK / 4))


@dataclass(frozen=True)
class Trial:
    """Scores one match and its rivals against the match's spectrum."""

    molecule: Molecule
    peaks: Peaks
    charge: int
    precursor_mass: float
    # The mean length of the spectrum's candidates.
    mean_length: float
    search: Search

    def judge(self) -> Verdict:
        masses = self.molecule.residue_masses()
        factor = float(weight(len(self.molecule.variable), len(masses), self.mean_length))
        own, shuffled = against_shuffles(self.molecule, self.peaks, self.charge, self.search.series)
        score, chance = own * factor, shuffled * factor

        # A rival that is itself no better than chance is no reason to change the match.
        to_beat = max(score, float(chance.max()), FULL_PEAK) + 1e-9
        preferred = [rival for rival in self._removals() if rival.score > to_beat]
        localised = []
        for modification in self.molecule.variable:
            moves = self._moves(modification, masses)
            winners = (move for move in moves if move.score > to_beat)
            if best := next((move for move in winners if self._is_clear(move, score)), None):
                preferred.append(best)
            elif not moves or score - moves[0].score > FULL_PEAK / 10:
                localised.append(modification)
        return Verdict(
            score,
            float(chance.mean()),
            float(np.mean(chance >= score - 1e-9)) if score > 0 else 1.0,
            tuple(sorted(preferred, key=lambda rival: -rival.score)),
            tuple(localised),
            tuple(self._on_weak_peptide()),
        )

    def _scores(self, residue_masses: Floats, modifications: int) -> Floats:
        ions = layout_of(self.molecule, self.search.series).masses(residue_masses)
        factor = weight(modifications, len(self.molecule.sequence), self.mean_length)
        return xcorr(self.peaks, ions, self.charge) * factor

    def _on_weak_peptide(self) -> Iterator[SiteMass]:
        """A modification can make any sequence fit the mass that a good peptide leaves over."""
        molecule = self.molecule
        for span in molecule.spans if len(molecule.peptides) == 2 else ():
            carried = [m for m in molecule.variable if span[0] <= m.position < span[1]]
            against = molecule, self.peaks, self.charge, self.search.series, span
            if carried and _share_as_good(*against) > _PEPTIDE_CHANCE:
                yield from carried

    def _moves(self, modification: SiteMass, masses: Floats) -> list[Rival]:
        """The modification on each other residue of either peptide, the best first."""
        taken = {other.position for other in self.molecule.variable}
        free = [position for position in range(len(masses)) if position not in taken]
        if not free:
            return []
        moved = np.tile(masses, (len(free), 1))
        moved[:, modification.position] -= modification.mass
        moved[np.arange(len(free)), free] += modification.mass
        scores = self._scores(moved, len(self.molecule.variable))
        moves = [Rival((modification,), *move) for move in zip(free, scores.tolist(), strict=True)]
        # Among equals, name the residue that the search could have chosen.
        return sorted(moves, key=lambda move: (-round(move.score, 2), not self._is_allowed(move)))

    def _is_allowed(self, move: Rival) -> bool:
        assert move.moved_to is not None
        sequence, modification = self.molecule.sequence, move.changed[0]
        return sequence[move.moved_to] in modification.allowed_on + sequence[modification.position]

    def _is_clear(self, move: Rival, score: float) -> bool:
        """Whether a move wins by more than a stray peak would give it.

        There are many residues that the search did not allow, so one of those needs two peaks.
        """
        assert move.moved_to is not None
        modification = move.changed[0]
        rival = self.molecule.without(modification).adding(
            replace(modification, position=move.moved_to)
        )
        masses = np.array([self.molecule.residue_masses(), rival.residue_masses()])
        ions = layout_of(self.molecule, self.search.series).masses(masses)
        mz = to_mz(ions, fragment_charges(self.charge))
        found, _ = self.peaks.match(mz)
        ours, theirs = (len(set(found[:, row].ravel().tolist()) - {-1}) for row in (0, 1))
        differing = np.count_nonzero(np.abs(mz[:, 0] - mz[:, 1]) > 1e-6)
        by_chance = _DEVIATIONS * self.peaks.noise() * np.sqrt(differing)
        needed = 1 if self._is_allowed(move) else 2
        return theirs - ours >= needed and bool(move.score - score > by_chance)

    def _removals(self) -> Iterator[Rival]:
        """The match without modifications that cancel, or that only mimic an isotope error."""
        variable = self.molecule.variable
        groups = [*combinations(variable, 1), *combinations(variable, 2)]
        if len(variable) > 2:
            groups.append(tuple(variable))
        tolerance = self.search.parent.at(self.precursor_mass)
        error = self.precursor_mass - self.molecule.mass
        for group in groups:
            total = sum(modification.mass for modification in group)
            cancels = abs(total) <= tolerance
            mimics = total > 0 and abs(precursor_error(np.array(error + total))) <= tolerance
            if cancels or mimics:
                masses = self.molecule.without(*group).residue_masses()
                yield Rival(group, None, float(self._scores(masses, len(variable) - len(group))[0]))
