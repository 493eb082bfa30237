"""Turns a report into each output format. A format's module is imported only when it is wanted."""

from importlib import import_module

from xlvalidate.errors import XlvalidateError, did_you_mean
from xlvalidate.findings import Report, Submission

FORMATS = ("text", "json", "sarif", "junit", "github", "gitlab", "html", "concise", "markdown")


def render(
    report: Report,
    format: str,
    *,
    color: bool = False,
    width: int | None = None,
    examples: int = 3,
    by_producer: bool = False,
    verbose: bool = False,
) -> str:
    """The whole report in one format. The options concern text alone.

    `width` is the terminal's: without one, no line is wrapped. `examples` is how many findings
    of a rule are shown, 0 for all that were kept. `by_producer` adds a table of rules by producer.
    `verbose` shows in full what a short report gives in a line.
    """
    if format not in FORMATS:
        raise XlvalidateError(f"Unknown report format '{format}'.{did_you_mean(format, FORMATS)}")
    if format == "text" and isinstance(report, Submission):
        from xlvalidate.reports import preparation, terminal

        return terminal.draw(preparation.lines(report, verbose), color, width)
    if format == "text":
        from xlvalidate.reports import terminal, text_report

        return terminal.draw(
            text_report.lines(report, examples, by_producer, verbose), color, width
        )
    rendered: str = import_module(f"{__name__}.{format}_report").render(report)
    return rendered
