"""Pairs the runs that a table names with the peak lists at hand."""

import re
from collections.abc import Sequence

from xlvalidate.conversion.sources import stem_of, unpacked_name
from xlvalidate.formats.spectra import PeakList
from xlvalidate.formats.spectra.peak_list import SUFFIXES
from xlvalidate.model.spectra_data import FORMAT_TERMS

# The endings of the files that engines search.
RUN_SUFFIXES = (*SUFFIXES, ".raw", ".d", ".wiff", ".pf", ".pf2", ".apl", ".mzmlb", ".mz5")
# The term for the format of a run that is known only by its name.
RUN_FORMATS = {f".{name.lower()}": accession for name, accession in FORMAT_TERMS.items()}
RUN_FORMATS |= {".raw": "MS:1000563", ".wiff": "MS:1000562"}
# PRIDE takes the first three.
_PREFERRED = (".mgf", ".mzml", ".ms2", ".mzxml")
# What converters add to the name of a run: the kind of fragmentation, or a recalibration.
_ADDED = re.compile(r"^recal_|_(hcd|cid|etd|ethcd|etcid)(ft|it)$|[_-](un)?calib(rated)?$")


def peak_list_for(run: str, peak_lists: Sequence[PeakList]) -> PeakList | None:
    """The first peak list with the run's name, or else with that name in another format."""
    name, stem = unpacked_name(run).casefold(), stem_of(run, RUN_SUFFIXES)
    stems = [(stem_of(each.name, SUFFIXES), each) for each in peak_lists]
    found = (
        [each for each in peak_lists if unpacked_name(each.name).casefold() == name]
        or [each for its, each in stems if its == stem]
        or [each for its, each in stems if _ADDED.sub("", its) == _ADDED.sub("", stem)]
    )
    return min(found, key=_preference, default=None)


def without_suffix(run: str) -> str:
    return run.rpartition(".")[0] if run.lower().endswith(RUN_SUFFIXES) else run


def _preference(peak_list: PeakList) -> int:
    name = unpacked_name(peak_list.name).lower()
    return next((at for at, end in enumerate(_PREFERRED) if name.endswith(end)), len(_PREFERRED))
