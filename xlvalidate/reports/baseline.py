"""A saved report whose findings are known, so that only new ones fail a file."""

import os
from collections import Counter
from dataclasses import replace
from itertools import takewhile
from pathlib import Path

from xlvalidate.core.shell import shell_command
from xlvalidate.core.text import plural
from xlvalidate.errors import XlvalidateError
from xlvalidate.findings import LEVELS, FileReport, Report, reaches
from xlvalidate.reports.grouping import cut, hidden
from xlvalidate.reports.known_findings import new_findings
from xlvalidate.reports.saved import read_report
from xlvalidate.reports.wording import tally

_STDIN = "-"


class Baseline:
    """The findings of an earlier report, to be taken out of each file's new one."""

    def __init__(self, report: Report, path: Path) -> None:
        self._files = report.files
        self._path = path
        self._by_name: dict[str, list[FileReport]] = {}
        for file in report.files:
            self._by_name.setdefault(_parts(file.path)[-1], []).append(file)

    @classmethod
    def load(cls, path: str | Path, fail_on: str = "error") -> "Baseline":
        """Read a baseline from a saved report.

        Refuses a report that lacks findings, since each of those would count as new.
        """
        baseline = cls(read_report(path), Path(path))
        for file in baseline._files:
            baseline._require_whole(file, fail_on)
        return baseline

    def apply(self, file: FileReport, fail_on: str) -> FileReport:
        """The file's report without the known findings. It must still hold all of its own."""
        # The part that was not read may hold anything, so nothing is excused.
        if file.failure or not file.complete:
            return file
        earlier = self._earlier(file.path)
        if earlier is None:
            return file
        self._require_whole(earlier, fail_on)
        new = new_findings(file.findings, earlier.findings)
        counts, rules = dict(file.counts), Counter(file.rules)
        for findings, step in ((file.findings, -1), (new, 1)):
            for finding in findings:
                counts[finding.level] += step
                rules[finding.rule] += step
        return replace(
            file,
            passed=not any(counts[level] and reaches(level, fail_on) for level in LEVELS),
            counts=counts,
            rules=dict(+rules),
            findings=new,
            causes=[],
            baselined=file.baselined + len(file.findings) - len(new),
        )

    def _require_whole(self, file: FileReport, fail_on: str) -> None:
        failing = {level: n for level, n in hidden(file).items() if reaches(level, fail_on)}
        if dropped := cut(file):
            reason = f"--max-per-rule cut {plural(dropped, 'finding')} of {file.path} from it"
        elif file.baselined:
            reason = "it was itself written with --baseline, so it lacks the known findings"
        elif failing:
            reason = f"--min-level left out {tally(failing)} of {file.path}, which would fail it"
        else:
            return
        checked = shell_command([file.path]) if len(self._files) == 1 else "PATH"
        flags = " --min-level info" if fail_on == "info" else ""
        raise XlvalidateError(
            f"{self._path} cannot be a baseline: {reason}. Write a whole one with your other "
            "options and:\n"
            f"  xlvalidate check {checked}{flags}"
            f" --write-baseline {shell_command([str(self._path)])}"
        )

    def _earlier(self, path: str) -> FileReport | None:
        """The baseline's report on this file, however its path was spelled then."""
        if len(self._files) == 1 and _STDIN in (path, self._files[0].path):
            return self._files[0]
        parts = _parts(path)
        namesakes = self._by_name.get(parts[-1], [])
        for file in namesakes:
            if _parts(file.path) == parts:
                return file
        moved: dict[int, list[FileReport]] = {}
        for file in namesakes:
            places = [p for p in (file.path, self._path.parent / file.path) if os.path.exists(p)]
            if os.path.exists(path) and any(os.path.samefile(path, place) for place in places):
                return file
            # One that is still in its old place is another file of the same name.
            if not places:
                shared = _shared_ending(_parts(file.path), _parts(os.path.abspath(path)))
                moved.setdefault(shared, []).append(file)
        closest = moved[max(moved)] if moved else []
        return closest[0] if len(closest) == 1 else None


def _parts(path: str) -> list[str]:
    # The baseline may have been written on Windows.
    return os.path.normpath(path.replace("\\", "/")).split(os.sep)


def _shared_ending(first: list[str], second: list[str]) -> int:
    pairs = zip(reversed(first), reversed(second), strict=False)
    return sum(1 for _ in takewhile(lambda pair: pair[0] == pair[1], pairs))
