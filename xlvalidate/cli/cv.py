"""`xlvalidate cv`: list, look up and update the controlled vocabularies."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

import click

from xlvalidate.cli.configured import config_options, options_from
from xlvalidate.cli.output import Command, notify, print_lines
from xlvalidate.core.text import brief, plural
from xlvalidate.errors import XlvalidateError
from xlvalidate.reports.terminal import Line, Prose, table
from xlvalidate.vocabulary import Term, Vocabulary, load_vocabulary

_CHILDREN_SHOWN = 20
_NAME_WIDTH = 100


def _cv_options(command: Command) -> Command:
    return click.option(
        "--cv",
        multiple=True,
        metavar="FILE",
        type=click.Path(readable=False),
        help="An OBO file, in place of a built-in vocabulary or beside them. May be repeated.",
    )(config_options(command))


def _load(*given: dict[str, Any]) -> Vocabulary:
    """The options may stand before a subcommand, after it, or both."""
    options = options_from(
        given[-1]["config"] or given[0]["config"],
        any(each["no_config"] for each in given),
        cv=tuple(file for each in given for file in each["cv"]),
    )
    return load_vocabulary(options.cv, notify)


@click.group("cv", invoke_without_command=True)
@_cv_options
@click.pass_context
def command(context: click.Context, /, **given: Any) -> None:
    """List the vocabularies in use, look up their terms, or update them."""
    context.obj = given
    if given["cv"] and context.invoked_subcommand in ("update", "reset"):
        raise click.UsageError(f"--cv has no effect on `cv {context.invoked_subcommand}`.")
    if context.invoked_subcommand is None:
        rows = [
            (cv["name"], prefix, cv["version"], f"{cv['terms']:,}", cv["origin"])
            for prefix, cv in _load(given).loaded.items()
        ]
        print_lines(table(("Vocabulary", "Prefix", "Version", "Terms", "From"), rows, "<<<><", 0))


@command.command()
@click.argument("words", metavar="ACCESSION", nargs=-1, required=True)
@_cv_options
@click.pass_obj
def show(outer: dict[str, Any], /, words: tuple[str, ...], **given: Any) -> None:
    """Show a term as the rules see it. Its name will do in place of its accession."""
    vocabulary = _load(outer, given)
    lines: list[Line] = []
    for term in _find(vocabulary, " ".join(words).strip()):
        lines += ["", *_describe(vocabulary, term)]
    print_lines(lines[1:])


@command.command()
@click.argument("words", metavar="TEXT", nargs=-1, required=True)
@click.option(
    "--limit",
    type=click.IntRange(min=0),
    default=20,
    show_default=True,
    metavar="N",
    help="Terms shown, 0 for all.",
)
@_cv_options
@click.pass_obj
def search(outer: dict[str, Any], /, words: tuple[str, ...], limit: int, **given: Any) -> None:
    """Find the terms that have all these words in their names or definition."""
    text = " ".join(words)
    found = _load(outer, given).search(text)
    if not found:
        notify(f"No term matches {text!r}.")
        return
    shown = found[: limit or None]
    rows = [(term.accession, brief(_name(term), _NAME_WIDTH)) for term in shown]
    print_lines(table(("Accession", "Name"), rows, "<<", 0))
    if len(found) > len(shown):
        notify(f"{plural(len(found) - len(shown), 'more term')} not shown: --limit 0 shows all.")


@command.command()
@click.option(
    "--from",
    "mirror",
    metavar="URL|FOLDER",
    help="Take the files from this mirror or folder instead of their publishers.",
)
@click.option("--allow-older", is_flag=True, help="Also install releases older than those in use.")
def update(mirror: str | None, allow_older: bool) -> None:
    """Download the current releases, and install them if they all load."""
    from xlvalidate.vocabulary import update as updating

    before, after = change = updating.update(mirror, notify, allow_older)
    rows = []
    for prefix, cv in after.loaded.items():
        old, new = before.loaded[prefix]["version"], cv["version"]
        remark = "unchanged" if old == new else "older" if prefix in change.older() else ""
        rows.append((cv["name"], old, new, remark))
    print_lines(table(("Vocabulary", "Was", "Now", ""), rows, "<<<<", 0))


@command.command()
def reset() -> None:
    """Remove what `cv update` installed, and return to the built-in vocabularies."""
    from xlvalidate.vocabulary import update as updating

    when = "again" if updating.reset() else "already"
    print_lines([f"The built-in vocabularies are in use {when}."])


def _find(vocabulary: Vocabulary, text: str) -> list[Term]:
    # As in `ms:1002511`, and the `MS_1002511` of web addresses.
    match = re.fullmatch(r"([A-Za-z]+)[:_](\w*\d)", text)
    tidied = f"{match[1]}:{match[2]}".upper() if match else text
    term = vocabulary.get(text) or vocabulary.get(tidied)
    if terms := [term] if term else vocabulary.named(text):
        return terms
    if match is None:
        raise XlvalidateError(f"No term has the accession or name {text!r}. Try `cv search`.")
    prefix = match[1] if vocabulary.covers(match[1]) else match[1].upper()
    if not vocabulary.covers(prefix):
        raise XlvalidateError(f"No vocabulary {match[1]} is loaded. Name its OBO file with --cv.")
    cv = vocabulary.loaded[prefix]
    raise XlvalidateError(f"There is no term {text} in {cv['name']} {cv['version']}.")


def _describe(vocabulary: Vocabulary, term: Term) -> Iterator[Line]:
    def labels(accessions: Iterable[str]) -> list[str]:
        found = ((each, vocabulary.get(each)) for each in accessions)
        return [f"{each} {_name(known)}" if known else each for each, known in found]

    children = [child.accession for child in vocabulary.children(term.accession)]
    more = len(children) - _CHILDREN_SHOWN
    facts = {
        "Replaced by": labels(term.replaced_by),
        "Synonyms": term.synonyms,
        "Parents": labels(term.parents),
        "Children": [*labels(children[:_CHILDREN_SHOWN]), more > 0 and f"and {more:,} more"],
        "Value type": labels(term.value_types),
        "Units": labels(term.units),
        "Pattern": [term.pattern],
        "Range": [term.is_fraction and "0 to 1"],
        "Better": [term.better],
        "Cleaves at": [term.site_regexp],
        "Mass": [
            f"{mass} Da {kind}"
            for kind, mass in (("monoisotopic", term.mono_mass), ("average", term.avg_mass))
            if mass is not None
        ],
        "Composition": [term.composition],
        "Crosslinker": [term.is_crosslinker and "yes"],
        "Derivatives": [f"{code} {mass} Da" for code, mass in term.derivatives.items()],
        "Sites": [f"{site} ({position})" for site, position in term.sites],
        "Classes": term.classifications,
        "Errata": vocabulary.errata_on(term.accession),
    }
    yield [(term.accession, "cyan"), ("  ", ""), (_name(term), "bold")]
    if term.definition:
        yield Prose(term.definition, indent=2)
    for title, values in facts.items():
        for index, value in enumerate(filter(None, values)):
            yield [(f"  {'' if index else title:<13}", "dim"), (str(value), "")]


def _name(term: Term) -> str:
    return f"{term.name} (obsolete)" if term.obsolete else term.name
