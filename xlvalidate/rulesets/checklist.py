"""A profile's checklist: its rules under a few plain headings, and what a whole folder needs."""

import os
from collections import defaultdict
from collections.abc import Callable, Sequence
from fnmatch import fnmatchcase
from typing import TYPE_CHECKING, Any, NamedTuple

from xlvalidate.core.shell import shell_command
from xlvalidate.engine.entries import Entry
from xlvalidate.findings import FileReport

if TYPE_CHECKING:
    from xlvalidate.engine.run import Run


class Item(NamedTuple):
    """One heading of a checklist, with its advice, and the rules or folder test behind it."""

    entry: Entry
    label: str
    advice: str
    # Ids or patterns. A rule belongs to the first item that names it.
    rules: Sequence[str]
    # The rules whose fault leaves this item open.
    blocked_by: Sequence[str]
    # In place of rules, a test of `checks.submission.folder`.
    folder: str | None

    @classmethod
    def parse(cls, entry: Entry) -> "Item":
        from xlvalidate.checks.submission.folder import TESTS

        keys = entry.mapping(("label", "advice", "rules", "blocked_by", "folder"), ("label",))
        if ("rules" in keys) == ("folder" in keys):
            entry.refuse("An item of a checklist needs either `rules` or `folder`.")
        return cls(
            entry,
            keys["label"].text(),
            " ".join(keys["advice"].text().split()) if "advice" in keys else "",
            keys["rules"].texts() if "rules" in keys else (),
            keys["blocked_by"].texts() if "blocked_by" in keys else (),
            keys["folder"].choice(TESTS) if "folder" in keys else None,
        )


def of_file(items: Sequence[Item], run: "Run") -> list[dict[str, Any]]:
    """The checklist of one file, as JSON values.

    An item is left out when none of its rules is switched on and holds for this file.
    """
    broken = {tally.rule.id: tally.level for tally in run.broken() if tally.level != "info"}
    unclaimed = {tally.rule.id for tally in run.in_force()}
    entries = []
    for item in items:
        own = {name for name in unclaimed if _among(name, item.rules)}
        unclaimed -= own
        if rules := sorted(own & broken.keys()):
            status = "failed" if any(broken[name] == "error" for name in rules) else "warning"
            advice = _by_neighbours(rules, status, run) or item.advice
            entries.append({**_entry(item, status, advice), "rules": rules})
        elif own and (
            not run.context.file.complete or any(_among(it, item.blocked_by) for it in broken)
        ):
            entries.append(_entry(item, "warning", "Not fully checked: mend the above first."))
        elif own:
            entries.append(_entry(item, "ok"))
    return entries


def _by_neighbours(rules: Sequence[str], status: str, run: "Run") -> str | None:
    """Advice that points to a file nearby, which spares a new export."""
    from xlvalidate.checks.submission.neighbours import Neighbours

    if status != "failed":
        return None
    neighbours = Neighbours.of(run.context)
    if copy := neighbours.repaired_copy:
        name = os.path.basename(copy)
        return f"This original has a repaired copy, {name}. Go on with that, and upload only that."
    if "pride-protein-sequence" in rules and (database := neighbours.database):
        option = shell_command(["--fasta", database])
        return f"If it is the database that was searched, `xlvalidate fix` adds them with {option}."
    return None


def add_folders(
    files: Sequence[FileReport], items_of: Callable[[FileReport], Sequence[Item]]
) -> None:
    """Add the folder tests to the checklists, where all of a folder's results were checked."""
    from xlvalidate.checks.submission.folder import TESTS, names_in

    folders = defaultdict(list)
    for file in files:
        if file.path != "-":
            folders[os.path.dirname(os.path.abspath(file.path))].append(file)
    for folder, members in folders.items():
        if (names := names_in(folder, members)) is None:
            continue
        for item in items_of(members[0]):
            if item.folder:
                problem = TESTS[item.folder](names, members)
                advice = item.advice.replace("{files}", problem or "").strip()
                entry = _entry(item, "ok") if problem is None else _entry(item, "warning", advice)
                for file in members:
                    file.extra["checklist"].append(entry)


def _entry(item: Item, status: str, advice: str = "") -> dict[str, Any]:
    return {"label": item.label, "status": status, **({"advice": advice} if advice else {})}


def _among(name: str, patterns: Sequence[str]) -> bool:
    return any(fnmatchcase(name, pattern) for pattern in patterns)
