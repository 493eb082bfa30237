"""Reads a saved JSON report back, and says what is wrong with a file that is not one."""

import json
from dataclasses import dataclass, fields, is_dataclass
from functools import cache
from pathlib import Path
from types import UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

from xlvalidate.core.streams import Unreadable
from xlvalidate.errors import XlvalidateError
from xlvalidate.findings import (
    LEVELS,
    NOT_SAVED,
    REPORT_VERSION,
    FileReport,
    Finding,
    Related,
    Report,
)
from xlvalidate.reports.saved_limits import read_within_limits


@dataclass
class _Histogram:
    unit: str
    width: float
    bins: list[tuple[float, float]]


@dataclass
class _Estimate:
    TT: int = 0
    TD: int = 0
    DD: int = 0
    fdr: float | None = None
    etp: float | None = None


@dataclass
class _Candidate:
    mass: float
    residues: list[str]
    names: list[str]
    spectra: int
    score: float | None
    z: float | None
    significant: bool


@dataclass
class _Item:
    label: str
    status: Literal["ok", "warning", "failed"]
    advice: str | None = None
    rules: list[str] | None = None


@dataclass
class _Repair:
    rule: str
    what: str
    count: int
    before: str
    after: str


@dataclass
class _Assumption(_Repair):
    question: str
    answer: str
    suggested: bool


@dataclass
class _Question:
    key: str
    question: str
    evidence: str
    choices: list[str]
    suggestion: str | None


@dataclass
class _Fix:
    input: str
    output: str | None
    before: dict[str, int]
    repairs: list[_Repair]
    assumptions: list[_Assumption]
    questions: list[_Question]
    advice: dict[str, str]
    note: str | None


@dataclass
class _Answered:
    what: str
    question: str
    answer: str
    suggested: bool


@dataclass
class _RowCounts:
    rows: int
    unmatched: int
    merged: int
    left_out: int
    matches: int
    spectra: int


@dataclass
class _FailedRow:
    file: str
    line: int
    test: str
    reason: str


@dataclass
class _Convert:
    output: str | None
    engine: str | None
    tables: list[str]
    settings: list[str]
    fasta: list[str]
    spectra: list[str]
    counts: _RowCounts
    done: list[str]
    assumptions: list[_Answered]
    questions: list[_Question]
    failed: dict[str, int]
    failed_rows: list[_FailedRow]
    notes: list[str]
    again: list[str]


@dataclass
class _Repairable:
    rules: list[str]
    asking: list[str]
    options: list[str]


# Other keys are optional, and unknown ones are let be: a later release may add some.
_REQUIRED: dict[type, tuple[str, ...]] = {
    Report: ("files",),
    FileReport: ("path", "passed", "complete", "counts", "rules", "findings"),
    Finding: ("rule", "level", "requirement", "message", "hint", "source", "line"),
    Related: ("line", "message"),
    _Histogram: ("unit", "width", "bins"),
    _Candidate: ("mass", "residues", "names", "spectra", "score", "z", "significant"),
    _Item: ("label", "status"),
}
for _whole in (
    _Answered,
    _RowCounts,
    _FailedRow,
    _Convert,
    _Repair,
    _Assumption,
    _Question,
    _Fix,
    _Repairable,
):
    _REQUIRED[_whole] = tuple(field.name for field in fields(_whole))
_SECTIONS = {
    "levels": dict[str, dict[str, _Estimate]],
    "candidates": list[_Candidate],
    "checklist": list[_Item],
    "fix": _Fix,
    "convert": _Convert,
    "repairable": _Repairable,
    "acts": dict[str, Literal["you", "exporter"]],
}
_SUMMARY = {
    "producer": str | None,
    "software": list[str],
    "crosslinkers": list[str],
    "matches": dict[str, int],
    "contents": dict[str, int],
    "mass_error": _Histogram | None,
}
_KINDS = {str: "text", int: "a count", bool: "true or false", list: "a list", dict: "an object"}


class _MalformedError(Exception):
    pass


