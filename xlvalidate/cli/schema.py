"""`xlvalidate schema`."""

from importlib.resources import files

import click

from xlvalidate.cli.output import print_lines

SCHEMAS = {"rules": "rulesets/rules.schema.json", "report": "reports/report.schema.json"}


@click.command("schema", short_help="Print a JSON Schema.")
@click.argument("name", type=click.Choice(list(SCHEMAS), case_sensitive=False))
def command(name: str) -> None:
    """Print the JSON Schema of rule files and profiles, or of the JSON report."""
    print_lines((files("xlvalidate") / SCHEMAS[name]).read_text("utf-8").splitlines())
