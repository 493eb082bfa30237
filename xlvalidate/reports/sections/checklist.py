"""The list of what a repository asks of a submission."""

from collections.abc import Iterator

from xlvalidate.core.text import listed
from xlvalidate.findings import FileReport
from xlvalidate.reports import templating
from xlvalidate.reports.terminal import Line, Prose

_STYLES = {"ok": "green", "warning": "bold yellow", "failed": "bold red"}


def text(*files: FileReport) -> Iterator[Line]:
    """One list for all the files, with each item as bad as it is in any of them."""
    yield [("Submission checklist", "bold")]
    lists = [(file.path, file.extra["checklist"]) for file in files]
    longest_first = sorted((items for _, items in lists), key=len, reverse=True)
    for label in dict.fromkeys(item["label"] for items in longest_first for item in items):
        same = [(path, item) for path, items in lists for item in items if item["label"] == label]
        status = max((item["status"] for _, item in same), key=list(_STYLES).index)
        yield [(f"  {status:<9}", _STYLES[status]), (label, "")]
        worst = {path: item for path, item in same if item["status"] == status != "ok"}
        broken = {path: item for path, item in worst.items() if item.get("rules")}
        advice = list(dict.fromkeys(item.get("advice") for item in (broken or worst).values()))
        if rules := sorted({rule for item in broken.values() for rule in item["rules"]}):
            where = f" in {listed(list(broken), most=3)}" if len(files) > 1 else ""
            advice.append(f"See {listed(rules, most=4)}{where}.")
        if any(advice):
            yield Prose(" ".join(filter(None, advice)), "dim", indent=11)


def html(file: FileReport) -> str:
    return templating.render("checklist.html", items=file.extra["checklist"])
