"""Screens a stream of spectra, here or in worker processes. The hits are the same either way."""

import multiprocessing
import signal
import sys
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from dataclasses import replace
from itertools import islice

from xlvalidate.audit.mods.score import Peaks
from xlvalidate.audit.mods.screen import Hit, Screen
from xlvalidate.errors import XlvalidateError
from xlvalidate.formats.spectra import Spectrum

_BATCH = 100

_in_this_worker: list[Screen] = []


def hits_in(spectra: Iterable[Spectrum], screen: Screen, run: int, workers: int) -> Iterator[Hit]:
    """Each spectrum has peaks, a precursor m/z and the charges to try."""
    stream = iter(spectra)
    batches = iter(lambda: list(islice(stream, _BATCH)), [])
    # Where several files are checked at once, the processes are spoken for.
    if workers < 2 or multiprocessing.parent_process():
        for batch in batches:
            yield from _hits(screen, batch, run)
        return
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    pool = ProcessPoolExecutor(workers, context, _start, (screen,))
    # Few batches wait at a time, so that the peak list is not read into memory.
    waiting: deque[Future[list[Hit]]] = deque()
    try:
        for batch in batches:
            waiting.append(pool.submit(_work, batch, run))
            if len(waiting) > 2 * workers:
                yield from waiting.popleft().result()
        for future in waiting:
            yield from future.result()
    except BrokenExecutor:
        raise XlvalidateError(
            "A screening process was stopped, perhaps for lack of memory."
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


def _hits(screen: Screen, spectra: Sequence[Spectrum], run: int) -> Iterator[Hit]:
    for spectrum in spectra:
        peaks, mz = Peaks.of(spectrum, screen.search.fragment), spectrum.precursor_mz
        assert peaks and mz
        if hits := [hit for charge in spectrum.charges if (hit := screen.best(peaks, mz, charge))]:
            yield replace(max(hits, key=lambda hit: hit.score), spectrum=(run, spectrum.position))


def _start(screen: Screen) -> None:
    # Ctrl-C reaches the whole group, and is for the parent to answer.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _in_this_worker.append(screen)


def _work(spectra: Sequence[Spectrum], run: int) -> list[Hit]:
    return list(_hits(_in_this_worker[0], spectra, run))
