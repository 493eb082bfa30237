"""A file's text, read and written so that every untouched byte stays as it was."""

import codecs
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import IO, cast

from xlvalidate.core.decoding import encoding_of
from xlvalidate.core.streams import Source
from xlvalidate.errors import XlvalidateError

# The codecs that would swallow a byte-order mark, or write their own.
_MARKED = {
    "utf-8-sig": ("utf-8", "utf-8"),
    "utf-16": ("utf-16-le", "utf-16-be"),
    "utf-32": ("utf-32-le", "utf-32-be"),
}
_GZIP_LEVEL = 6
_PACKED_NAME = re.compile(r"(?i)\.(gz|zip|bz2|xz)$")
_PACKINGS = {"gz": "gzip", "zip": "zip", "bz2": "bzip2", "xz": "xz"}


def exact_encoding(source: Source) -> str:
    """A codec under which a byte-order mark is a character like any other."""
    head = source.head()
    name = encoding_of(head)
    return _MARKED[name][not head.startswith(b"\xff")] if name in _MARKED else name


def exact_texts(source: Source, progress: Callable[[], object] = lambda: None) -> Iterator[str]:
    encoding = exact_encoding(source)
    decoder = codecs.getincrementaldecoder(encoding)()
    # Some Asian encodings have two spellings of one character.
    encoder = None if encoding.startswith("utf") else codecs.getincrementalencoder(encoding)()
    owed = b""
    for chunk in source.chunks():
        text = decoder.decode(chunk)
        if encoder:
            owed, again = owed + chunk, encoder.encode(text)
            if not owed.startswith(again):
                raise XlvalidateError(
                    f"Its text in {encoding} cannot be written back byte for byte. "
                    "Save it as UTF-8."
                )
            owed = owed[len(again) :]
        progress()
        yield text


@contextmanager
def text_writer(stream: IO[bytes], encoding: str) -> Iterator[Callable[[str], object]]:
    encoder = codecs.getincrementalencoder(encoding)("xmlcharrefreplace")
    yield lambda text: stream.write(encoder.encode(text))
    stream.write(encoder.encode("", final=True))


def packing_named(name: str) -> str | None:
    found = _PACKED_NAME.search(name)
    return _PACKINGS[found[1].lower()] if found else None


@contextmanager
def packed(
    stream: IO[bytes], layers: Sequence[str], like: Source, name: str
) -> Iterator[IO[bytes]]:
    """Wrap an output stream in these layers of compression.

    `layers` has the outermost first. An archive keeps the other members of `like`.
    """
    with ExitStack() as stack:
        for layer in layers:
            if layer == "gzip":
                import gzip

                # Without a time, so that the same repair gives the same bytes.
                packer = gzip.GzipFile("", "wb", _GZIP_LEVEL, stream, mtime=0)
                stream = cast(IO[bytes], stack.enter_context(packer))
            elif layer == "bzip2":
                import bz2

                stream = stack.enter_context(bz2.BZ2File(stream, "wb"))
            elif layer == "xz":
                import lzma

                stream = stack.enter_context(lzma.LZMAFile(stream, "wb", preset=3))
            else:
                stream = stack.enter_context(_member(stream, like, _PACKED_NAME.sub("", name)))
        yield stream


@contextmanager
def _member(stream: IO[bytes], like: Source, name: str) -> Iterator[IO[bytes]]:
    import zipfile

    from xlvalidate.core.archives import replaced_member

    if "zip" in like.layers and like.member:
        with replaced_member(stream, like.path, like.member) as content:
            yield content
        return
    with (
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive,
        archive.open(name, "w", force_zip64=True) as content,
    ):
        yield content
