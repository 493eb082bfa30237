"""`xlvalidate explain-peak`: spell out an mzPAF annotation."""

import sys

import click

from xlvalidate.core.text import printable
from xlvalidate.errors import XlvalidateError
from xlvalidate.mzpaf.annotation import Problem
from xlvalidate.mzpaf.chemistry import Chemistry
from xlvalidate.mzpaf.cursor import Malformed
from xlvalidate.mzpaf.explanation import explain
from xlvalidate.mzpaf.ions import misfit, recipe
from xlvalidate.mzpaf.parser import parse
from xlvalidate.mzpaf.peptide import WeighedPeptide
from xlvalidate.mzpaf.proforma import parse_proforma
from xlvalidate.vocabulary import load_vocabulary

_LEVELS = {"style": "info", "doubt": "warning"}


@click.command("explain-peak")
@click.argument("text", metavar="ANNOTATION")
@click.option(
    "--peptide",
    "peptides",
    metavar="PROFORMA",
    multiple=True,
    help="The analyte, in ProForma. Repeat it for the analytes 2@, 3@ and so on.",
)
def command(text: str, peptides: tuple[str, ...]) -> None:
    """Spell out an mzPAF peak annotation, and compute its m/z.

    A negative charge on the peptide, as in PEPTIDEK/-2, means negative ion mode. The exit status
    is 1 when the annotation is not valid mzPAF.
    """
    chemistry = Chemistry(load_vocabulary())
    analytes = dict(enumerate((each for one in peptides for each in _read(one, chemistry)), 1))
    annotations, problems = parse(text)
    for annotation in annotations:
        ion = annotation.ion
        peptide = analytes.get(1 if ion.analyte is None else ion.analyte)
        negative = peptide is not None and (peptide.charge or 0) < 0
        made = recipe(ion, chemistry, -1 if negative else 0)
        doubts = [*made.problems, peptide and ion.needs_analyte and misfit(ion, peptide)]
        problems += [Problem("doubt", annotation.offset, each) for each in doubts if each]
        _echo(str(annotation))
        for name, value in explain(annotation, made, peptide, chemistry):
            _echo(f"  {name:<16} {value}")
    for kind, offset, problem in problems:
        _echo(f"{_LEVELS.get(kind, 'error')} at column {offset + 1}: {problem}")
        _echo(f"  {text}")
        _echo(f"  {' ' * offset}^")
    sys.exit(1 if any(problem.kind not in _LEVELS for problem in problems) else 0)


def _read(text: str, chemistry: Chemistry) -> list[WeighedPeptide]:
    try:
        peptides = [WeighedPeptide(form, chemistry) for form in parse_proforma(text)]
        for peptide in peptides:
            for offset, problem in peptide.problems.items():
                raise Malformed(offset, problem)
    except Malformed as fault:
        where = f"column {fault.offset + 1} of '{text}'"
        raise XlvalidateError(f"--peptide is not ProForma at {where}: {fault.problem}.") from None
    return peptides


def _echo(line: str) -> None:
    click.echo(printable(line))
