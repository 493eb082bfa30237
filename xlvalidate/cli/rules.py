"""`xlvalidate rules`."""

import json
import sys
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import click

from xlvalidate.cli.check import repeated
from xlvalidate.cli.configured import config_options, options_from
from xlvalidate.cli.output import notify, print_lines
from xlvalidate.core.text import plural
from xlvalidate.findings import LEVELS
from xlvalidate.reports.terminal import Line, Prose
from xlvalidate.rulesets.manual import Page, page_of
from xlvalidate.session.selection import Selection
from xlvalidate.session.validator import Validator

STYLES = {"error": "red", "warning": "yellow", "info": "blue"}
_EDITS = (
    "An example is an edit of a valid file: `pass` quotes some text of that file, and `fail` is "
    "put in its place. Open the file to find text to quote, or name one of your own as `base`. "
    "These rules edit:"
)
_VERDICTS = {"passed": "green", "failed": "red", "not tested": "yellow"}


@click.command("rules", short_help="List the rules.")
@click.option("--profile", metavar="NAME", help="Only this profile's rules, at its levels.")
@repeated("--rules", "FILE", "Also list this rule set.")
@repeated("--cv", "FILE", "An OBO file that the rule set needs.")
@repeated("--test", "FILE", "Run the examples of this rule file, in place of the list.")
@click.option("--format", type=click.Choice(["text", "json"]), default="text", show_default=True)
@config_options
def command(profile: str | None, format: str, test: tuple[str, ...], **given: Any) -> None:
    """List the rules, each with its worst level. `xlvalidate explain RULE` says more."""
    if test:
        sys.exit(0 if _tested(test, options_from(**given).cv, format) else 1)
    validator = Validator(replace(options_from(profile=profile, **given), baseline=None), notify)
    rule_set = validator.rule_set()
    declarations = rule_set.declarations
    if profile is None:
        declarations = validator.known_rules()
    pages = {name: page_of(declaration) for name, declaration in declarations.items()}
    if profile is not None:
        pages = _in_profile(pages, Selection(rule_set, validator.options))
    if format == "json":
        print_lines(json.dumps([asdict(page) for page in pages.values()], indent=2).splitlines())
        return
    lines: list[Line] = []
    width, topic = max(map(len, pages)), None
    for page in pages.values():
        file = Path(declarations[page.id].entry.file)
        if file != topic:
            lines += ["", [(f"{page.format}: {file.stem}", "bold underline")]]
            topic = file
        lines.append(_row(page, width))
    print_lines(lines[1:])


def _tested(files: tuple[str, ...], cv: tuple[str, ...], format: str) -> bool:
    from xlvalidate.session.rule_tests import RuleTester

    outcomes = list(RuleTester(files, cv).outcomes())
    lines: list[Line] = []
    counts = {"passed": 0, "failed": 0, "not tested": 0}
    for outcome in outcomes:
        verdict = "failed" if outcome.problems else "not tested" if outcome.untested else "passed"
        counts[verdict] += 1
        reason = f": {outcome.untested}" if verdict == "not tested" else ""
        lines.append([(f"{verdict:<12}", _VERDICTS[verdict]), (outcome.rule, "bold"), (reason, "")])
        lines += [[("  ", ""), (problem, "")] for problem in outcome.problems]
    if bases := dict.fromkeys(outcome.base for outcome in outcomes if outcome.base):
        lines += ["", Prose(_EDITS), *(f"  {base}" for base in bases)]
    totals = ", ".join(f"{count} {verdict}" for verdict, count in counts.items() if count)
    lines += ["", f"{plural(len(outcomes), 'rule')}{': ' * bool(totals)}{totals}."]
    if format == "json":
        lines = [*json.dumps([asdict(outcome) for outcome in outcomes], indent=2).splitlines()]
    print_lines(lines)
    return not counts["failed"]


def _in_profile(pages: dict[str, Page], selection: Selection) -> dict[str, Page]:
    releases = {"", *(release for page in pages.values() for release in page.versions)}
    levels = [selection.for_release(release)[1] for release in releases]
    return {
        name: replace(page, level=min(found, key=LEVELS.index))
        for name, page in pages.items()
        if (found := [of_release[name] for of_release in levels if name in of_release])
    }


def _row(page: Page, width: int) -> Line:
    level = (f"{page.level:<9}", STYLES[page.level])
    mark = [] if page.repair is None else [("  [repairable]", "green")]
    return [(f"{page.id:<{width}}  ", "bold"), level, (page.about, ""), *mark]
