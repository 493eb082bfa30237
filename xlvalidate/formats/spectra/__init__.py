"""Find the peak lists that an mzIdentML file names, and read them.

    finder = PeakListFinder(["peaks/", "more.zip"])
    peak_list = finder.find(location)                     # None: see finder.near(location)
    catalogue = Catalogue(peak_list)                      # one fast pass, precursors only
    spectrum = catalogue.find("index=3", "MS:1000774")
    for spectrum in read_spectra(peak_list, peaks=True, only={spectrum.position}):
        spectrum.mz, spectrum.intensity

A peak list that cannot be read raises PeakListError. numpy is imported only to read peaks.
"""

from xlvalidate.formats.spectra.catalogue import Catalogue, split_ids
from xlvalidate.formats.spectra.finder import PeakListFinder, base_name
from xlvalidate.formats.spectra.peak_list import PeakList
from xlvalidate.formats.spectra.reading import detect_format, read_spectra
from xlvalidate.formats.spectra.spectrum import Hdf5Error, PeakListError, Precursor, Spectrum

__all__ = [
    "Catalogue",
    "Hdf5Error",
    "PeakList",
    "PeakListError",
    "PeakListFinder",
    "Precursor",
    "Spectrum",
    "base_name",
    "detect_format",
    "read_spectra",
    "split_ids",
]
