"""Sorts the rows of a search by their runs, and pairs those with the peak lists at hand."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from xlvalidate.conversion.account import Account, Stopped
from xlvalidate.conversion.rows import Row
from xlvalidate.conversion.sources import stem_of, unpacked_name
from xlvalidate.core.progress import Progress
from xlvalidate.formats.spectra import Catalogue, PeakList, PeakListError
from xlvalidate.formats.spectra.peak_list import SUFFIXES
from xlvalidate.model.spectra_data import FORMAT_TERMS

# The endings of the files that engines search.
RUN_SUFFIXES = (*SUFFIXES, ".raw", ".d", ".wiff", ".pf", ".pf2", ".apl", ".mzmlb", ".mz5")
# The term for the format of a run that is known only by its name.
RUN_FORMATS = {f".{name.lower()}": accession for name, accession in FORMAT_TERMS.items()}
RUN_FORMATS |= {".raw": "MS:1000563", ".wiff": "MS:1000562"}
RUN_FORMATS |= {".mz5": "MS:1001881", ".apl": "MS:1002996"}
# PRIDE takes the first three.
_PREFERRED = (".mgf", ".mzml", ".ms2", ".mzxml")
# What converters add to the name of a run: the kind of fragmentation, or a recalibration.
_ADDED = re.compile(r"^recal_|_(hcd|cid|etd|ethcd|etcid)(ft|it)$|[_-](un)?calib(rated)?$")

# The field of its rows by which a run names its spectra.
Naming = Literal["scan", "position", "title"]


class PeakLists(NamedTuple):
    """The peak lists at hand."""

    found: Sequence[PeakList]
    # Whether the user named them, so that every run must have one.
    given: bool
    # The one that is made of an archive's spectra. It serves any run that has no other.
    reported: Callable[[], PeakList | None]


@dataclass(eq=False)
class Run:
    """The rows of one peak list, or of one run for which there is none."""

    name: str
    peak_list: PeakList | None
    rows: list[Row] = field(default_factory=list)
    # The format of the peak list, and by their positions the ids of an mzML file's spectra.
    format: str | None = None
    ids: dict[int, str] = field(default_factory=dict)
    named_by: Naming = "position"
    # The term for its format, where neither a peak list nor its name gives that.
    stated_format: str | None = None


def runs_of(
    rows: Sequence[Row],
    at_hand: PeakLists,
    searched: Sequence[str],
    account: Account,
    progress: Progress,
) -> list[Run]:
    """The runs of some rows. `searched` has the names of the files that the settings give."""
    groups: dict[tuple[str | None, str], list[Row]] = defaultdict(list)
    for row in rows:
        run = row.context.run
        groups[run, "" if run else row.context.file].append(row)
    runs: dict[PeakList | str, Run] = {}
    for (stated, table), own in groups.items():
        name = stated or _run_of_table(table, searched, at_hand.found)
        peak_list = peak_list_for(name, at_hand.found) if name else None
        # The precursors will show whether it is the right one.
        is_alone = len(groups) == len(at_hand.found) == 1 and (at_hand.given or not name)
        if peak_list is None and is_alone:
            peak_list = at_hand.found[0]
        if peak_list is None and len(groups) == len(searched) == 1:
            peak_list = peak_list_for(searched[0], at_hand.found)
        if peak_list is None and not at_hand.given:
            peak_list = at_hand.reported()
        if not (name or peak_list):
            name = _base_name(table).partition(".")[0] or "run"
            account.note(f"The table names no run, so {name} stands for that.")
        _add(runs, peak_list or _as_searched(name or "", searched), own)
    if at_hand.given or any(stated is None for stated, _ in groups):
        _find_by_titles(runs, at_hand.found, progress)
    else:
        # A peak list that was searched may hold the spectra of several runs.
        named = (peak_list_for(name, at_hand.found) for name in searched)
        _find_by_titles(runs, list(dict.fromkeys(filter(None, named))), progress)
    return [run for run in runs.values() if run.rows]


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


def catalogue_of(peak_list: PeakList, progress: Progress) -> Catalogue:
    try:
        return Catalogue(peak_list, progress)
    except PeakListError as error:
        raise Stopped(f"The peak list {peak_list} cannot be read: {error}.") from None


def without_suffix(run: str) -> str:
    return run.rpartition(".")[0] if run.lower().endswith(RUN_SUFFIXES) else run


def _add(runs: dict[PeakList | str, Run], source: PeakList | str, rows: list[Row]) -> None:
    if source not in runs:
        if isinstance(source, str):
            runs[source] = Run(source, None)
        else:
            runs[source] = Run(unpacked_name(source.name), source)
    runs[source].rows += rows


def _as_searched(run: str, searched: Sequence[str]) -> str:
    """A run's name, with the ending that the settings give it if the table gives none."""
    return next((name for name in searched if without_suffix(name) == run), run)


def _run_of_table(table: str, searched: Sequence[str], found: Sequence[PeakList]) -> str | None:
    """An engine that writes a table for each run names it after that run."""
    names = [*searched, *(unpacked_name(each.name) for each in found)]
    own = [name for name in names if _base_name(table).startswith(without_suffix(name) + ".")]
    if own:
        return max(own, key=lambda name: len(without_suffix(name)))
    return searched[0] if len(searched) == 1 else None


def _find_by_titles(
    runs: dict[PeakList | str, Run], found: Sequence[PeakList], progress: Progress
) -> None:
    """Move rows that have no peak list to the one, of those that no run names, with their title."""
    lost = [run for run in runs.values() if not run.peak_list and any(r.title for r in run.rows)]
    if not lost:
        return
    wanted = {row.title for run in lost for row in run.rows if row.title}
    # None for a title that several have, as where titles only count the spectra.
    homes: dict[str | None, PeakList | None] = {}
    for peak_list in [each for each in found if each not in runs]:
        for title in wanted.intersection(it.id for it in catalogue_of(peak_list, progress).spectra):
            homes[title] = None if title in homes else peak_list
    for run in lost:
        rows, run.rows = run.rows, []
        for row in rows:
            _add(runs, homes.get(row.title) or run.name, [row])


def _base_name(path: str) -> str:
    return unpacked_name(path.replace("\\", "/").rpartition("/")[2])


def _preference(peak_list: PeakList) -> int:
    name = unpacked_name(peak_list.name).lower()
    return next((at for at, end in enumerate(_PREFERRED) if name.endswith(end)), len(_PREFERRED))
