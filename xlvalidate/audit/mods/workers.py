"""Screens a stream of spectra, here or in worker processes. The hits are the same either way."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, islice

from xlvalidate.audit.mods.competition import ScreenHit
from xlvalidate.audit.mods.score import Peaks
from xlvalidate.audit.mods.screen import Screen
from xlvalidate.core.processes import mapped
from xlvalidate.formats.spectra import Spectrum

_BATCH = 100


def hits_in(
    spectra: Iterable[Spectrum], screen: Screen, run: int, workers: int
) -> Iterator[ScreenHit]:
    """Yield the screen's hits in these spectra.

    Each spectrum has peaks, and precursors with the charges to try.
    """
    stream = iter(spectra)
    batches = iter(lambda: list(islice(stream, _BATCH)), [])
    return chain.from_iterable(mapped(partial(_work, screen, run), batches, workers))


def _hits(screen: Screen, spectra: Sequence[Spectrum], run: int) -> Iterator[ScreenHit]:
    for spectrum in spectra:
        peaks = Peaks.of(spectrum, screen.search.fragment)
        assert peaks
        tried = ((mz, charge) for mz, charges in spectrum.precursors if mz for charge in charges)
        if hits := [hit for mz, charge in tried if (hit := screen.best(peaks, mz, charge))]:
            yield replace(max(hits, key=lambda hit: hit.merit), spectrum=(run, spectrum.position))


def _work(screen: Screen, run: int, spectra: Sequence[Spectrum]) -> list[ScreenHit]:
    return list(_hits(screen, spectra, run))
