"""Values that the settings files of several engines write alike. What is unclear is None."""

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, TypeVar

from xlvalidate.core.compression import Unreadable
from xlvalidate.core.values import number
from xlvalidate.formats.tables.cells import precision
from xlvalidate.formats.tables.notation import base_name
from xlvalidate.formats.tables.records import Sites, Terminus, Threshold, Tolerance

if TYPE_CHECKING:
    from lxml.etree import _Element

_Value = TypeVar("_Value")
_TOLERANCE = re.compile(r"(?i)±? *([0-9]+(?:[.,][0-9]+)?) *(ppm|da|absolute|mmu)")
_TERMINUS = re.compile(r"(?i)(prot(?:ein)?)?[ _-]?([NC])[ _-]?term")


def assignments(text: str, comment: str | None = None) -> list[tuple[str, str]]:
    """The key and the value of each line of the form `key = value`."""
    lines = (line.partition(comment)[0] if comment else line for line in text.splitlines())
    parts = (line.partition("=") for line in lines)
    return [(key.strip(), value.strip()) for key, sign, value in parts if sign]


def decimal(text: str | None) -> float | None:
    return number(text.replace(",", ".")) if text else None


def mass(text: str | None) -> tuple[float | None, float]:
    """A mass and its precision."""
    value = decimal(text)
    return (None, 0.0) if value is None else (value, precision(text or ""))


def count(text: str | None) -> int | None:
    digits = re.fullmatch(r"([0-9]{1,9})(?:\.0)?", text or "")
    return int(digits[1]) if digits else None


def tolerance(text: str | None) -> Tolerance | None:
    """A tolerance such as `5 ppm`, `0.02Da` or `±10.0 PPM`."""
    found = _TOLERANCE.fullmatch((text or "").strip())
    if not found:
        return None
    value, unit = float(found[1].replace(",", ".")), found[2].lower()
    if unit == "ppm":
        return Tolerance(value, "ppm")
    return Tolerance(value / 1000 if unit == "mmu" else value, "Da")


def match_threshold(text: str | None) -> tuple[Threshold, ...] | None:
    """The threshold of an FDR of matches that is written as a fraction."""
    fdr = decimal(text)
    return (Threshold("match", fdr),) if fdr is not None and 0 <= fdr < 1 else None


def cleavage_pattern(sites: str, blockers: str = "", after: bool = True) -> str | None:
    """mzIdentML's SiteRegexp for a cut after or before some residues, unless beside others."""
    sites, blockers = letters(sites), letters(blockers)
    if not sites:
        return None
    if after:
        return f"(?<={_any_of(sites)})" + (f"(?!{_any_of(blockers)})" if blockers else "")
    return (f"(?<!{_any_of(blockers)})" if blockers else "") + f"(?={_any_of(sites)})"


def _any_of(residues: str) -> str:
    return residues if len(residues) == 1 else f"[{residues}]"


def letters(text: str) -> str:
    """The distinct capitals of a text, in the alphabet's order."""
    return "".join(sorted(set(re.findall("[A-Z]", text))))


def sites(text: str, n_terminus: bool = False, c_terminus: bool = False) -> Sites:
    """The residues that a text names, and the ends of a protein."""
    termini: list[Terminus] = []
    if n_terminus:
        termini.append("protein N-term")
    if c_terminus:
        termini.append("protein C-term")
    return Sites(letters(text), tuple(termini))


def specificity(text: str) -> tuple[str, Terminus | None]:
    """The residues and the terminus in a text such as `STY`, `Protein N-term` or `AnyN-termQ`."""
    found = _TERMINUS.search(text)
    if not found:
        return letters(text), None
    residues = letters(text[found.end() :])
    if found[2].upper() == "N":
        return residues, "protein N-term" if found[1] else "peptide N-term"
    return residues, "protein C-term" if found[1] else "peptide C-term"


def file_names(paths: Iterable[str | None]) -> tuple[str, ...] | None:
    names = (base_name(path.strip().strip('"')) for path in paths if path)
    return tuple(dict.fromkeys(filter(None, names))) or None


def agreed(values: Iterable[_Value | None]) -> _Value | None:
    """The value that all give who give one; None if they differ."""
    distinct = {value for value in values if value is not None}
    return distinct.pop() if len(distinct) == 1 else None


def parse_xml(text: str) -> "_Element":
    """The root of a settings file in XML. Raises Unreadable."""
    from lxml import etree

    if "<!DOCTYPE" in text:
        raise Unreadable("limit", "it has a DOCTYPE, which is not allowed")
    parser = etree.XMLParser(encoding="utf-8", resolve_entities=False, no_network=True)
    try:
        return etree.fromstring(text.lstrip().encode(errors="replace"), parser)
    except etree.XMLSyntaxError as error:
        raise Unreadable("damaged", f"its XML is damaged ({error.msg})") from None
