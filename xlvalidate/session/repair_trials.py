"""Tries the repairs on small files, writing nothing, so that reports promise only what holds."""

import os
from collections.abc import Sequence
from typing import Any

from xlvalidate.core.progress import Progress
from xlvalidate.core.streams import is_pipe
from xlvalidate.findings import FileReport
from xlvalidate.formats.spectra import PeakListFinder
from xlvalidate.session.options import Options
from xlvalidate.session.workload import guessed_size

# In bytes of XML, for one file and for a whole run. A trial takes about four times a check.
MOST_TRIED, MOST_TRIED_IN_ALL = 2_000_000, 50_000_000
# In bytes of peak lists and databases, which each pass of a trial reads again.
_MOST_COMPANIONS = 20_000_000
_SEEK_PEAK_LISTS = frozenset(("peak-list-missing", "pride-peak-list-raw"))


def try_repairs(files: Sequence[FileReport], options: Options, progress: Progress) -> None:
    """Give each small file that has repairable findings `extra["trial"]`."""
    room, chosen = MOST_TRIED_IN_ALL, {}
    for file in files:
        if "repairable" in file.extra and not file.baselined and not is_pipe(file.path):
            size = guessed_size(file.path)
            if size <= min(MOST_TRIED, room) and _companions(file, options) <= _MOST_COMPANIONS:
                chosen[file.path] = file
                room -= size
    if not chosen:
        return
    from xlvalidate.session.fixing import FixOptions, fix_files

    report = fix_files(dict.fromkeys(chosen), options, FixOptions(suggested=True), progress)
    for before, after in zip(chosen.values(), report.files, strict=True):
        before.extra["trial"] = _outcome(before, before if after.failure else after, options)


def _companions(file: FileReport, options: Options) -> int:
    """The size of the databases, and of the peak lists that were found in the folders given."""
    folders = [*options.spectra, os.path.dirname(file.path)]
    names = file.extra.get("peak_lists", ())
    found = [os.path.join(folder, name) for folder in folders for name in names]
    if not _SEEK_PEAK_LISTS.isdisjoint(file.rules):
        # The repair compares the results with every peak list at hand.
        given, beside = (
            PeakListFinder(options.spectra),
            PeakListFinder([folders[-1] or "."], subfolders=False),
        )
        found += [str(peak_list.path) for peak_list in (*given.all(), *beside.all())]
    return sum(map(guessed_size, {*options.fasta, *options.spectra, *found}))


def _outcome(before: FileReport, after: FileReport, options: Options) -> dict[str, Any]:
    done = after.extra.get("fix", {})
    mended = {rule: count - after.rules.get(rule, 0) for rule, count in before.rules.items()}
    advice = {} if options.fasta else done.get("advice", {})
    return {
        "passes": after.passed and not after.counts["error"],
        "mended": {rule: count for rule, count in mended.items() if count > 0},
        "assumes": len({change["question"] for change in done.get("assumptions", ())}),
        "assumed_rules": sorted({change["rule"] for change in done.get("assumptions", ())}),
        "questions": [it for it in done.get("questions", ()) if it["rule"] in after.rules],
        "needs_fasta": sorted(rule for rule, text in advice.items() if "--fasta" in text),
    }
