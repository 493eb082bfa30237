"""Whether `fix` makes a rule's `fixed` example of its `fail`, and leaves its `near_miss`."""

import re
from pathlib import Path

from xlvalidate.core.decoding import texts
from xlvalidate.core.streams import Source
from xlvalidate.engine.declarations import Declaration
from xlvalidate.rulesets.examples import GAP, BadExample, write_example
from xlvalidate.session.fixing import Fixer, FixOptions
from xlvalidate.session.validator import Validator

# The entry by which a repaired file says so.
_ENTRY = re.compile(r"<(\w+:)?AnalysisSoftware id=.xlvalidate_*. name=.*?AnalysisSoftware>")


def problem_of_fixed(declaration: Declaration, folder: Path, validator: Validator) -> str | None:
    """What is wrong with a rule's `fixed` example, if anything.

    The fault is repaired with the example's `answers`, and else with the suggested ones.
    """
    keys = declaration.keys["examples"].mapping()
    key = next((key for key in ("fixed_from", "fail") if key in keys), None)
    if key is None:
        raise BadExample("there is no `fail` to repair")
    path = write_example(declaration, key, folder)
    before = _text(path)
    answers = keys["answers"].mapping() if "answers" in keys else {}
    file = Fixer(validator, FixOptions(answers, suggested=True)).fix(str(path), str(path))
    if file.failure:
        return f"cannot be made by the repair: {file.failure}"
    changes = [*file.extra["fix"]["repairs"], *file.extra["fix"]["assumptions"]]
    if declaration.id in file.rules or not changes:
        return f"is not reached: the repair does not mend `{key}`."
    after, wanted = _ENTRY.sub("", _text(path)), keys["fixed"].text()
    # A repair may lie elsewhere than the fault, so the example need only be new text in the file.
    if _holds(after, wanted) and not _holds(before, wanted):
        return None
    if key == "fail" and after == _text(write_example(declaration, "fixed", folder)):
        return None
    written = " ".join(changes[0]["after"].split())
    return f"is not what the repair writes, which is: {written or 'nothing'}"


def problem_of_near_miss(
    declaration: Declaration, folder: Path, validator: Validator
) -> str | None:
    """What is wrong with a rule's `near_miss` example, if anything.

    Even with the suggested answers, neither this rule nor one that shares its repair may change it.
    """
    path = write_example(declaration, "near_miss", folder)
    file = Fixer(validator, FixOptions(suggested=True)).fix(str(path), None)
    if file.failure:
        return f"cannot be given to the repair: {file.failure}"
    declarations = validator.rule_set().declarations
    for change in (*file.extra["fix"]["repairs"], *file.extra["fix"]["assumptions"]):
        if _repair_of(declarations[change["rule"]]) == _repair_of(declaration):
            return f"is not left alone: {change['what']}"
    return None


def _repair_of(declaration: Declaration) -> tuple[str, str]:
    """Equal for rules that share a built-in repair."""
    keys = declaration.keys["repair"].mapping() if "repair" in declaration.keys else {}
    return ("use", keys["use"].text()) if "use" in keys else ("rule", declaration.id)


def _text(path: Path) -> str:
    return _squeezed("".join(texts(Source(path))))


def _squeezed(text: str) -> str:
    """Layout is no part of an example."""
    return " ".join(text.split()).replace("> <", "><")


def _holds(text: str, example: str) -> bool:
    at = 0
    for part in map(_squeezed, example.split(GAP)):
        if (at := text.find(part, at)) < 0:
            return False
        at += len(part)
    return True
