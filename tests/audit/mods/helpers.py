"""Simulated scans as the scoring code takes them."""

import numpy as np

from xlvalidate.audit.mods.score import Peaks
from xlvalidate.audit.mods.search import Search
from xlvalidate.chemistry.tolerance import Tolerance

SEARCH = Search(Tolerance(20), Tolerance(10))


def peaks_of(scan, tolerance=SEARCH.fragment):
    mz, intensity = np.array(scan.peaks).T
    return Peaks(mz, intensity, tolerance)


def peaks_at(mz, tolerance=SEARCH.fragment):
    return Peaks(np.array(mz, dtype=float), np.ones(len(mz)), tolerance)
