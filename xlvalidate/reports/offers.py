"""The next command that a report offers: what `fix` can do, or how `convert` can go on."""

from collections.abc import Mapping
from typing import NamedTuple

from xlvalidate.core.shell import shell_command
from xlvalidate.core.text import plural
from xlvalidate.findings import FileReport, Level

_LEVELS: tuple[Level, ...] = ("error", "warning")


class Offer(NamedTuple):
    """A few sentences, and the command that they speak of."""

    text: str
    command: str


def offer(file: FileReport) -> Offer | None:
    """A promise only where the repairs were tried. None where `fix` has nothing to give."""
    if again := file.extra.get("convert", {}).get("again"):
        return _again(again)
    if "repairable" not in file.extra:
        return None
    sentences, flags = _tried(file) if "trial" in file.extra else _untried(file)
    if not sentences:
        return None
    path = f"./{file.path}" if file.path.startswith("-") and file.path != "-" else file.path
    target = ["--to", "fixed.mzid"] if path == "-" else []
    words = ["xlvalidate", "fix", path, *target, *file.extra["repairable"]["options"], *flags]
    return Offer(" ".join(sentences), shell_command(words))


def _again(words: list[str]) -> Offer:
    how = "answer at the terminal" if words[-1] == "--ask" else "take the suggestions"
    return Offer(f"To {how} and go on:", shell_command(words))


def mends_all(file: FileReport) -> bool:
    """Whether a file that fails was seen to pass after its repairs."""
    return not file.passed and bool(file.extra.get("trial", {}).get("passes"))


def _tried(file: FileReport) -> tuple[list[str], list[str]]:
    trial = file.extra["trial"]
    sentences: list[str] = []
    flags: list[str] = []
    if share := _share(file, trial["mended"], whole=trial["passes"]):
        sentences.append(f"`fix` mends {share}, without changing a result.")
    # Questions about warnings must not stand between a file and a pass.
    if not mends_all(file) and (questions := len(trial["questions"])):
        subject = "It" if sentences else "`fix`"
        sentences.append(f"{subject} has {plural(questions, 'question')} that only you can answer.")
        flags.append("--ask")
    elif sentences and trial["assumes"]:
        answers = plural(trial["assumes"], "answer")
        sentences.append(f"It assumes {answers} and lists what it assumed; --ask asks you instead.")
        flags.append("--suggested")
    if trial["needs_fasta"] and not mends_all(file):
        subject = "it can try more" if sentences else "`fix` can try a repair"
        sentences.append(f"With the database that was searched, {subject}.")
        flags += _fasta(file)
    return sentences, flags


def _untried(file: FileReport) -> tuple[list[str], list[str]]:
    repairable = file.extra["repairable"]
    share = _share(file, {rule: file.rules.get(rule, 0) for rule in repairable["rules"]})
    # `fix` signs its work. Another run has something new to try only with other options.
    was_repaired = "xlvalidate" in file.summary.get("software", ())
    if not share or (was_repaired and not (repairable["options"] or repairable.get("need_fasta"))):
        return [], []
    sentences = [f"`fix` has repairs to try on {share}. It leaves what would take a guess."]
    flags = ["--ask"] if repairable["asking"] and file.path != "-" else []
    if repairable.get("need_fasta"):
        sentences.append("It needs the database that was searched.")
        flags += _fasta(file)
    return sentences, flags


def _fasta(file: FileReport) -> list[str]:
    """With the FASTA file that was seen nearby, if any."""
    return ["--fasta", *file.extra["repairable"].get("fasta", ["DATABASE.fasta"])]


def _share(file: FileReport, counts: Mapping[str, int], whole: bool = False) -> str:
    """A share such as "3 of the 5 errors", at the worst level in `counts`. "all" needs `whole`."""
    levels = {finding.rule: finding.level for finding in file.findings}
    for level in _LEVELS:
        count, total = (
            sum(n for rule, n in counts.items() if levels.get(rule) == level),
            file.counts[level],
        )
        if count == total and count and whole:
            return f"the {level}" if total == 1 else f"all {plural(total, level)}"
        if count == total and count:
            more = ", and then finds others" if "trial" in file.extra and level == "error" else ""
            return f"{plural(count, level)}{more}"
        if count:
            return f"{count:,} of the {plural(total, level)}"
    return ""
