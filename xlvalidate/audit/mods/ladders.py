"""Reads a spectrum as the ladders of one peptide, whatever else the precursor holds.

A peak is a piece of the peptide, or else the precursor less such a piece. Either way it says that
some first or last residues weigh so much, and it says so without the partner being known.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from xlvalidate.audit.mods.arrays import VOTE, Ballots, Votes
from xlvalidate.audit.mods.digest import Digest
from xlvalidate.audit.mods.ions import series_offset
from xlvalidate.audit.mods.molecule import Floats, Ints
from xlvalidate.audit.mods.score import Peaks
from xlvalidate.chemistry.constants import PROTON, WATER

_PEAKS_READ = 100
# A piece that is lighter than this for each further charge does not hold them.
_MASS_PER_CHARGE = 350.0
# The votes that one cut may be expected to draw, so that a peptide's still fit their type.
_MOST_CHANCE = 2000


class Rungs:
    """Masses that the peaks speak for. Each has a reach, a height and the index of its peak."""

    def __init__(self, masses: Floats, reach: Floats, heights: Floats, peaks: Ints) -> None:
        self.masses, self.reach, self.heights, self.peaks = masses, reach, heights, peaks
        edges = np.concatenate([masses - reach, masses + reach])
        order = np.argsort(edges)
        self._edges = edges[order]
        self._levels = np.append(0.0, np.cumsum(np.concatenate([heights, -heights])[order]))
        # What any mass gets by chance.
        self.chance = float(2 * reach @ heights / masses.max(initial=1.0))

    def at(self, masses: Floats) -> Floats:
        """The summed height at each mass, beyond chance."""
        if not len(self.masses):
            return np.zeros(masses.shape)
        heights: Floats = self._levels[np.searchsorted(self._edges, masses)] - self.chance
        return heights

    def peaks_at(self, masses: Floats) -> Ints:
        near = np.abs(self.masses[:, None] - masses) <= self.reach[:, None]
        return self.peaks[near.any(axis=1)]

    def less(self, *masses: float) -> "Rungs":
        """These rungs with each of the given masses taken off in turn."""
        reach, heights = np.tile([self.reach, self.heights], len(masses))
        lighter = np.concatenate([self.masses - mass for mass in masses])
        return Rungs(lighter, reach, heights, np.tile(self.peaks, len(masses)))

    def only(self, peaks: NDArray[np.bool_]) -> "Rungs":
        return self._kept(peaks[self.peaks])

    def outside(self, lightest: float, heaviest: float) -> "Rungs":
        return self._kept((self.masses < lightest) | (self.masses > heaviest))

    def _kept(self, kept: NDArray[np.bool_]) -> "Rungs":
        if kept.all():
            return self
        return Rungs(self.masses[kept], self.reach[kept], self.heights[kept], self.peaks[kept])


@dataclass(frozen=True)
class Ladders:
    """The sums of first and of last residues, bare and with the stub of a linker taken off."""

    prefixes: Rungs
    suffixes: Rungs
    stub_prefixes: Rungs
    stub_suffixes: Rungs
    peak_count: int

    @classmethod
    def of(
        cls,
        peaks: Peaks,
        charges: Floats,
        mass: float,
        slack: float,
        series: Sequence[str],
        stubs: Sequence[float],
    ) -> "Ladders":
        """Read the ladders of a spectrum. `slack` is how far the precursor's `mass` may be off."""
        tallest = np.argsort(-peaks.heights * ~peaks.is_isotope, kind="stable")[:_PEAKS_READ]
        peak, charge = np.tile(tallest, len(charges)), np.repeat(charges, len(tallest))
        ions = (peaks.mz[peak] - PROTON) * charge
        likely = (ions > _MASS_PER_CHARGE * (charge - 1)) & (ions < mass)
        peak, ions = peak[likely], ions[likely]
        reach = peaks.tolerance.at(peaks.mz[peak]) * charge[likely]

        def rungs(own: Sequence[float], opposite: Sequence[float] = ()) -> Rungs:
            masses = [ions - o for o in own] + [mass - WATER - ions + o for o in opposite]
            # The errors of a peak and of its precursor are independent.
            widths = [reach] * len(own) + [np.hypot(reach, slack)] * len(opposite)
            owners = np.tile(peak, len(masses))
            return Rungs(np.ravel(masses), np.ravel(widths), peaks.heights[owners], owners)

        # Neutral losses repeat what their ions say.
        plain = [name for name in series if not name.endswith(("-H2O", "-NH3"))]
        first = [series_offset(name) for name in plain if name[0] in "abc"]
        last = [series_offset(name) for name in plain if name[0] not in "abc"]
        return cls(
            rungs(first, last),
            rungs(last, first),
            rungs([offset + stub for offset in first for stub in stubs]),
            rungs([offset + stub for offset in last for stub in stubs]),
            len(peaks.mz),
        )

    def unlabelled(self, label: float) -> "Ladders":
        """The ladders with the mass of a label taken off.

        Every prefix has the label of its N-terminus, and a suffix may have that of a lysine.
        """
        return replace(
            self,
            prefixes=self.prefixes.less(label),
            suffixes=self.suffixes.less(0.0, label),
            stub_prefixes=self.stub_prefixes.less(label),
            stub_suffixes=self.stub_suffixes.less(0.0, label),
        )

    def votes(self, digest: Digest, heaviest: float) -> Votes:
        """For each peptide, the height that its pieces find, beyond chance.

        The votes end with the band that holds the heaviest peptide that is wanted.
        """
        count = digest.between(0, heaviest).stop
        bands = [band for band in digest.bands if band.rows.start < count]
        rungs = self.prefixes, self.stub_prefixes, self.suffixes, self.stub_suffixes
        chance = np.int16(min(round(sum(one.chance for one in rungs) / VOTE), _MOST_CHANCE))
        prefixes, suffixes = self._ballots(1)
        votes: Votes = np.empty(bands[-1].rows.stop if bands else 0, dtype=np.int16)
        for band in bands:
            own = np.multiply(band.pieces, -chance, out=votes[band.rows])
            band.by_prefix.vote(own, prefixes)
            band.by_suffix.vote(own, suffixes)
        return votes

    def withdraw(self, votes: Votes, digest: Digest, wanted: slice) -> None:
        """Take these ladders' heights off the votes, at least in the wanted rows."""
        prefixes, suffixes = self._ballots(-1)
        for band in digest.bands:
            if wanted.start < band.rows.stop and band.rows.start < min(wanted.stop, len(votes)):
                band.by_prefix.vote(votes[band.rows], prefixes)
                band.by_suffix.vote(votes[band.rows], suffixes)

    def split(self, digest: Digest, row: int) -> tuple["Ladders", "Ladders"]:
        """The ladders of the peaks that a peptide explains, and those of all other peaks."""
        prefixes, suffixes, _ = digest.pieces(np.array([row]))
        taken = np.zeros(self.peak_count, dtype=bool)
        for rungs in (self.prefixes, self.stub_prefixes):
            taken[rungs.peaks_at(prefixes[0])] = True
        for rungs in (self.suffixes, self.stub_suffixes):
            taken[rungs.peaks_at(suffixes[0])] = True
        return self._only(taken), self._only(~taken)

    def by_site(self, digest: Digest, rows: Ints) -> Floats:
        """How well each peptide fits with all the rest of the precursor on each of its residues."""
        prefixes, suffixes, is_cut = digest.pieces(rows)
        before, after = self._sums(prefixes, suffixes, is_cut)
        fits: Floats = before + after[:, -1:] - after
        return fits

    def by_site_with(self, digest: Digest, rows: Ints, shifts: Floats) -> Floats:
        """Each peptide's fit by site, with a modification of its shift where that fits best."""
        prefixes, suffixes, is_cut = digest.pieces(rows)
        # Early cuts leave the modification on the suffix, and late ones on the prefix.
        before_early, after_early = self._sums(prefixes, suffixes + shifts[:, None], is_cut)
        before_late, after_late = self._sums(prefixes + shifts[:, None], suffixes, is_cut)
        leads = np.maximum.accumulate(before_early - before_late, axis=1)
        trails = np.maximum.accumulate((after_early - after_late)[:, ::-1], axis=1)[:, ::-1]
        best = np.maximum(leads + before_late - after_late, trails + before_early - after_early)
        fits: Floats = best + after_late[:, -1:]
        return fits

    def _ballots(self, sign: int) -> Iterator[Ballots]:
        """Those for the index of prefixes, and then those for the index of suffixes."""
        for side in ((self.prefixes, self.stub_prefixes), (self.suffixes, self.stub_suffixes)):
            masses, reach, heights = np.hstack([(it.masses, it.reach, it.heights) for it in side])
            yield Ballots(masses, reach, np.rint(sign * heights / VOTE), np.int16)

    def _sums(self, prefixes: Floats, suffixes: Floats, is_cut: NDArray[np.bool_]) -> Floats:
        """Running sums over the cuts, were they all before the site, and were they all after it."""
        prefixes, suffixes = prefixes[is_cut], suffixes[is_cut]
        heights = np.zeros((2, len(is_cut), is_cut.shape[1] + 1))
        heights[0, :, 1:][is_cut] = self.prefixes.at(prefixes) + self.stub_suffixes.at(suffixes)
        heights[1, :, 1:][is_cut] = self.suffixes.at(suffixes) + self.stub_prefixes.at(prefixes)
        return np.cumsum(heights, axis=2)

    def _only(self, peaks: NDArray[np.bool_]) -> "Ladders":
        return replace(
            self,
            prefixes=self.prefixes.only(peaks),
            suffixes=self.suffixes.only(peaks),
            stub_prefixes=self.stub_prefixes.only(peaks),
            stub_suffixes=self.stub_suffixes.only(peaks),
        )
