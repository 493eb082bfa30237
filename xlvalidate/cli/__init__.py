"""The `xlvalidate` command. Each subcommand is a module here with a `command`."""

import gc
import os
import sys
from contextlib import suppress
from importlib import import_module
from typing import NoReturn

from xlvalidate.cli.messages import fitted
from xlvalidate.core.failures import failure_in_words
from xlvalidate.core.guard import guarded_run
from xlvalidate.core.text import printable
from xlvalidate.errors import XlvalidateError, did_you_mean
from xlvalidate.version import __version__

try:
    import click
except ImportError as missing:
    print(f"xlvalidate: {failure_in_words(missing)}", file=sys.stderr)
    sys.exit(2)

COMMANDS = (
    *("check", "fix", "convert", "prepare", "rules", "explain", "cv", "fdr", "mods"),
    *("report", "explain-peak", "schema"),
)


class _Commands(click.Group):
    """Imports a command only when it runs, and takes any other first word as `check`'s."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f"{__name__}.{cmd_name.replace('-', '_')}").command
        if sys.platform == "win32":
            from xlvalidate.cli.windows import expanding_paths

            command = expanding_paths(command)
        return command

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        if args and args[0] not in (*COMMANDS, "--help", "-h", "--version"):
            if args[0].isalpha() and not os.path.exists(args[0]):
                advice = did_you_mean(args[0], COMMANDS) or " `xlvalidate --help` lists them."
                message = f"xlvalidate: There is no command '{args[0]}'.{advice}"
                click.echo(fitted(message), err=True)
            args = ["check", *args]
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> object:
        # Left to click, both would exit with 1, which means "the file is faulty".
        try:
            with guarded_run():
                return super().invoke(ctx)
        except click.UsageError as error:
            # Click wraps its help, and not its errors.
            whole = f"Error: {error.format_message()}"
            if (shown := fitted(whole)) == whole:
                raise
            raise click.UsageError(shown.removeprefix("Error: "), error.ctx) from None
        except BrokenPipeError:
            _stop("The output was closed before the report was written.")
        except KeyboardInterrupt:
            _stop("Interrupted.", 130)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="xlvalidate", message="%(prog)s %(version)s")
def cli() -> None:
    """Validate mzIdentML results and mzSpecLib libraries.

    `xlvalidate PATH...` is short for `xlvalidate check PATH...`. The exit status is 0 for a pass,
    1 for a faulty file, and 2 when the tool could not do its job.
    """


def _stop(message: str, status: int = 2) -> NoReturn:
    shown = "\n".join(map(printable, message.split("\n")))
    with suppress(OSError):
        click.echo(fitted(f"xlvalidate: {shown}"), err=True)
    try:
        if sys.stdout is not None:
            sys.stdout.flush()
    except OSError:
        # Python flushes again on exit, and would print the same error as a traceback.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    sys.exit(status)


def main() -> None:
    # The cycle collector would spend a tenth of a run on objects that live until the exit.
    gc.set_threshold(200_000, 50, 100)
    try:
        cli(prog_name="xlvalidate", windows_expand_args=False)
    except XlvalidateError as error:
        _stop(str(error))
    except OSError as error:
        _stop(f"{error.filename}: {error.strerror}" if error.filename else str(error))
    except Exception as error:
        if os.environ.get("XLVALIDATE_DEBUG"):
            raise
        _stop(failure_in_words(error))
    finally:
        gc.freeze()
