"""Which peak lists and databases belong to a result: by name, and by evidence."""

import filecmp
from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from xlvalidate.conversion.runs import peak_list_for
from xlvalidate.conversion.sources import stem_of, unpacked_name
from xlvalidate.core.progress import Progress
from xlvalidate.errors import XlvalidateError
from xlvalidate.formats import fasta
from xlvalidate.formats.spectra import Catalogue, PeakList, PeakListError, split_ids
from xlvalidate.model.spectra_data import Citation
from xlvalidate.preparation.kinds import Found, nearness
from xlvalidate.preparation.names import plain_name
from xlvalidate.preparation.survey import Cited, Location, Survey

# A file of the right name is doubted if it confirms less than this share of the matches.
_DOUBTFUL = 0.5
# A table may give the m/z of another ion that was isolated with the precursor. `convert` then
# tests each row itself.
_ISOLATION_MZ, _LEAST_EXACT = 3.0, 0.3
# The share of matches, and their least number, that tell a file of the right name to be another.
_CONTRADICTING, _TELLING = 0.9, 3
_FORMATS = ("mzXML", "MS2", "mzML", "MGF")


class Fit(NamedTuple):
    """How well the precursors of a peak list bear out some matches."""

    confirms_all: bool
    share: float
    # Whether nearly every match leads to a spectrum of quite another precursor.
    contradicts: bool = False


class Pair(NamedTuple):
    """The peak list of some matches, or the rivals between which the evidence cannot decide."""

    found: Found | None = None
    by_name: bool = False
    rivals: tuple[Found, ...] = ()
    # A file that has the right name, and plainly other spectra.
    namesake: Found | None = None


def pair_peak_lists(
    wanted: dict[Cited, Found], peak_lists: Sequence[Found], progress: Progress
) -> dict[Cited, Pair]:
    """`wanted` has the result or table of each. One peak list is in memory at a time."""
    fits: dict[Cited, dict[Found, Fit]] = defaultdict(dict)
    named = {cited: [it for it in peak_lists if _has_name(cited, it)] for cited in wanted}

    def compare(found: Found, those: list[Cited]) -> None:
        try:
            catalogue = Catalogue(PeakList(found.path), progress) if those else None
        except PeakListError:
            catalogue = None
        for cited in those:
            is_named = found in named[cited]
            fits[cited][found] = _fit(cited, catalogue, is_named) if catalogue else Fit(False, 0)

    for found in peak_lists:
        compare(found, [cited for cited in wanted if found in named[cited]])
    unsure = [it for it in wanted if all(fit.share < _DOUBTFUL for fit in fits[it].values())]
    for found in peak_lists:
        compare(
            found, [cited for cited in unsure if cited.readings[0] and found not in fits[cited]]
        )
    return {cited: _choose(cited, wanted[cited], fits[cited], named[cited]) for cited in wanted}


def _has_name(cited: Cited, found: Found) -> bool:
    if cited.from_table:
        return is_named_after(cited.location.written, found)
    return unpacked_name(cited.location.name).casefold() == found.name.casefold()


def is_named_after(run: str, found: Found) -> bool:
    """Whether a file has the name of a run, but for its format or a converter's additions."""
    return peak_list_for(run, [PeakList(found.origin)]) is not None


def _fit(cited: Cited, catalogue: Catalogue, count_all: bool) -> Fit:
    fits = [Fit(False, 0)]
    for citations in filter(None, cited.readings):
        exact = near = far = 0
        for citation in citations:
            is_exact, gap = _compare(citation, catalogue, cited.id_format)
            is_near = gap is not None and gap <= _ISOLATION_MZ
            if not (count_all or is_exact or (cited.from_table and is_near)):
                break
            exact, near = exact + is_exact, near + (is_exact or is_near)
            far += gap is not None and not (is_exact or is_near)
        share = exact / len(citations)
        is_enough = cited.from_table and near == len(citations) and share >= _LEAST_EXACT
        contradicts = not cited.from_table and far >= max(_TELLING, _CONTRADICTING * len(citations))
        fits.append(Fit(True, 1) if share == 1 or is_enough else Fit(False, share, contradicts))
    return max(fits)


