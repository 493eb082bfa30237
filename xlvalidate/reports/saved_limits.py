"""How much a saved report may hold: any amount, if its size on disk accounts for it."""

from io import BytesIO
from pathlib import Path
from typing import NamedTuple

from xlvalidate.core.decoding import as_utf8
from xlvalidate.core.streams import Unreadable, open_source


class _Allowance(NamedTuple):
    what: str
    # Counting these gives an upper bound without parsing. None counts every byte.
    marks: bytes | None
    # So much is always allowed. A value takes up to 60 bytes of memory, an object 240.
    grace: int
    # Beyond that, for each byte on disk. One finding repeated and gzipped has 115, 2.8 and 0.4.
    per_byte: int


LIMITS = (
    _Allowance("bytes", None, 250_000_000, 200),
    _Allowance("values", b",", 10_000_000, 5),
    _Allowance("objects", b"[{", 2_000_000, 1),
)


def read_within_limits(path: str | Path) -> bytes:
    """The unpacked content of a path or `-`. Raises Unreadable as soon as a limit is passed."""
    content, counts = BytesIO(), dict.fromkeys(LIMITS, 0)
    begins_as_report = False
    with open_source(str(path), (".json",)) as source:
        for chunk in source.chunks():
            if not content.tell():
                begins_as_report = b'"report_version"' in b"".join(as_utf8([chunk]))
            for limit in LIMITS:
                counts[limit] += sum(map(chunk.count, limit.marks)) if limit.marks else len(chunk)
                if counts[limit] <= limit.grace:
                    continue
                problem = f"it has more than {limit.grace:,} {limit.what}"
                if not begins_as_report:
                    raise Unreadable("limit", f"{problem}, and does not begin as a report does")
                if counts[limit] > limit.per_byte * source.done:
                    dense = f"more than the limit of {limit.per_byte} for each byte on disk"
                    raise Unreadable("limit", f"{problem}, and {dense}. Unpack it, if you trust it")
            content.write(chunk)
    return content.getvalue()
