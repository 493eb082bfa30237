"""The identified peptides and pairs with their decoys, indexed by fragment mass."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from xlvalidate.audit.mods.ions import layout_of
from xlvalidate.audit.mods.molecule import Floats, Ints, Molecule
from xlvalidate.audit.mods.score import Peaks
from xlvalidate.chemistry.constants import PROTON

# A backbone is followed by its two decoys, so row r is of molecule r // FORMS.
FORMS = 3
_SHUFFLES_TRIED = 8
_PEAKS_THAT_VOTE = 120


def ranges(starts: Ints, stops: Ints) -> tuple[Ints, Ints]:
    """The numbers of all the ranges in one array, and for each number the index of its range."""
    sizes = stops - starts
    owners = np.repeat(np.arange(len(sizes)), sizes)
    return np.arange(len(owners)) + (stops - np.cumsum(sizes))[owners], owners


class Backbones:
    """Rows in order of mass, with the ions of all rows in flat arrays.

    Each molecule counts as it was identified and without its variable modifications. The
    decoys of a pair have one peptide shuffled each: a spectrum that shares just one peptide
    with a pair fits one of them as well as it fits the pair.
    """

    def __init__(self, identified: Iterable[Molecule], series: tuple[str, ...]) -> None:
        forms = (form for m in identified for form in (m, m.without(*m.variable)))
        self.molecules = sorted(dict.fromkeys(forms), key=lambda molecule: molecule.mass)
        self.series = series
        random = np.random.default_rng(0)
        # For each row, which of its molecule's positions stands at each position.
        self._orders = [_orders(molecule, random) for molecule in self.molecules]
        ions, spans = [np.zeros(0)], [np.zeros((0, 4), dtype=np.int16)]
        for molecule, orders in zip(self.molecules, self._orders, strict=True):
            layout = layout_of(molecule, series)
            ions.append(layout.masses(molecule.residue_masses()[orders]).ravel())
            spans.append(np.tile(layout.spans.astype(np.int16), (FORMS, 1)))

        self.mass: Floats = np.repeat([m.mass for m in self.molecules], FORMS)
        self.length: Ints = np.repeat([len(m.sequence) for m in self.molecules], FORMS)
        self.modifications: Ints = np.repeat([len(m.variable) for m in self.molecules], FORMS)
        self.is_decoy = np.arange(len(self.mass)) % FORMS > 0
        self.ion_mass = np.concatenate(ions)
        self.ion_spans = np.concatenate(spans)
        self.ion_count: Ints = np.repeat([len(row) // FORMS for row in ions[1:]], FORMS).astype(int)
        self.ion_stop: Ints = np.cumsum(self.ion_count)

        rows = np.repeat(np.arange(len(self.mass), dtype=np.int32), self.ion_count)
        self._by_ion = _Index(self.ion_mass, rows)
        self._by_rest = _Index(self.mass[rows] - self.ion_mass, rows)

    def molecule(self, row: int) -> Molecule:
        return self.molecules[row // FORMS]

    def sequence(self, row: int) -> str:
        sequence = self.molecule(row).sequence
        return "".join(sequence[position] for position in self._orders[row // FORMS][row % FORMS])

    def votes(self, peaks: Peaks, charges: Floats, precursor_mass: float, slack: float) -> Floats:
        """For each row, the height of the peaks that its ions explain, shifted or not.

        An ion that holds the unknown mass leaves the same rest of the precursor as its
        unshifted form leaves of the backbone, so it is found without knowing the mass.
        """
        # In order of mass, the index is searched faster.
        tallest = np.sort(np.argsort(-peaks.heights, kind="stable")[:_PEAKS_THAT_VOTE])
        mz, heights = peaks.mz[tallest], np.tile(peaks.heights[tallest], len(charges))
        masses = np.outer(charges, mz - PROTON).ravel()
        reach = np.outer(charges, peaks.tolerance.at(mz)).ravel()
        count = len(self.mass)
        plain = self._by_ion.tally(masses, reach, heights, count)
        return plain + self._by_rest.tally(precursor_mass - masses, reach + slack, heights, count)


class _Index:
    def __init__(self, masses: Floats, rows: NDArray[np.int32]) -> None:
        order = np.argsort(masses, kind="stable")
        self._masses, self._rows = masses[order], rows[order]

    def tally(self, masses: Floats, reach: Floats, heights: Floats, count: int) -> Floats:
        """For each row, the summed height of the masses that are within reach of one of its own."""
        starts, stops = np.searchsorted(self._masses, [masses - reach, masses + reach])
        entries, owners = ranges(starts, stops)
        return np.bincount(self._rows[entries], heights[owners], count).astype(float)


def _orders(molecule: Molecule, random: np.random.Generator) -> NDArray[np.int16]:
    """The molecule's own order, then those of its decoys."""
    masses = molecule.residue_masses()
    orders = np.tile(np.arange(len(masses), dtype=np.int16), (FORMS, 1))
    for form in range(1, FORMS):
        start, stop = molecule.spans[(form - 1) % len(molecule.peptides)]
        tried = molecule.shuffles(_SHUFFLES_TRIED, random)[:, start:stop]
        # A decoy that kept many of the backbone's ions would hide its true spectra.
        kept = np.abs(np.cumsum(masses[tried] - masses[start:stop], axis=1)) < 0.01
        orders[form, start:stop] = tried[kept.sum(axis=1).argmin()]
    return orders
