"""Runs the audit, and gives simulated scans as the scoring code takes them."""

import numpy as np

from xlvalidate.audit.mods.score import Peaks
from xlvalidate.audit.mods.search import Search
from xlvalidate.chemistry.tolerance import Tolerance
from xlvalidate.session.jobs import check_files
from xlvalidate.session.options import Options

SEARCH = Search(Tolerance(20), Tolerance(10))


def report_of(path, spectra=(), fasta=None, **parameters):
    options = Options(
        audit="mods",
        min_level="info",
        spectra=tuple(map(str, spectra)),
        fasta=(str(fasta),) if fasta else (),
        parameters=parameters,
    )
    return check_files([str(path)], options)


def mods(path, spectra=(), **parameters):
    return report_of(path, spectra, **parameters).files[0]


def advice(file):
    return [one["advice"] for one in file.extra["candidates"] if one["significant"]]


def peaks_of(scan, tolerance=SEARCH.fragment):
    mz, intensity = np.array(scan.peaks).T
    return Peaks(mz, intensity, tolerance)


def peaks_at(mz, tolerance=SEARCH.fragment):
    return Peaks(np.array(mz, dtype=float), np.ones(len(mz)), tolerance)
