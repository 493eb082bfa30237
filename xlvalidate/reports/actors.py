"""Who has to act on a finding: `fix`, the user, or the authors of the exporter."""

from typing import Literal

from xlvalidate.findings import FileReport

Actor = Literal["fix", "you", "exporter"]
# In the order in which reports list them.
MARKS: dict[Actor | None, str] = {
    "you": "for you",
    "fix": "fix mends it",
    "exporter": "for the exporter's authors",
    None: "",
}
# The options by which a user gives `fix` a file that it lacks.
_INPUTS = ("--fasta", "--spectra")


def actor_of(file: FileReport, rule: str) -> Actor | None:
    """Who can remove a rule's findings from this file. None where the rule does not say."""
    asked = file.extra.get("fix", {})
    if trial := file.extra.get("trial"):
        if trial["mended"].get(rule, 0) >= file.rules.get(rule, 1):
            return "fix"
        if rule in trial["needs_fasta"]:
            return "you"
        asked = trial
    if any(option in asked.get("advice", {}).get(rule, "") for option in _INPUTS):
        return "you"
    if any(question.get("rule") == rule for question in asked.get("questions", ())):
        return "you"
    actor: Actor | None = file.extra.get("acts", {}).get(rule)
    return actor


def mark_of(file: FileReport, rule: str) -> str:
    """Who acts on a rule's findings, in a few words."""
    mended, count = (
        file.extra.get("trial", {}).get("mended", {}).get(rule, 0),
        file.rules.get(rule, 0),
    )
    mark = MARKS[actor_of(file, rule)]
    if mended >= count and rule in file.extra.get("trial", {}).get("assumed_rules", ()):
        return f"{mark}, given an answer"
    if 0 < mended < count:
        return f"fix mends {mended:,}; the rest {mark or 'stays'}"
    return mark
