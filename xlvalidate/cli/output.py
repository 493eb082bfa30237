"""Where reports go, and what is said on standard error meanwhile."""

import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO, TypeVar

import click

from xlvalidate.cli.messages import fitted, width_of
from xlvalidate.core.guard import note_output
from xlvalidate.core.text import printable
from xlvalidate.core.writing import write_atomically
from xlvalidate.errors import XlvalidateError, did_you_mean
from xlvalidate.files.targets import check_targets
from xlvalidate.findings import Report
from xlvalidate.reports import FORMATS, render
from xlvalidate.reports.terminal import Line, draw
from xlvalidate.reports.wording import verdict

if TYPE_CHECKING:
    from rich.progress import Progress

Command = TypeVar("Command", bound=Callable[..., Any])

_STDOUT = ("-", "/dev/stdout")
_FORMAT_OF_SUFFIX = {
    ".html": "html",
    ".json": "json",
    ".sarif": "sarif",
    ".xml": "junit",
    ".md": "markdown",
}
_FOR_PEOPLE = ("text", "html", "markdown")
_VERBOSE = "xlvalidate.verbose"
_QUIET_SECONDS = 0.5
_REDRAW_SECONDS = 0.1


def output_options(formats: Sequence[str] = FORMATS) -> Callable[[Command], Command]:
    """Adds the parameters `format`, `output` and `reports` for `Outputs`, and --verbose."""

    def check(_: click.Context, __: click.Parameter, values: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(_format_and_file(value, formats) for value in values)

    def complete(_: click.Context, __: click.Parameter, typed: str) -> list[str]:
        return [f"{name}:" for name in formats if name.startswith(typed)]

    def note(context: click.Context, _: click.Parameter, value: bool) -> None:
        context.meta[_VERBOSE] = value

    def decorate(command: Command) -> Command:
        command = click.option(
            "--verbose",
            "-v",
            is_flag=True,
            expose_value=False,
            callback=note,
            help="Show every finding in full.",
        )(command)
        command = click.option(
            "--report",
            "reports",
            metavar="FORMAT:FILE",
            callback=check,
            shell_complete=complete,
            multiple=True,
            help="Also write this format to this file. May be repeated.",
        )(command)
        command = click.option(
            "--output",
            "-o",
            type=click.Path(readable=False),
            metavar="FILE",
            help="Write the report to this file instead of standard output.",
        )(command)
        return click.option(
            "--format",
            type=click.Choice(formats, case_sensitive=False),
            default="text",
            show_default=True,
            help="The format of the report.",
        )(command)

    return decorate


def is_verbose() -> bool:
    """Whether the command that is running was given --verbose."""
    context = click.get_current_context(silent=True)
    return bool(context and context.meta.get(_VERBOSE))


def _format_and_file(value: str, formats: Sequence[str]) -> str:
    format, _, file = value.partition(":")
    if not file:
        raise click.BadParameter(f"{value!r} is not FORMAT:FILE, such as html:report.html.")
    if format.lower() not in formats:
        suggestion = did_you_mean(format, formats)
        raise click.BadParameter(f"{format!r} is not one of {', '.join(formats)}.{suggestion}")
    return f"{format.lower()}:{file}"


class Outputs:
    """The reports that a run will write. Made before the work, so that a typo costs no wait."""

    def __init__(
        self,
        format: str,
        output: str | Path | None,
        reports: Iterable[str] = (),
        inputs: Iterable[str | Path] = (),
    ) -> None:
        wanted = [(format, "-" if output is None else str(output))]
        wanted += [(name, file) for name, _, file in (each.partition(":") for each in reports)]
        printed = [name for name, file in wanted if file in _STDOUT]
        if len(printed) > 1:
            raise XlvalidateError("Only one report can go to standard output. Name a file.")
        self._printed = printed[0] if printed else None
        self._files = [(name, Path(file)) for name, file in wanted if file not in _STDOUT]
        check_targets([path for _, path in self._files], inputs)
        if self._printed:
            _note_standard_output()

    @property
    def files(self) -> list[Path]:
        return [path for _, path in self._files]

    def wants(self, format: str) -> bool:
        return format == self._printed or any(format == name for name, _ in self._files)

    @property
    def are_for_people(self) -> bool:
        """Whether any report is one that says what to do next."""
        return any(map(self.wants, _FOR_PEOPLE))

    def write(self, report: Report, examples: int = 3, by_producer: bool = False) -> None:
        """Write every report. Files come first, so that a closed pipe does not cost them.

        `examples` is how many findings of a rule text shows. Whoever asks for all, with 0, gets
        warnings in full too.
        """
        verbose = is_verbose() or not examples
        # Again, for an input that was met only during the work.
        check_targets(path for _, path in self._files)
        for format, path in self._files:
            content = render(
                report, format, examples=examples, by_producer=by_producer, verbose=verbose
            )
            try:
                write_atomically(path, content.encode())
            except OSError as error:
                raise XlvalidateError(f"Cannot write {path}: {error.strerror}.") from error
        if self._printed is None:
            notify(verdict(report))
            format, path = self._files[0]
            if format == "text" and (meant := _FORMAT_OF_SUFFIX.get(path.suffix.lower())):
                notify(f"xlvalidate: {path} holds plain text. Did you mean --format {meant}?")
            return
        if sys.stdout is None:
            raise XlvalidateError("Cannot write the report: standard output is closed.")
        content = render(
            report,
            self._printed,
            color=_wants_color(sys.stdout),
            width=width_of(sys.stdout),
            examples=examples,
            by_producer=by_producer,
            verbose=verbose,
        )
        # Only text is for the console. The other formats are UTF-8 by their own definitions.
        encoding = sys.stdout.encoding if self._printed in ("text", "concise") else "utf-8"
        print_bytes(content.encode(encoding, "backslashreplace"))


def _note_standard_output() -> None:
    with suppress(OSError, ValueError, AttributeError):
        note_output(os.fstat(sys.stdout.fileno()), "the file behind standard output")


def _wants_color(stream: TextIO) -> bool:
    if os.environ.get("NO_COLOR"):
        return False
    forced = os.environ.get("FORCE_COLOR", "0") not in ("", "0")
    terminal = stream.isatty() and os.environ.get("TERM") != "dumb"
    if terminal and sys.platform == "win32":
        from xlvalidate.cli.windows import shows_color

        terminal = shows_color(stream)
    return forced or terminal


def print_lines(lines: Iterable[Line]) -> None:
    """Output that is no report, such as a listing."""
    if sys.stdout is None:
        raise XlvalidateError("Cannot write to standard output: it is closed.")
    width = width_of(sys.stdout)
    text = draw(lines, _wants_color(sys.stdout), width)
    print_bytes(text.encode(sys.stdout.encoding, "backslashreplace"))


def print_bytes(content: bytes) -> None:
    rest = memoryview(content)
    try:
        sys.stdout.flush()
        # An unbuffered stream may take only a part, and fails only on the next write.
        while rest:
            rest = rest[sys.stdout.buffer.write(rest) :]
        sys.stdout.buffer.flush()
    except OSError as error:
        raise XlvalidateError(f"Cannot write to standard output: {error.strerror}.") from error


def notify(text: str) -> None:
    """One line on standard error. Losing it is no reason to lose the verdict."""
    with suppress(OSError):
        if sys.stderr is not None:
            print(fitted(printable(text)), file=sys.stderr, flush=True)


@contextmanager
def progress(hidden: bool = False) -> Iterator[Callable[[str, int, int], None]]:
    """Gives `callback(label, done, total)`, which draws a bar on a terminal once work is slow."""
    is_terminal = sys.stderr is not None and sys.stderr.isatty()
    if hidden or not is_terminal or os.environ.get("TERM") == "dumb":
        yield lambda label, done, total: None
        return
    with closing(_Bar()) as bar:
        yield bar.update


class _Bar:
    def __init__(self) -> None:
        self._due: float | None = None
        self._progress: Progress | None = None

    def update(self, label: str, done: int, total: int) -> None:
        # Timed from the first work, since a slow start does not make a file long.
        self._due = self._due or time.monotonic() + _QUIET_SECONDS
        if time.monotonic() < self._due:
            return
        self._progress = self._progress or self._start(printable(label))
        self._progress.update(
            self._progress.task_ids[0],
            description=printable(label),
            completed=done,
            total=total or None,
            refresh=True,
        )
        self._due = time.monotonic() + _REDRAW_SECONDS

    def close(self) -> None:
        if self._progress:
            self._progress.stop()

    @staticmethod
    def _start(label: str) -> "Progress":
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

        bar = Progress(
            TextColumn("{task.description}", markup=False),
            BarColumn(),
            TaskProgressColumn(),
            console=Console(stderr=True),
            transient=True,
            auto_refresh=False,
            redirect_stdout=False,
        )
        bar.add_task(label)
        bar.start()
        return bar
