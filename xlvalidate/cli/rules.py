"""`xlvalidate rules`."""

import json
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import click

from xlvalidate.cli.check import repeated
from xlvalidate.cli.configured import config_options, options_from
from xlvalidate.cli.output import notify, print_lines
from xlvalidate.findings import LEVELS
from xlvalidate.reports.terminal import Line
from xlvalidate.session.manual import Page, page_of
from xlvalidate.session.selection import Selection
from xlvalidate.session.validator import Validator

STYLES = {"error": "red", "warning": "yellow", "info": "blue"}


@click.command("rules", short_help="List the rules.")
@click.option("--profile", metavar="NAME", help="Only this profile's rules, at its levels.")
@repeated("--rules", "FILE", "Also list this rule set.")
@repeated("--cv", "FILE", "An OBO file that the rule set needs.")
@click.option("--format", type=click.Choice(["text", "json"]), default="text", show_default=True)
@config_options
def command(profile: str | None, format: str, **given: Any) -> None:
    """List the rules, each with its worst level. `xlvalidate explain RULE` says more."""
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
    return [(f"{page.id:<{width}}  ", "bold"), level, (page.about, "")]
