"""Telling a library by its content, and choosing its reader."""

import re

from xlvalidate.core.decoding import encoding_of
from xlvalidate.core.records import Outline, Reader
from xlvalidate.core.streams import Source, Unreadable

_HEADER = re.compile(r"^ *<mzSpecLib\b", re.IGNORECASE | re.MULTILINE)
# A library whose first line is lost or wrong.
_TEXT = re.compile(r"^(?:MS:1003186\||<Spectrum=[0-9]+>)", re.MULTILINE)
_JSON = re.compile(r'"accession"\s*:\s*"MS:(?:1003186|1003237)"|(?:"mzs|_attribute_sets)"\s*:')
_NAMED = re.compile(r"\.(mzspeclib|mzli?b\.)", re.IGNORECASE)
_JSON_KEYS = ('"format_version"', '"attributes"')


def _start(head: bytes) -> str:
    try:
        return head.decode(encoding_of(head), "replace").replace("\r", "\n").lstrip()
    except Unreadable:
        return ""


def _is_text(start: str) -> bool:
    return not start.startswith("{") and bool(_HEADER.search(start) or _TEXT.search(start))


def recognises(head: bytes, name: str) -> bool:
    start = _start(head)
    if start.startswith("<") and (start.startswith("<?xml") or not _is_text(start)):
        return False
    if start.startswith("{") and (_NAMED.search(name) or all(key in start for key in _JSON_KEYS)):
        return True
    return _is_text(start) or bool(_JSON.search(start))


def open_reader(source: Source, parallel: bool) -> Reader:
    if not _is_text(_start(source.head())):
        from xlvalidate.formats.mzspeclib.json_library import JsonReader

        return JsonReader(source)
    from xlvalidate.formats.mzspeclib.text import TextReader

    return TextReader(source)


def outline() -> Outline:
    from xlvalidate.formats.mzspeclib.nodes import OUTLINE

    return OUTLINE