def _compare(
    citation: Citation, catalogue: Catalogue, id_format: str | None
) -> tuple[bool, float | None]:
    """Whether the spectrum has the match's precursor, and how far off its nearest one is."""
    mz = next((mz for mz, _ in citation.precursors if mz), None)
    spectrum = catalogue.find(citation.spectrum_id, id_format, mz)
    spectrum = spectrum or catalogue.find(split_ids(citation.spectrum_id)[0], id_format, mz)
    if not (spectrum and spectrum.precursor_mz and mz):
        return False, None
    gap = abs((spectrum.nearest_precursor(mz).mz or 0) - mz)
    return citation.is_confirmed_by(spectrum), gap


def _choose(cited: Cited, owner: Found, fits: dict[Found, Fit], named: list[Found]) -> Pair:
    def rank(found: Found) -> tuple[object, ...]:
        folders = cited.location.written.replace("\\", "/").split("/")[-2:-1]
        return (
            (fits[found].confirms_all, fits[found].share, not fits[found].contradicts),
            found.named,
            found.name == cited.location.name,
            folders == [found.origin.parent.name],
            is_named_after(cited.location.name, found),
            found.format == cited.format,
            nearness(owner, found),
            _FORMATS.index(found.format) if found.format else -1,
        )

    confirming = [found for found, fit in fits.items() if fit.confirms_all]
    if named and (fits[best := max(named, key=rank)].share >= _DOUBTFUL or not confirming):
        return Pair(namesake=best) if fits[best].contradicts else Pair(best, by_name=True)
    if not confirming:
        return Pair()
    best = max(confirming, key=rank)
    rivals = [found for found in confirming if rank(found) == rank(best)]
    if all(filecmp.cmp(best.path, found.path, shallow=False) for found in rivals[1:]):
        return Pair(best)
    return Pair(rivals=tuple(rivals))


class Databases:
    """The FASTA files at hand."""

    def __init__(self, files: Sequence[Found]) -> None:
        self._files = files
        self._names_in = cache(_names_in)

    def named_in(self, location: Location, owner: Found) -> Found | None:
        """The file of that name, or else the one file whose name begins so."""
        wanted = _stem(location.name)
        same = [found for found in self._files if _stem(found.name) == wanted]
        longer = [found for found in self._files if f"_{wanted}_" in f"_{_stem(found.name)}_"]
        found = same or (longer if len(longer) == 1 else [])
        return max(found, key=lambda it: (it.named, nearness(owner, it)), default=None)

    def of(self, survey: Survey, owner: Found, has_own: bool = False) -> list[Found]:
        """Those that the user gave, or that it names, or else those that have its proteins."""
        named = list(dict.fromkeys(self.named_in(it, owner) for it in survey.databases))
        given = [found for found in self._files if found.named]
        if named and all(it and (it.named or not given) for it in named):
            return [found for found in named if found]
        if given or has_own or not self._files:
            return given
        ranked = sorted(self._files, key=lambda it: (it in named, nearness(owner, it)))[::-1]
        if owner.kind == "table":
            # `convert` looks for every peptide in them, and stops where one is not there.
            best = nearness(owner, ranked[0])
            return [it for it in ranked[::-1] if it in named or nearness(owner, it) == best]
        left, chosen = set(survey.accessions), []
        for found in ranked:
            names = self._names_in(found)
            held = {it for it in left if it in names or fasta.accession_of(it) in names}
            if held and held == survey.accessions:
                return [found]
            chosen += [found] if held else []
            left -= held
        return [found for found in named if found] if left else chosen


def _stem(name: str) -> str:
    return plain_name(stem_of(name, fasta.SUFFIXES))


def _names_in(found: Found) -> set[str]:
    try:
        return {name for it in fasta.read_fasta(found.path) for name in fasta.names_of(it.header)}
    except XlvalidateError:
        return set()
