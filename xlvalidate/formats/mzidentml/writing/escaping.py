"""Makes any text safe to stand in XML."""

import re
from functools import lru_cache

_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&apos;"}
_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_SPECIAL = {
    "": re.compile("[&<>\r]"),
    '"': re.compile('[&<>"\t\n\r]'),
    "'": re.compile("[&<>'\t\n\r]"),
}


@lru_cache(4096)
def escaped(text: str, quote: str = "") -> str:
    """Escape text for a value in these quotes or, without any, for an element's content."""
    text = _NOT_XML.sub("\ufffd", text)
    return _SPECIAL[quote].sub(lambda c: _ESCAPES.get(c[0]) or f"&#{ord(c[0])};", text)
