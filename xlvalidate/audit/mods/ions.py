"""The theoretical fragment ions of a linear, looplinked or crosslinked peptide."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pyteomics.mass import calculate_mass, std_ion_comp

from xlvalidate.audit.mods.molecule import Floats, Ints, Linker, Molecule
from xlvalidate.chemistry.constants import PROTON, WATER

DEFAULT_SERIES = ("b", "y")
MAX_FRAGMENT_CHARGE = 4

# An ion as a row of `Layout.spans`, its offset and its label.
_Ion = tuple[tuple[int, int, int, int], float, str]


@dataclass(frozen=True)
class IonLayout:
    """Which positions each ion holds.

    It depends on lengths and link sites only, so rivals, shuffles and decoys share their
    molecule's layout.
    """

    # A row for each ion: start and stop in its own peptide, then start and stop of the partner
    # that it carries, which are equal when it carries none.
    spans: Ints
    # What each ion weighs beyond its residues.
    offsets: Floats
    labels: tuple[str, ...]

    def masses(self, residue_masses: Floats) -> Floats:
        """Neutral ion masses; a row of them for each row of residue masses."""
        sums = np.zeros((*residue_masses.shape[:-1], residue_masses.shape[-1] + 1))
        np.cumsum(residue_masses, axis=-1, out=sums[..., 1:])
        start, stop, partner_start, partner_stop = (sums[..., edge] for edge in self.spans.T)
        masses: Floats = stop - start + partner_stop - partner_start + self.offsets
        return masses

    def holding(self, position: int) -> NDArray[np.bool_]:
        """Which ions hold a position."""
        return holds(self.spans.T, position)


def holds(spans: NDArray[np.integer[Any]], position: Ints | int) -> NDArray[np.bool_]:
    """Which ions hold a position. `spans` are the four columns of `IonLayout.spans`."""
    own = (spans[0] <= position) & (position < spans[1])
    either: NDArray[np.bool_] = own | (spans[2] <= position) & (position < spans[3])
    return either


def layout_of(molecule: Molecule, series: tuple[str, ...] = DEFAULT_SERIES) -> IonLayout:
    """The ion layout of a molecule.

    `series` are named as in pyteomics: "b", "y", "z-dot", "b-H2O".
    """
    link, linker = molecule.link, molecule.linker
    if len(molecule.peptides) == 1:
        return _layout(len(molecule.sequence), link, linker, series, "")
    # A peptide's own layout recurs far more often than that of a pair.
    (_, middle), (_, end) = molecule.spans
    first = _layout(middle, link[:1], linker, series, "A")
    second = _layout(end - middle, tuple(p - middle for p in link[1:]), linker, series, "B")
    spans = np.concatenate([first.spans, second.spans])
    ours, theirs = spans[: len(first.spans)], spans[len(first.spans) :]
    ours[:, 2:] = ours[:, 3:] * (middle, end)
    theirs[:, :2] += middle
    theirs[:, 3] *= middle
    offsets = np.concatenate([first.offsets, second.offsets])
    return IonLayout(spans, offsets, first.labels + second.labels)


def fragment_charges(precursor_charge: int) -> Floats:
    """The charges that a fragment may have: from 1 to one below the precursor's."""
    return np.arange(1.0, min(max(precursor_charge - 1, 1), MAX_FRAGMENT_CHARGE) + 1)


def to_mz(masses: Floats, charges: Floats) -> Floats:
    """The m/z of every mass at every charge, with the charge as a new first axis."""
    return masses / charges.reshape(-1, *[1] * masses.ndim) + PROTON


@lru_cache(maxsize=8192)
def _layout(
    length: int, link: tuple[int, ...], linker: Linker | None, series: tuple[str, ...], letter: str
) -> IonLayout:
    """Of one peptide. In a pair it has a letter, and an ion that carries the partner has (0, 1)."""
    ions = list(_ions(length, link, linker or Linker("", 0.0), series, letter))
    return IonLayout(
        np.array([ion[0] for ion in ions], dtype=np.intp).reshape(-1, 4),
        np.array([ion[1] for ion in ions]),
        tuple(ion[2] for ion in ions),
    )


def _ions(
    length: int, link: tuple[int, ...], linker: Linker, series: tuple[str, ...], letter: str
) -> Iterator[_Ion]:
    for start, stop, offset, name in _pieces(length, series):
        label = f"{letter}:{name}" if letter else name
        ends = sum(start <= position < stop for position in link)
        if ends != 1:
            yield (start, stop, 0, 0), offset + (linker.mass if ends else 0.0), label
            continue
        # One end of a looplink is held only if the linker breaks too.
        if letter:
            partner = "B" if letter == "A" else "A"
            yield (start, stop, 0, 1), offset + linker.mass + WATER, f"{label}+{partner}"
        for stub in linker.stubs:
            yield (start, stop, 0, 0), offset + stub, f"{label}{stub:+.0f}"
    for stub in linker.stubs if letter else ():
        yield (0, length, 0, 0), WATER + stub, f"{letter}{stub:+.0f}"


def _pieces(length: int, series: tuple[str, ...]) -> Iterator[tuple[int, int, float, str]]:
    """Each piece that one backbone cleavage leaves."""
    for name in series:
        offset = series_offset(name)
        for cut in range(1, length):
            start, stop = (0, cut) if name[0] in "abc" else (cut, length)
            yield start, stop, offset, f"{name[0]}{stop - start}{name[1:]}"


@lru_cache
def series_offset(name: str) -> float:
    """What a neutral ion of the series weighs beyond its residues."""
    return WATER + float(calculate_mass(composition=std_ion_comp[name]))
