"""Sorts tables into searches, and tells which files report one and the same search."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from pathlib import Path
from typing import Any

from xlvalidate.conversion.runs import RUN_SUFFIXES
from xlvalidate.conversion.sources import stem_of
from xlvalidate.core.text import listed
from xlvalidate.errors import XlvalidateError
from xlvalidate.files.destinations import beside
from xlvalidate.formats import tables
from xlvalidate.formats.tables.layouts import XIFDR, XISEARCH, Layout
from xlvalidate.formats.tables.opening import find_sheet, kind_of_settings
from xlvalidate.preparation.inventory import Inventory
from xlvalidate.preparation.kinds import Found, nearness
from xlvalidate.preparation.pairing import Pair
from xlvalidate.preparation.survey import Cited, Survey, survey_tables

# The share of the smaller list of matches that the larger must hold too.
_SAME_SEARCH = 0.5
_OF_CROSSLINKS = re.compile(r"(?i)(inter|intra)links")
_XI = (XISEARCH.engine, XIFDR.engine, "xiVIEW")
# How an engine calls itself in its own mzIdentML, where that is not its name.
_SOFTWARE = {**dict.fromkeys(_XI, r"\bxi"), "MS Annika": "annika", "MaxLynx": "maxlynx|maxquant"}


@dataclass(eq=False)
class Search:
    """One search: its mzIdentML file or its tables, and the files that belong to it."""

    sources: list[Found]
    survey: Survey = field(default_factory=Survey)
    settings: list[Found] = field(default_factory=list)
    pairs: dict[Cited, Pair] = field(default_factory=dict)
    databases: list[Found] = field(default_factory=list)
    # The same search in other forms, whose tables go along.
    others: "list[Search]" = field(default_factory=list)
    # For one of those: why it is not the one that is taken.
    reason: str = ""
    # For a result that breaks off: what `fix` could make of it, and the account of that.
    readable: Path | None = None
    first_repairs: dict[str, Any] = field(default_factory=dict)
    # Why its tables cannot be read.
    failure: str = ""

    @property
    def first(self) -> Found:
        return self.sources[0]

    @property
    def engine(self) -> str:
        return self.first.table.engine if self.first.table else ""

    @property
    def is_archive(self) -> bool:
        return bool(self.first.table and self.first.table.archive)

    @property
    def peak_lists(self) -> list[Found]:
        return list(dict.fromkeys(pair.found for pair in self.pairs.values() if pair.found))

    @property
    def runs(self) -> set[str]:
        return {stem_of(cited.location.name, RUN_SUFFIXES) for cited in self.survey.peak_lists}


def table_searches(inventory: Inventory) -> list[Search]:
    """The searches whose tables can be converted. An unfiltered table counts if it is named."""
    searches = [Search(group) for group in _groups(inventory)]
    for search in searches:
        try:
            search.settings = _settings(search, searches, inventory)
            _survey(search)
        except XlvalidateError as error:
            search.failure = str(error)
    joined: list[Search] = []
    for search in searches:
        if whole := next((other for other in joined if _are_parts(other, search)), None):
            whole.sources += search.sources
            _survey(whole)
        else:
            joined.append(search)
    return joined


def _survey(search: Search) -> None:
    search.survey = survey_tables(_paths(search.sources), _paths(search.settings))


def _paths(files: list[Found]) -> list[Path]:
    return [found.path for found in files]


def _layout(found: Found) -> Layout:
    sheet = find_sheet(found.path)[0]
    assert sheet
    return sheet.layout


def _search_name(found: Found) -> tuple[str | None, ...]:
    named = re.match(_layout(found).search, found.origin.name)
    return named.groups() if named else ()


def _groups(inventory: Inventory) -> Iterator[list[Found]]:
    by_folder = defaultdict(list)
    for found in inventory.of("table"):
        table = found.table
        if table and (table.role == "reported" or (table.role == "unfiltered" and found.named)):
            by_folder[found.origin.parent, table.engine, table.role, table.archive].append(found)
    for group in by_folder.values():
        # The result is named after the first, which should not be that of the dead ends.
        group.sort(key=lambda found: not _OF_CROSSLINKS.search(found.name))
        by_name, names = defaultdict(list), defaultdict(set)
        for found in group:
            by_name[_search_name(found)].append(found)
            names[_layout(found)].add(_search_name(found))
        # Tables of different layouts, such as targets and decoys, complete each other.
        yield from by_name.values() if any(len(it) > 1 for it in names.values()) else [group]


def _are_parts(one: Search, other: Search) -> bool:
    """Whether the tables of one search have been sorted into two folders."""
    return (
        one.engine == other.engine
        and one.settings == other.settings
        and _search_name(one.first) == _search_name(other.first)
        and {found.name for found in one.sources}.isdisjoint(it.name for it in other.sources)
        and not one.runs.isdisjoint(other.runs)
    )


def _settings(search: Search, searches: list[Search], inventory: Inventory) -> list[Found]:
    """Those that are named, then those beside the table, then those that no other is nearer to."""
    if search.is_archive:
        return []
    kinds = _layout(search.first).settings
    by_kind = defaultdict(list)
    for found in inventory.of("settings"):
        by_kind[kind_of_settings(found.path)].append(found)
    chosen = {kind: it for kind in kinds if (it := _nearest(search, _named(by_kind[kind])))}
    if not chosen and search.first.path == search.first.origin:
        for path in tables.settings_beside(search.first.path):
            chosen[kind_of_settings(path) or ""] = inventory.adopt(path)
    rivals = [it.first for it in searches if it.engine == search.engine and it is not search]
    for kind in kinds:
        own = [
            found
            for found in by_kind[kind]
            if all(nearness(found, it)[0] <= nearness(found, search.first)[0] for it in rivals)
        ]
        if kind not in chosen and (nearest := _nearest(search, own)):
            chosen[kind] = nearest
    return list(chosen.values())


def _named(files: list[Found]) -> list[Found]:
    return [found for found in files if found.named]


def _nearest(search: Search, files: list[Found]) -> Found | None:
    best = max((nearness(search.first, found) for found in files), default=None)
    nearest = [found for found in files if nearness(search.first, found) == best]
    if len({found.path.read_bytes() for found in nearest}) > 1:
        names = listed([str(found.origin) for found in nearest])
        raise XlvalidateError(
            f"{names} may each be its settings. Name the right one with --settings."
        )
    return nearest[0] if nearest else None


def supersedes(one: Search, other: Search) -> str | None:
    """Why `one` is taken in place of `other`, as a clause about `one`; None if both are results."""
    if other.first.kind == "result":
        return _supersedes_result(one, other) if one.first.kind == "result" else None
    if one.first.kind == "result":
        is_own = re.search(_SOFTWARE.get(other.engine, other.engine), one.survey.software, re.I)
        return "is that search's mzIdentML" if is_own and _share_matches(one, other) else None
    if one.is_archive and one.engine == other.engine and not other.is_archive:
        return "is the archive of that search" if _share_matches(one, other) else None
    if one.engine == XIFDR.engine and other.engine in _XI and other.engine != one.engine:
        return "is what xiFDR reported of that search" if _share_matches(one, other) else None
    return None


def _supersedes_result(one: Search, other: Search) -> str | None:
    ours, theirs = one.first, other.first
    same = _have_same_matches(one, other)
    if ours.origin.parent == theirs.origin.parent:
        if same and ours.name == theirs.name and len(ours.layers) < len(theirs.layers):
            return "is the same result, unpacked"
        if ours.name == beside(theirs.name) and not _is_written_again(other, one):
            return "is its repaired copy" if same or not other.survey.complete else None
        if theirs.name == beside(ours.name) and _is_written_again(one, other):
            return "is its original, and has been written again since the repair"
    if same and one.survey.repaired and not other.survey.repaired:
        return "is its repaired copy" if set(other.peak_lists) <= set(one.peak_lists) else None
    return None


def _have_same_matches(one: Search, other: Search) -> bool:
    return (one.survey.ions, one.survey.measured) == (other.survey.ions, other.survey.measured)


def _is_written_again(original: Search, copy: Search) -> bool:
    is_newer = original.first.path.stat().st_mtime > copy.first.path.stat().st_mtime
    same = _have_same_matches(original, copy) and original.survey.passing == copy.survey.passing
    return is_newer and original.survey.complete and not same


def twins(searches: Sequence[Search]) -> Iterator[tuple[Search, Search]]:
    """The searches that are both taken, though one looks like a copy of the other."""
    for one, other in combinations(searches, 2):
        ours, theirs = one.first, other.first
        is_copy = ours.name == beside(theirs.name) or theirs.name == beside(ours.name)
        if (is_copy and ours.origin.parent == theirs.origin.parent) or (
            one.survey.ions
            and one.peak_lists == other.peak_lists
            and _have_same_matches(one, other)
        ):
            yield one, other


def _share_matches(one: Search, other: Search) -> bool:
    """Replicates share their peptides too, so the runs or the measured m/z must also agree."""
    if not _overlap(one.survey.ions, other.survey.ions):
        return False
    same_runs = other.runs <= one.runs or set(one.peak_lists) >= set(other.peak_lists) != set()
    if one.peak_lists and other.peak_lists and one.runs == other.runs:
        # Each folder may have its own run.mgf.
        same_runs = not set(one.peak_lists).isdisjoint(other.peak_lists)
    return same_runs or _overlap(one.survey.measured, other.survey.measured)


def _overlap(ours: set[int], theirs: set[int]) -> bool:
    return len(ours & theirs) >= max(1, _SAME_SEARCH * min(len(ours), len(theirs)))
