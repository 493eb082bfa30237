"""`xlvalidate rules --test`: whether the examples of a rule file do what they say."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory

from xlvalidate.engine.declarations import Declaration
from xlvalidate.engine.entries import Entry
from xlvalidate.findings import FileReport
from xlvalidate.rulesets.examples import (
    IN_WORDS,
    BadExample,
    base_of,
    example_options,
    write_example,
)
from xlvalidate.session.options import Options
from xlvalidate.session.validator import Validator


@dataclass
class RuleOutcome:
    """The result of testing one rule's examples: its problems, or why it was not tested."""

    rule: str
    # Each begins with a file and a line.
    problems: list[str] = field(default_factory=list)
    # Why no example was run, if none was.
    untested: str = ""
    # The file that its examples are edits of.
    base: str = ""


class RuleTester:
    """Tests the examples of the rules in some files and folders, but not of those they extend."""

    def __init__(self, files: tuple[str, ...], cv: tuple[str, ...] = ()) -> None:
        self._files, self._cv = files, cv
        self._validators: dict[str, Validator] = {}

    def outcomes(self) -> Iterator[RuleOutcome]:
        homes = {Path(file).resolve() for file in self._files}
        for declaration in self._validator().rule_set().declarations.values():
            file = Path(declaration.entry.file).resolve()
            if file in homes or file.parent in homes:
                yield self._test(declaration)

    def _test(self, declaration: Declaration) -> RuleOutcome:
        examples = declaration.examples
        outcome = RuleOutcome(declaration.id, declaration.notices)
        if examples.get("base") == IN_WORDS:
            outcome.untested = "its examples are in words"
        elif not examples.keys() & {"pass", "fail"}:
            outcome.untested = "it has no examples"
        if examples.get("base") != IN_WORDS:
            with suppress(BadExample):
                outcome.base = str(base_of(declaration))
        # Where the fault is told in words, the example of its repair may still be an edit.
        runnable = ["fixed"] if "fixed_from" in examples else []
        if isinstance(examples.get("near_miss"), list):
            runnable.append("near_miss")
        for key in runnable if outcome.untested else ("pass", "fail", "fixed", "near_miss"):
            if key in examples and (problem := self._problem(declaration, key)):
                entry = declaration.keys["examples"].mapping()[key]
                outcome.problems.append(f"{entry.file}:{entry.line}: The example `{key}` {problem}")
        return outcome

    def _problem(self, declaration: Declaration, key: str) -> str | None:
        try:
            if key in ("fixed", "near_miss"):
                return self._repair_problem(declaration, key)
            file = self._check(declaration, key)
        except BadExample as error:
            return f"cannot be made: {error}."
        if file.failure:
            return f"cannot be checked: {file.failure}"
        places = tuple(_places(declaration.entry))
        for notice in file.extra.get("notices", ()):
            if notice.startswith(places):
                return f"is not judged in full. {notice}"
        own = [finding for finding in file.findings if finding.rule == declaration.id]
        if own:
            return f"breaks the rule, at line {own[0].line}: {own[0].message}" * (key == "pass")
        errors = [finding.message for finding in file.findings if finding.level == "error"]
        if not file.complete:
            return f"cannot be read to its end. {' '.join(errors[-1:])}"
        if key == "pass":
            return None
        # A rule is silent where its answer hangs on another fault.
        return "does not break the rule." + "".join(f" It has this error: {e}" for e in errors[:1])

    def _repair_problem(self, declaration: Declaration, key: str) -> str | None:
        from xlvalidate.session.fixed_examples import problem_of_fixed, problem_of_near_miss

        problem_of = problem_of_fixed if key == "fixed" else problem_of_near_miss
        with TemporaryDirectory(prefix="xlvalidate-") as name:
            validator = self._validator(**example_options(declaration, Path(name)))
            return problem_of(declaration, Path(name), validator)

    def _check(self, declaration: Declaration, key: str) -> FileReport:
        with TemporaryDirectory(prefix="xlvalidate-") as name:
            path = write_example(declaration, key, Path(name))
            validator = self._validator(**example_options(declaration, Path(name)))
            return validator.check(str(path), lambda *progress: None)

    def _validator(self, **given: object) -> Validator:
        if (key := repr(given)) not in self._validators:
            options = Options(rules=self._files, cv=self._cv, min_level="info", **given)  # type: ignore[arg-type]
            self._validators[key] = Validator(options)
        return self._validators[key]


def _places(entry: Entry) -> Iterator[str]:
    """How a notice about any part of it begins."""
    yield f"{entry.file}:{entry.line}: "
    if not isinstance(entry.value, str):
        for part in entry.value.values() if isinstance(entry.value, dict) else entry.value:
            yield from _places(part)
