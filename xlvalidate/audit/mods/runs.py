"""Ties each match to its spectrum, and reads spectra so that none goes uncounted."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from xlvalidate.audit.mods.matches import CitedPeakList, PassingMatch, SearchSettings
from xlvalidate.core.progress import Progress
from xlvalidate.core.streams import is_pipe
from xlvalidate.errors import XlvalidateError
from xlvalidate.formats.spectra import (
    Catalogue,
    PeakList,
    PeakListError,
    PeakListFinder,
    Spectrum,
    base_name,
    read_spectra,
    split_ids,
)

# A precursor further than this in m/z from the match's is no isotope of it: another spectrum.
_SAME_PRECURSOR = 4.0
# Each damaged spectrum costs a fresh pass over the file.
_MOST_DAMAGED = 20
NOT_FOUND = "it was not found"


@dataclass
class PeakListRun:
    """One peak list, with the matches that cite its spectra."""

    source: CitedPeakList
    peak_list: PeakList
    # Without their peaks.
    spectra: list[Spectrum]
    has_survey_scans: bool
    # By position. A spectrum that is only a further part of a match has an empty list.
    matches: dict[int, list[PassingMatch]] = field(default_factory=lambda: defaultdict(list))
    # Matches whose spectrum is absent, or has another precursor.
    astray: list[PassingMatch] = field(default_factory=list)
    # Why the first spectrum that could not be read could not.
    damage: str = ""
    # Why the file could not be read past its last spectrum, which is then a blank one.
    cut: str = ""

    @classmethod
    def of(cls, source: CitedPeakList, catalogue: Catalogue) -> "PeakListRun":
        has_survey_scans = catalogue.format in ("mzML", "mzXML")
        return cls(
            source, catalogue.peak_list, catalogue.spectra, has_survey_scans, cut=catalogue.damage
        )

    @property
    def protocol(self) -> SearchSettings:
        """The settings of the protocol behind most of this peak list's matches."""
        used = Counter(match.protocol for same in self.matches.values() for match in same)
        return used.most_common(1)[0][0] if used else self.source.protocol

    def read(self, positions: Iterable[int]) -> Iterator[Spectrum]:
        """Each of those spectra in order, with `mz` left None where its peaks are damaged."""
        left = set(positions)
        for _ in range(_MOST_DAMAGED):
            if not left:
                return
            try:
                for spectrum in read_spectra(self.peak_list, peaks=True, only=frozenset(left)):
                    left.remove(spectrum.position)
                    yield spectrum
                    if not left:
                        return
            except PeakListError as error:
                self.damage = self.damage or str(error)
            damaged = min(left)
            left.remove(damaged)
            yield self.spectra[damaged]
        yield from (self.spectra[position] for position in sorted(left))


def open_runs(
    sources: Sequence[CitedPeakList],
    matches: Sequence[PassingMatch],
    finder: PeakListFinder,
    progress: Progress,
) -> tuple[list[PeakListRun], dict[CitedPeakList, str]]:
    """The peak lists that can be read, and for each other one a clause that says why not."""
    missing: dict[CitedPeakList, str] = {}
    named: dict[PeakList, list[CitedPeakList]] = defaultdict(list)
    for source in sources:
        peak_list = finder.find(source.location) or _converted(source, finder)
        if peak_list := peak_list or (_only_file(finder) if len(sources) == 1 else None):
            named[peak_list].append(source)
        elif not base_name(source.location).strip():
            missing[source] = "its location names no file, so give that one file with --spectra"
        else:
            near = finder.near(source.location)
            missing[source] = NOT_FOUND + (f" (is it {near[0]}?)" if near else "")
    by_source = defaultdict(list)
    for match in matches:
        by_source[match.source].append(match)
    runs = []
    for peak_list, same in named.items():
        try:
            catalogue = Catalogue(peak_list, progress, salvage=True)
        except PeakListError as error:
            missing.update(dict.fromkeys(same, str(error)))
            continue
        run = PeakListRun.of(same[0], catalogue)
        for source in same:
            for match in by_source[source]:
                _place(match, source, catalogue, run)
        runs.append(run)
    return runs, missing


def open_unsearched(path: str, settings: SearchSettings, progress: Progress) -> PeakListRun:
    """A peak list that is given in place of a result."""
    if path == "-" or is_pipe(path):
        raise XlvalidateError("A peak list is read more than once, so give a file and not a pipe.")
    try:
        catalogue = Catalogue(PeakList(Path(path)), progress, salvage=True)
    except PeakListError as error:
        raise XlvalidateError(f"Cannot read {path} as a peak list: {error}.") from None
    return PeakListRun.of(CitedPeakList(settings.spot, path, settings), catalogue)


def _converted(source: CitedPeakList, finder: PeakListFinder) -> PeakList | None:
    """The one file of that name in another case, compression or format."""

    def stem(name: str) -> str:
        return os.path.splitext(name.casefold().removesuffix(".gz"))[0]

    wanted = stem(base_name(source.location))
    same = [near for near in finder.near(source.location) if stem(near.name) == wanted]
    return same[0] if len(same) == 1 else None


def _only_file(finder: PeakListFinder) -> PeakList | None:
    """A single peak list that the user names is meant, whatever it is called."""
    files = [path for path in finder.paths if path.is_file() and path.suffix.lower() != ".zip"]
    return PeakList(files[0]) if len(files) == len(finder.paths) == 1 else None


def _place(
    match: PassingMatch, source: CitedPeakList, catalogue: Catalogue, run: PeakListRun
) -> None:
    def distance(spectrum: Spectrum) -> float:
        mz = match.precursor_mz
        return min((abs(it.mz - mz) for it in spectrum.cited_as if it.mz and mz), default=0.0)

    found = [
        spectrum
        for one in split_ids(match.spectrum_id)
        if (spectrum := catalogue.find(one, source.id_format, match.precursor_mz))
    ]
    nearest = min(found, key=distance, default=None)
    if nearest is None or distance(nearest) > _SAME_PRECURSOR:
        run.astray.append(match)
        return
    for spectrum in found:
        run.matches.setdefault(spectrum.position, [])
    run.matches[nearest.position].append(match)
