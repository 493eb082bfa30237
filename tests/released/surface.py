"""What programs can rely on in the installed release, as one name a line.

To record a release, run this file with that release's Python, away from the checkout:

    python -I tests/released/surface.py > tests/released/surface-VERSION.txt
"""

import dataclasses
import inspect
import json
import subprocess
import symtable
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import click

HERE = Path(__file__).parent
FIXTURES = HERE.parent.parent / "fixtures"
MODULES = ("", ".api", ".errors", ".findings", ".version")
RUNS = (
    ("check", "faulty.mzid", "--config", HERE / "config-1.yaml"),
    ("check", "faulty.mzid", "complete.mzid", "--profile", "pride", "--no-config"),
    ("check", "mzspeclib", "--min-level", "info"),
    ("fdr", "complete.mzid", "--at-fdr", "5%", "--threshold", "5%", "--filter", "ec"),
    ("fdr", "complete.mzid", "--before", "complete.mzid"),
    ("fdr", "one-match.mzid"),
    ("fix", "export.mzid", "--to", "{scratch}/fixed.mzid", "--suggested"),
    ("fix", "export.mzid", "--to", "{scratch}/fixed.mzid"),
    ("mods", "modified.mzid"),
    ("mods", HERE / "planted.mzid.gz"),
)
# Their keys are data, not names.
_TABLES = ("rules", "releveled", "tolerances")


def flags(command, name="xlvalidate"):
    yield f"command {name}"
    for param in command.params:
        kind = "flag" if getattr(param, "is_flag", False) else f"takes {param.nargs}"
        for word in (*param.opts, *param.secondary_opts) if isinstance(param, click.Option) else ():
            yield f"option {name} {word} {kind}"
            if param.multiple:
                yield f"option {name} {word} repeats"
        for choice in getattr(param.type, "choices", ()):
            yield f"choice {name} {param.opts[0]} {choice}"
    if isinstance(command, click.Group):
        context = click.Context(command)
        for word in command.list_commands(context):
            yield from flags(command.get_command(context, word), f"{name} {word}")


def python_names():
    yield f"python xlvalidate.cli.{import_module('xlvalidate.cli').main.__name__}"
    for suffix in MODULES:
        module = import_module(f"xlvalidate{suffix}")
        for name in getattr(module, "__all__", None) or _defined_in(module):
            yield from _members(f"python {module.__name__}.{name}", getattr(module, name))


def _defined_in(module):
    table = symtable.symtable(inspect.getsource(module), module.__name__, "exec")
    names = [symbol.get_name() for symbol in table.get_symbols() if symbol.is_assigned()]
    return [name for name in names if name == "__version__" or not name.startswith("_")]


def _members(name, value):
    yield name
    if dataclasses.is_dataclass(value):
        yield from (f"{name}.{member}" for member in dir(value) if not member.startswith("_"))
    elif not inspect.isfunction(value):
        return
    for position, parameter in enumerate(inspect.signature(value).parameters.values()):
        place = "keyword" if parameter.kind is parameter.KEYWORD_ONLY else position
        yield f"{name}({parameter.name}) {place}"
        if parameter.default is not parameter.empty:
            yield f"{name}({parameter.name}) optional"


def json_keys():
    for run in RUNS:
        with tempfile.TemporaryDirectory() as scratch:
            words = [str(word).replace("{scratch}", scratch) for word in run]
            command = [sys.executable, "-m", "xlvalidate", *words, "--format", "json"]
            printed = subprocess.run(command, cwd=FIXTURES, capture_output=True).stdout
        yield from _keys(json.loads(printed), f"json {run[0]} ")


def _keys(value, path):
    if isinstance(value, list):
        for item in value:
            yield from _keys(item, f"{path}[]")
    elif isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}.{key}"
            if key not in _TABLES:
                yield from _keys(item, f"{path}.{key}")


def surface():
    return {*flags(import_module("xlvalidate.cli").cli), *python_names(), *json_keys()}


if __name__ == "__main__":
    print("\n".join(sorted(surface())))
