"""Settles each protocol's tolerances and ions, learning from the matches what it leaves out."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, product

import numpy as np

from xlvalidate.audit.mods.competition import ScreenHit
from xlvalidate.audit.mods.ions import DEFAULT_SERIES
from xlvalidate.audit.mods.matches import PassingMatch, SearchSettings
from xlvalidate.audit.mods.molecule import Molecule
from xlvalidate.audit.mods.rivals import against_shuffles
from xlvalidate.audit.mods.runs import PeakListRun
from xlvalidate.audit.mods.score import Peaks, neutral_mass
from xlvalidate.audit.mods.search import Accuracy, Search, precursor_error
from xlvalidate.chemistry.isotopes import isotope_residual
from xlvalidate.chemistry.tolerance import Tolerance
from xlvalidate.formats.spectra import Spectrum

# Usual for an Orbitrap, a time-of-flight instrument and an ion trap.
FRAGMENT_TOLERANCES = (Tolerance(20.0), Tolerance(0.05, "Da"), Tolerance(0.5, "Da"))
DEFAULT_PARENT = Tolerance(20.0)
_SAMPLE = 100
_NEAR_ISOTOPE = 0.05
ETD_SERIES = ("c", "z-dot")
_TRIED_SERIES = (*DEFAULT_SERIES, *ETD_SERIES, "z", "z+2")
# A series is used when it explains this share of what the best one does.
_SERIES_SHARE = 0.3

_Sample = Sequence[tuple[PassingMatch, Spectrum]]


def settle(
    protocol: SearchSettings,
    runs: Sequence[PeakListRun],
    fragment: Tolerance | None,
    parent: Tolerance | None,
) -> Search:
    """The search settings for a protocol. The user's tolerances go before the protocol's."""
    sample = []
    if not (protocol.series and (fragment or protocol.fragment)):
        sample = list(islice(_matched(protocol, runs), _SAMPLE))
    fragment = fragment or protocol.fragment or _best_fragment_tolerance(sample, protocol.series)
    series = protocol.series or _best_series(sample, fragment)
    masses = [pair for run in runs for pair in precursor_masses(run, protocol)]
    parent = parent or protocol.parent or _widest_error(masses)
    accuracy = Accuracy.measure(masses, parent) or Accuracy.assume(parent)
    return Search(fragment, parent, (*series, *protocol.losses), accuracy)


def precursor_masses(run: PeakListRun, protocol: SearchSettings) -> list[tuple[float, float]]:
    """The observed and the calculated precursor masses of a protocol's matches.

    Observed and calculated. The peak list's count, as the search may have recalibrated.
    """
    return [
        (neutral_mass(mz, match.charge), match.molecule.mass)
        for position, matches in run.matches.items()
        for match in matches
        if match.molecule and match.protocol == protocol and not _may_be_isotope(match.molecule)
        if (mz := run.spectra[position].nearest_precursor(match.precursor_mz or 0.0).mz)
    ]


def accuracy_of(hits: Sequence[ScreenHit], parent: Tolerance) -> Accuracy | None:
    """The accuracy of precursors where nothing is identified, from the hits that need no mass."""
    plain = (hit for hit in hits if hit.is_clear and not (hit.is_decoy or hit.shift))
    masses = [(h.observed_mass, h.molecule.mass) for h in plain if not _may_be_isotope(h.molecule)]
    return Accuracy.measure(masses, parent)


def recalibrated(hit: ScreenHit, accuracy: Accuracy) -> ScreenHit:
    """A hit that was found with no offset, with its mass as that accuracy corrects it."""
    if not hit.shift:
        return hit
    sites, spread = len(hit.sites) or 1, accuracy.spread.at(hit.observed_mass)
    total = hit.shift * sites - hit.observed_mass * accuracy.offset_ppm * 1e-6
    if abs(total) <= spread:
        return replace(hit, shift=0.0, sites=())
    return replace(hit, shift=total / sites, uncertainty=spread / sites)


def _may_be_isotope(molecule: Molecule) -> bool:
    """A deamidation that is really an isotope error would pass for a drift of 0.019 Da."""
    return any(abs(isotope_residual(one.mass)) < _NEAR_ISOTOPE for one in molecule.variable)


def _widest_error(masses: Sequence[tuple[float, float]]) -> Tolerance:
    """The usual parent tolerance, unless many precursors lie outside it."""
    observed, calculated = np.array(masses).reshape(-1, 2).T
    errors = np.abs(precursor_error(observed - calculated))
    if np.count_nonzero(errors > DEFAULT_PARENT.at(calculated)) <= len(errors) / 4:
        return DEFAULT_PARENT
    return Tolerance(round(float(np.quantile(errors, 0.95)), 2), "Da")


def _best_fragment_tolerance(sample: _Sample, series: tuple[str, ...]) -> Tolerance:
    """The one that sets the matches furthest apart from their shuffles."""
    tried = product(FRAGMENT_TOLERANCES, [series] if series else [DEFAULT_SERIES, ETD_SERIES])
    return max(tried, key=lambda pair: _margin(sample, *pair))[0]


def _best_series(sample: _Sample, tolerance: Tolerance) -> tuple[str, ...]:
    """Those of collisions, of electron transfer, or of both.

    Losses of ammonia and isotopes mimic the z ions, so it is the c ions that tell.
    """
    margins = {name: _margin(sample, tolerance, (name,)) for name in _TRIED_SERIES}
    least = _SERIES_SHARE * max(margins.values())
    if margins["c"] <= least:
        return DEFAULT_SERIES
    return tuple(name for name, margin in margins.items() if margin > least)


def _margin(sample: _Sample, tolerance: Tolerance, series: tuple[str, ...]) -> float:
    margin = 0.0
    for match, spectrum in sample:
        assert match.molecule
        if peaks := Peaks.of(spectrum, tolerance):
            own, shuffled = against_shuffles(match.molecule, peaks, match.charge, series)
            # A wrong match fits in no way, and so has no say.
            margin += max(own - shuffled.max(), 0.0)
    return margin


def _matched(
    protocol: SearchSettings, runs: Sequence[PeakListRun]
) -> Iterator[tuple[PassingMatch, Spectrum]]:
    for run in runs:
        usable = {
            position: match
            for position, matches in run.matches.items()
            for match in matches
            if match.molecule and match.protocol == protocol
        }
        for spectrum in run.read(sorted(usable)[:: len(usable) // _SAMPLE + 1]):
            yield usable[spectrum.position], spectrum
