"""Bytes to text, by what the file itself says of its encoding."""

import codecs
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain

from xlvalidate.core.streams import Source, Unreadable

# Longest first: the UTF-32 marks begin like the UTF-16 ones.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Without a mark, the zeros around a first character of ASCII tell.
_ZEROS = (
    (re.compile(rb"[\t-~]\0\0\0"), "utf-32-le"),
    (re.compile(rb"\0\0\0[\t-~]"), "utf-32-be"),
    (re.compile(rb"[\t-~]\0"), "utf-16-le"),
    (re.compile(rb"\0[\t-~]"), "utf-16-be"),
)
_DECLARED = re.compile(rb"""<\?xml\s[^>]*?encoding\s*=\s*["']([^"'>]{1,60})["']""")
_ALIASES = {"gbk": "gb18030", "gb2312": "gb18030", "windows-31j": "cp932", "macroman": "mac-roman"}
_WESTERN = dict(enumerate(bytes(range(128, 256)).decode("cp1252", "replace"), 0xDC80))
_NOT_CHARSETS = ("unicode-escape", "raw-unicode-escape", "idna", "punycode", "utf-7")


def _shown_encoding(head: bytes) -> str | None:
    """The form of Unicode that the first bytes show, if any."""
    marked = (name for mark, name in _MARKS if head.startswith(mark))
    return next(chain(marked, (name for zeros, name in _ZEROS if zeros.match(head))), None)


def encoding_of(head: bytes) -> str:
    """The encoding that the start of a file shows or declares.

    A byte-order mark wins over an XML declaration, as editors leave that untouched.
    """
    if shown := _shown_encoding(head):
        return shown
    declared = _DECLARED.match(head, 0, 1000)
    if not declared:
        return "utf-8"
    name = declared[1].decode("ascii", "replace")
    try:
        codec = codecs.lookup(_ALIASES.get(name.lower(), name)).name
        fits = b"<?xml ".decode(codec, "replace") == "<?xml "
    except (LookupError, ValueError):
        codec, fits = "", False
    if not codec or codec in _NOT_CHARSETS:
        raise Unreadable("damaged", f"it declares the encoding '{name}', which is not known")
    if not fits:
        raise Unreadable("damaged", f"it declares the encoding {name}, and its bytes are not that")
    return codec


def texts(source: Source, errors: str = "strict") -> Iterator[str]:
    """The decoded content. All that precedes a wrong byte comes before `Unreadable`."""
    chunks = source.chunks()
    head = next(chunks, b"")
    encoding = encoding_of(head)
    decoder = codecs.getincrementaldecoder(encoding)(errors)
    for chunk in chain([head], chunks, [b""]):
        state = decoder.getstate()
        try:
            text = decoder.decode(chunk, final=not chunk)
        except UnicodeDecodeError as error:
            decoder.setstate(state)
            unread = len(error.object) - error.start
            yield decoder.decode(chunk[: max(len(chunk) - unread, 0)])
            byte = error.object[error.start]
            raise Unreadable(
                "damaged",
                f"byte 0x{byte:02X} is not {encoding.removesuffix('-sig').upper()}, "
                "the encoding that the file declares or implies",
            ) from None
        if text:
            yield text


def readable_texts(source: Source) -> Iterator[str]:
    """Yield as much text as can be had, to find lines in a file that is known as damaged."""
    with suppress(Unreadable):
        yield from texts(source, "replace")


def as_utf8(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Recode UTF-16 or UTF-32 to UTF-8 without a mark, for formats that declare no encoding."""
    chunks = iter(chunks)
    first = next(chunks, b"")
    encoding = _shown_encoding(first)
    if encoding is None or encoding == "utf-8-sig":
        return chain([first.removeprefix(codecs.BOM_UTF8)], chunks)
    return map(str.encode, codecs.iterdecode(chain([first], chunks), encoding, "replace"))


def decode(content: bytes) -> str:
    """Decode a whole file that declares no encoding: as Unicode, else as Windows' Western."""
    content = b"".join(as_utf8([content]))
    try:
        return content.decode()
    except UnicodeDecodeError:
        # Only the bytes that are not UTF-8, so that one pasted word does not garble the others.
        return content.decode(errors="surrogateescape").translate(_WESTERN)
