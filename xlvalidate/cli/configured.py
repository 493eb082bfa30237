"""`--config` and `--no-config`, for every command that reads the config file."""

from typing import Any

import click

from xlvalidate.cli.output import Command, is_verbose
from xlvalidate.session.options import Options, names


def config_options(command: Command) -> Command:
    """Adds the parameters `config` and `no_config`, which `options_from` takes."""
    command = click.option("--no-config", is_flag=True, help="Use no config file.")(command)
    return click.option(
        "--config",
        type=click.Path(readable=False),
        metavar="FILE",
        help="The config file.  [default: the nearest xlvalidate.yaml or pyproject.toml]",
    )(command)


def options_from(
    config: str | None = None, no_config: bool = False, no_baseline: bool = False, **given: Any
) -> Options:
    """`given` holds fields of `Options`; unset ones are None or empty."""
    from xlvalidate.session.config import configured, find_config

    if config is not None and no_config:
        raise click.UsageError("Give --config or --no-config, not both.")
    given |= {key: names(given[key]) for key in ("select", "ignore") if key in given}
    if no_baseline:
        given["baseline"] = ""
    if is_verbose() and given.get("max_per_rule") is None:
        given["max_per_rule"] = 0
    return configured(find_config() if config is None and not no_config else config, **given)
