"""Whether a file holds data that would be missed, told by its start."""

import re
from contextlib import suppress
from itertools import islice
from pathlib import Path

from xlvalidate.core.compression import Unpacking, Unreadable, packing_of
from xlvalidate.core.decoding import as_utf8
from xlvalidate.core.streams import CHUNK

RESULT, LIBRARY = "a result", "a library"
# Our reports quote such lines, but never at their start and never without an indent.
_PROLOG = rb"(?s)\A\s*(?:(?:<!--(?:(?!-->).)*-->|<(?:\?|!(?!--))[^>]*>)[^<]*)*"
_SIGNS = (
    (_PROLOG + rb"<(\w+:)?(?i:MzIdentML)[\s>]", RESULT),
    (rb"(?m)^<(\w+:)?MzIdentML[\s>]", RESULT),
    (rb"(?im)^(<mzSpecLib\b|<Spectrum=\d+>|Num ?peaks: *\d)", LIBRARY),
    (rb'(?s)\A\s*\{.*"(accession"\s*:\s*"MS:(1003186|1003237)"|mzs"\s*:)', LIBRARY),
    (_PROLOG + rb"<(\w+:)?(indexedmzML|mzML|mzXML|msRun)[\s>]", "a peak list"),
    (rb"(?im)^(<(\w+:)?(mzML|mzXML)[\s>]|BEGIN IONS\b|S[ \t]+\d+[ \t]+\d+[ \t])", "a peak list"),
    (rb"(?im)^[ \t]*END IONS[ \t]*$", "a peak list"),
    (rb"\A\s*(?:[;#].*\n\s*)*>", "a FASTA file"),
)
_HEAD_CHUNKS = 8
_OUR_JSON = re.compile(rb'\s*\{\s*"report_version"')


def data_in(path: Path) -> str | None:
    """What data a file holds, such as "a result"; None if it holds none.

    Whatever else is packed or binary counts too: no report is either.
    """
    head = b""
    with suppress(OSError), path.open("rb") as raw:
        packed = packing_of(raw.peek(8))
        with suppress(Unreadable):
            for chunk in islice(Unpacking(raw).chunks(CHUNK), _HEAD_CHUNKS):
                head += chunk
        head = b"".join(as_utf8([head])).replace(b"\r", b"\n")
        kinds = (kind for sign, kind in _SIGNS if re.search(sign, head))
        kind = None if _OUR_JSON.match(head) else next(kinds, None)
        other = packed or ("binary" if b"\0" in head else None)
        return kind or (other and f"{other} data")
    return None