def read_report(path: str | Path) -> Report:
    """Read a saved JSON report. `-` is standard input."""
    name = "Standard input" if path == "-" else path
    try:
        data = _parse(read_within_limits(path))
        version = data.get("report_version") if isinstance(data, dict) else None
        if type(version) is not int or version < 1:
            raise _MalformedError("it has no report_version")
        if version > REPORT_VERSION:
            raise XlvalidateError(
                f"{name} has report_version {version}, and this xlvalidate reads only up to "
                f"{REPORT_VERSION}. Upgrade xlvalidate."
            )
        report: Report = _typed(data, Report, "")
    except OSError as error:
        raise XlvalidateError(f"Cannot read {name}: {error.strerror}.") from error
    except MemoryError:
        raise XlvalidateError(f"There is not enough memory to read {name}.") from None
    except Unreadable as error:
        raise XlvalidateError(f"Cannot read {name}: {error.cause}.") from None
    except _MalformedError as error:
        raise XlvalidateError(
            f"{name} is not a JSON report of xlvalidate: {error}. "
            "`xlvalidate check PATH --format json --output FILE` writes one."
        ) from None
    return report


def _parse(content: bytes) -> Any:
    if not content or content.isspace():
        raise _MalformedError("it is empty")
    try:
        # Given bytes, json also reads the BOM and UTF-16 of a redirection in PowerShell.
        return json.loads(content)
    except json.JSONDecodeError as error:
        raise _MalformedError(f"it is not valid JSON at line {error.lineno}") from None
    except (ValueError, RecursionError):
        raise _MalformedError("it is not valid JSON") from None


def _typed(value: Any, wanted: Any, where: str) -> Any:
    """`value` as the type that an annotation of `findings` names."""
    if wanted is str and type(value) is str:
        return value
    origin, arguments = _parts(wanted)
    if origin in (UnionType, Union):
        return None if value is None else _typed(value, arguments[0], where)
    if origin is Literal:
        if value not in arguments:
            raise _MalformedError(f"{where} is not one of {', '.join(arguments)}")
        return value
    if origin in (list, tuple):
        items = enumerate(_typed(value, list, where))
        if origin is tuple and ... not in arguments and len(value) != len(arguments):
            raise _MalformedError(f"{where} does not have {len(arguments)} values")
        return origin(_typed(item, arguments[0], f"{where}[{n}]") for n, item in items)
    if origin is dict:
        return {
            _typed(key, arguments[0], f"a key of {where}"): _typed(
                item, arguments[1], f"{where}.{key}"
            )
            for key, item in _typed(value, dict, where).items()
        }
    if wanted is float and type(value) not in (int, float):
        raise _MalformedError(f"{where} is not a number")
    if wanted in _KINDS:
        if type(value) is not wanted or (wanted is int and value < 0):
            raise _MalformedError(f"{where} is not {_KINDS[wanted]}")
        return value
    return _record(_typed(value, dict, where), wanted, where) if is_dataclass(wanted) else value


def _record(data: dict[str, Any], record: Any, where: str) -> Any:
    if missing := [key for key in _REQUIRED.get(record, ()) if key not in data]:
        raise _MalformedError(f"{where or 'it'} has no {missing[0]}")
    types = _types(record)
    prefix = where and f"{where}."
    built = record(
        **{key: _typed(data[key], types[key], prefix + key) for key in types if key in data}
    )
    if isinstance(built, FileReport):
        built.counts = dict.fromkeys(LEVELS, 0) | built.counts
        built.extra = {key: data[key] for key in data if key not in (*types, *NOT_SAVED)}
        built.summary.pop("links", None)
        built.passed = built.passed and not built.failure
        for key in _SUMMARY.keys() & built.summary.keys():
            _typed(built.summary[key], _SUMMARY[key], f"{prefix}summary.{key}")
        for key in _SECTIONS.keys() & built.extra.keys():
            _typed(built.extra[key], _SECTIONS[key], prefix + key)
    return built


@cache
def _parts(annotation: Any) -> tuple[Any, tuple[Any, ...]]:
    return get_origin(annotation), get_args(annotation)


@cache
def _types(record: Any) -> dict[str, Any]:
    hints = get_type_hints(record)
    return {field.name: hints[field.name] for field in fields(record) if field.name != "extra"}
