"""The list of what a repository asks of a submission."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from os.path import basename, dirname, normpath
from typing import NamedTuple

from xlvalidate.core.text import listed, plural
from xlvalidate.findings import FileReport
from xlvalidate.reports import templating
from xlvalidate.reports.grouping import MOST_FILES_IN_FULL
from xlvalidate.reports.terminal import Hanging, Line, Prose

_STYLES = {"ok": "green", "warning": "bold yellow", "failed": "bold red"}


class Item(NamedTuple):
    """One item of the checklist, as bad as it is in any of the files."""

    label: str
    status: str
    # What to do, and which rules say more. Empty for an item that is "ok".
    advice: str
    files: int


def items_of(files: Sequence[FileReport]) -> Iterator[Item]:
    """One list for all the files."""
    lists = [(file.path, file.extra["checklist"]) for file in files]
    names = _short_names([path for path, _ in lists])
    longest_first = sorted((items for _, items in lists), key=len, reverse=True)
    for label in dict.fromkeys(item["label"] for items in longest_first for item in items):
        same = [(path, item) for path, items in lists for item in items if item["label"] == label]
        status = max((item["status"] for _, item in same), key=list(_STYLES).index)
        worst = {path: item for path, item in same if item["status"] == status != "ok"}
        broken = {path: item for path, item in worst.items() if item.get("rules")}
        advice = list(dict.fromkeys(item.get("advice") for item in (broken or worst).values()))
        if rules := sorted({rule for item in broken.values() for rule in item["rules"]}):
            where = f" in {listed([names[it] for it in broken], most=3)}" if len(files) > 1 else ""
            advice.append(f"See {listed(rules, most=4 if status == 'failed' else 2)}{where}.")
        yield Item(label, status, " ".join(filter(None, advice)), len(worst))


def _short_names(paths: Sequence[str]) -> dict[str, str]:
    """Each file's base name, or its whole path where another file has that name too."""
    counts = Counter(map(basename, paths))
    return {path: path if counts[basename(path)] > 1 else basename(path) for path in paths}


def text(*files: FileReport, in_brief: bool = False) -> Iterator[Line]:
    """`in_brief` only counts the files that fail each item, in one paragraph."""
    if in_brief:
        items = items_of(files)
        failed = [
            f"{it.label} ({plural(it.files, 'file')})" for it in items if it.status == "failed"
        ]
        said = f"Not met: {'; '.join(failed)}." if failed else "No item has failed."
        yield Hanging([("Submission checklist. ", "bold"), (said, "")], 2, rows=3, elastic=1)
        return
    for number, (title, own) in enumerate(_by_folder(files).items()):
        if number:
            yield ""
        yield [(title, "bold")]
        yield from _lines(items_of(own))


def _by_folder(files: Sequence[FileReport]) -> dict[str, list[FileReport]]:
    """Each folder is a submission of its own. The keys are the titles of their lists."""
    folders = defaultdict(list)
    for file in files:
        folders[normpath(dirname(file.path))].append(file)
    if len(folders) == 1 or len(folders) > MOST_FILES_IN_FULL:
        return {"Submission checklist": list(files)}
    return {f"Submission checklist of {folder}": own for folder, own in folders.items()}


def _lines(items: Iterator[Item]) -> Iterator[Line]:
    for item in items:
        yield Hanging([(f"  {item.status:<9}", _STYLES[item.status]), (item.label, "")], 11)
        if item.advice:
            yield Prose(item.advice, "dim", indent=11)


def html(*files: FileReport) -> str:
    lists = {title: list(items_of(own)) for title, own in _by_folder(files).items()}
    return templating.render("checklist.html", lists=lists)
