"""Reading and comparing the version labels of vocabularies."""

import re

_YEAR_FIRST = r"(?<!\d)(\d{4})[-:./](\d\d)[-:./](\d\d)(?!\d)"
_DAY_FIRST = r"(?<!\d)(\d\d)[-:./](\d\d)[-:./](\d{4})(?!\d)"
_NUMBERED = r"(?:releases/|v)?(\d{1,3}(?:\.\d{1,6}){1,3})(?:[-+_ ].*)?"


def iso_date(label: str) -> str | None:
    """The date in a label such as `releases/2026-07-31`, or OBO's `31:07:2026 15:00`."""
    if match := re.search(_YEAR_FIRST, label, re.ASCII):
        return "-".join(match.groups())
    if match := re.search(_DAY_FIRST, label, re.ASCII):
        return "-".join(reversed(match.groups()))
    return None


def is_later(label: str, other: str) -> bool:
    """Whether `label` is later than `other`. False unless both are numbers or both dates."""
    numbers, other_numbers = _numbers(label), _numbers(other)
    if numbers and other_numbers:
        return numbers > other_numbers
    date, other_date = iso_date(label), iso_date(other)
    return date is not None and other_date is not None and date > other_date


def _numbers(label: str) -> list[int] | None:
    match = re.fullmatch(_NUMBERED, label.strip(), re.ASCII | re.IGNORECASE)
    if match is None or iso_date(match[1]):
        return None
    return [int(part) for part in [*match[1].split("."), "0", "0"][:4]]
