"""Settles each protocol's tolerances, learning from the passing matches what it leaves out."""

from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from xlvalidate.audit.mods.matches import PassingMatch, SearchSettings
from xlvalidate.audit.mods.rivals import against_shuffles
from xlvalidate.audit.mods.runs import PeakListRun
from xlvalidate.audit.mods.score import Peaks, neutral_mass
from xlvalidate.audit.mods.search import Accuracy, Search, precursor_error
from xlvalidate.chemistry.tolerance import Tolerance
from xlvalidate.formats.spectra import Spectrum

# Usual for an Orbitrap, a time-of-flight instrument and an ion trap.
FRAGMENT_TOLERANCES = (Tolerance(20.0), Tolerance(0.05, "Da"), Tolerance(0.5, "Da"))
DEFAULT_PARENT = Tolerance(20.0)
_SAMPLE = 100


def settle(
    protocol: SearchSettings,
    runs: Sequence[PeakListRun],
    fragment: Tolerance | None,
    parent: Tolerance | None,
) -> Search:
    """The user's tolerances go before the protocol's."""
    fragment = fragment or protocol.fragment or _best_fragment_tolerance(protocol, runs)
    masses = [pair for run in runs for pair in precursor_masses(run, protocol)]
    parent = parent or protocol.parent or _widest_error(masses)
    accuracy = Accuracy.measure(masses, parent) or Accuracy.assume(parent)
    return Search(fragment, parent, protocol.series, accuracy)


def precursor_masses(run: PeakListRun, protocol: SearchSettings) -> list[tuple[float, float]]:
    """Observed and calculated. The peak list's count, as the search may have recalibrated."""
    return [
        (neutral_mass(mz, match.charge), match.molecule.mass)
        for position, matches in run.matches.items()
        for match in matches
        if match.molecule and match.protocol == protocol
        if (mz := run.spectra[position].precursor_mz)
    ]


def _widest_error(masses: Sequence[tuple[float, float]]) -> Tolerance:
    """The usual parent tolerance, unless many precursors lie outside it."""
    observed, calculated = np.array(masses).reshape(-1, 2).T
    errors = np.abs(precursor_error(observed - calculated))
    if np.count_nonzero(errors > DEFAULT_PARENT.at(calculated)) <= len(errors) / 4:
        return DEFAULT_PARENT
    return Tolerance(round(float(np.quantile(errors, 0.95)), 2), "Da")


def _best_fragment_tolerance(protocol: SearchSettings, runs: Sequence[PeakListRun]) -> Tolerance:
    """The one that sets the matches furthest apart from their shuffles."""
    margins = np.zeros(len(FRAGMENT_TOLERANCES))
    for match, spectrum in islice(_matched(protocol, runs), _SAMPLE):
        assert match.molecule
        for index, tolerance in enumerate(FRAGMENT_TOLERANCES):
            if peaks := Peaks.of(spectrum, tolerance):
                own, shuffled = against_shuffles(
                    match.molecule, peaks, match.charge, protocol.series
                )
                # A wrong match fits at no tolerance, and so has no say.
                margins[index] += max(own - shuffled.max(), 0.0)
    return FRAGMENT_TOLERANCES[int(margins.argmax())]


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
