"""`xlvalidate explain`."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import click

from xlvalidate.cli.check import repeated
from xlvalidate.cli.configured import config_options, options_from
from xlvalidate.cli.output import notify, print_lines
from xlvalidate.cli.rules import STYLES
from xlvalidate.errors import XlvalidateError, did_you_mean
from xlvalidate.reports.terminal import Line, Prose
from xlvalidate.rulesets.manual import Page, page_of
from xlvalidate.session.validator import Validator


@click.command("explain", short_help="Show one rule in full.")
@click.argument("rule")
@click.option("--profile", metavar="NAME", help="A profile file that has it.")
@repeated("--rules", "FILE", "A rule set that has it.")
@repeated("--cv", "FILE", "An OBO file that the rule set needs.")
@config_options
def command(rule: str, **given: Any) -> None:
    """Show what RULE demands, why, and a failing and a passing example."""
    known = Validator(replace(options_from(**given), baseline=None), notify).known_rules()
    found = known.get(rule) or known.get(rule.lower())
    if found is None:
        advice = did_you_mean(rule, known) or " `xlvalidate rules` lists them."
        raise XlvalidateError(f"There is no rule '{rule}'.{advice}")
    print_lines(_lines(page_of(found)))


def _lines(page: Page) -> Iterator[Line]:
    yield [
        (page.id, "bold"),
        (f"  {page.levels}", STYLES[page.level]),
        (f"  {page.requirement}", ""),
    ]
    yield from ("", Prose(page.about), "")
    parts = {
        "Applies to": [" ".join([page.format, ", ".join(page.versions)])],
        "Source": page.sources,
        "Message": page.messages,
        "Fix": page.hints,
        "Repaired by `xlvalidate fix`": [] if page.repair is None else [page.repair],
        "Tolerances": [f"{name}: {value:g}" for name, value in page.tolerances.items()],
    }
    for title, texts in parts.items():
        if texts:
            yield [(title, "bold")]
            yield from (Prose(text, indent=2) for text in texts)
    if page.failing or page.passing:
        for title, example, style in (
            ("Fails", page.failing, "red"),
            ("Passes", page.passing, "green"),
            *([] if page.fixed in (None, page.passing) else [("Fixed", page.fixed, "green")]),
        ):
            yield [(title, "bold")]
            yield from ([(f"  {line}", style)] for line in (example or "(left out)").splitlines())
