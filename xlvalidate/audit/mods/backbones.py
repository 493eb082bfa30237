"""The identified peptides and pairs with their decoys, indexed by fragment mass."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlvalidate.audit.mods.arrays import Ballots, FragmentIndex
from xlvalidate.audit.mods.ions import fragment_charges, layout_of
from xlvalidate.audit.mods.molecule import Floats, Ints, Molecule
from xlvalidate.audit.mods.score import Peaks
from xlvalidate.audit.mods.search import ISOTOPE_ERRORS, SHIFTED_ISOTOPES, Search
from xlvalidate.chemistry.constants import PROTON

# A backbone is followed by its two decoys, so row r is of molecule r // FORMS.
FORMS = 3
_SHUFFLES_TRIED = 8
_PEAKS_THAT_VOTE = 120
# How many backbones, and twice as many decoys, the index passes on.
_SHORTLIST = 3


@dataclass(frozen=True, slots=True)
class Backbone:
    """A peptide or pair to be scored in full."""

    molecule: Molecule
    # The residues in the order that is scored, which for a decoy may not be the molecule's.
    sequence: str
    mass: float
    is_decoy: bool
    ion_masses: Floats
    # As in `Layout.spans`.
    spans: NDArray[np.integer[Any]]
    # What it is expected to score for having been chosen from so many.
    cost: float = 0.0
    # The label on its amines for which it was chosen, if any.
    label: float = 0.0

    @classmethod
    def of(
        cls, molecule: Molecule, series: tuple[str, ...], is_decoy: bool, cost: float, label: float
    ) -> "Backbone":
        layout = layout_of(molecule, series)
        ions = layout.masses(molecule.residue_masses())
        sequence, mass = molecule.sequence, molecule.mass
        return cls(molecule, sequence, mass, is_decoy, ions, layout.spans, cost, label)


class IdentifiedBackbones:
    """The identified backbones as rows in order of mass, with their ions in flat arrays.

    Each molecule counts as it was identified and without its variable modifications. The
    decoys of a pair have one peptide shuffled each: a spectrum that shares just one peptide
    with a pair fits one of them as well as it fits the pair.
    """

    def __init__(self, identified: Iterable[Molecule], series: tuple[str, ...]) -> None:
        forms = (form for m in identified for form in (m, m.without(*m.variable)))
        self.molecules = sorted(dict.fromkeys(forms), key=lambda molecule: molecule.mass)
        random = np.random.default_rng(0)
        # For each row, which of its molecule's positions stands at each position.
        self._orders = [_orders(molecule, random) for molecule in self.molecules]
        ions, spans = [np.zeros(0)], [np.zeros((0, 4), dtype=np.int16)]
        for molecule, orders in zip(self.molecules, self._orders, strict=True):
            layout = layout_of(molecule, series)
            ions.append(layout.masses(molecule.residue_masses()[orders]).ravel())
            spans.append(np.tile(layout.spans.astype(np.int16), (FORMS, 1)))

        self.mass: Floats = np.repeat([m.mass for m in self.molecules], FORMS)
        self.is_decoy = np.arange(len(self.mass)) % FORMS > 0
        self.ion_mass = np.concatenate(ions)
        self.ion_spans = np.concatenate(spans)
        self.ion_count: Ints = np.repeat([len(row) // FORMS for row in ions[1:]], FORMS).astype(int)
        self.ion_stop: Ints = np.cumsum(self.ion_count)

        rows = np.repeat(np.arange(len(self.mass), dtype=np.int32), self.ion_count)
        self._by_ion = FragmentIndex(FragmentIndex.entries(self.ion_mass, rows))
        self._by_rest = FragmentIndex(FragmentIndex.entries(self.mass[rows] - self.ion_mass, rows))

    def shortlist(
        self, peaks: Peaks, charge: int, mass: float, search: Search, span: tuple[float, float]
    ) -> list[Backbone]:
        """The best voted of those that a mass in `span`, or an isotope error, brings to `mass`."""
        difference = mass - self.mass
        within = (difference >= span[0]) & (difference <= span[1] + SHIFTED_ISOTOPES[-1])
        within |= (difference > ISOTOPE_ERRORS[0] - 1) & (difference < ISOTOPE_ERRORS[1] + 1)
        rows = np.flatnonzero(within)
        if not len(rows):
            return []
        slack = search.accuracy.spread.at(mass)
        votes = self._votes(peaks, fragment_charges(charge), mass, slack)[rows]
        ions = self.ion_count[rows]
        # More ions draw more votes by chance.
        ranked = rows[np.argsort(ions * (votes.sum() / max(ions.sum(), 1)) - votes, kind="stable")]
        is_decoy = self.is_decoy[ranked]
        best = (*ranked[~is_decoy][:_SHORTLIST], *ranked[is_decoy][: 2 * _SHORTLIST])
        return [self._backbone(row) for row in best]

    def _backbone(self, row: int) -> Backbone:
        molecule, order = self.molecules[row // FORMS], self._orders[row // FORMS][row % FORMS]
        ions = slice(self.ion_stop[row] - self.ion_count[row], self.ion_stop[row])
        return Backbone(
            molecule,
            "".join(map(molecule.sequence.__getitem__, order.tolist())),
            float(self.mass[row]),
            bool(self.is_decoy[row]),
            self.ion_mass[ions],
            self.ion_spans[ions],
        )

    def _votes(self, peaks: Peaks, charges: Floats, precursor_mass: float, slack: float) -> Floats:
        """For each row, the height of the peaks that its ions explain, shifted or not.

        An ion that holds the unknown mass leaves the same rest of the precursor as its
        unshifted form leaves of the backbone, so it is found without knowing the mass.
        """
        # In order of mass, the index is searched faster.
        tallest = np.sort(np.argsort(-peaks.heights, kind="stable")[:_PEAKS_THAT_VOTE])
        mz, heights = peaks.mz[tallest], np.tile(peaks.heights[tallest], len(charges))
        masses = np.outer(charges, mz - PROTON).ravel()
        reach = np.outer(charges, peaks.tolerance.at(mz)).ravel()
        votes = np.zeros(len(self.mass))
        self._by_ion.vote(votes, Ballots(masses, reach, heights, float))
        self._by_rest.vote(votes, Ballots(precursor_mass - masses, reach + slack, heights, float))
        return votes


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
