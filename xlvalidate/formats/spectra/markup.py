"""What mzML and mzXML share: streamed XML, and arrays in base64.

The readers of pyteomics are not used: they fetch a vocabulary, and under lxml 6.2 they rescan
the file for each element.
"""

import base64
import zlib
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from lxml import etree

from xlvalidate.formats.spectra.spectrum import PeakListError, PeakListLimitError
from xlvalidate.formats.spectra.text import MOST_PEAKS

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import NDArray

# What the parser may hold before one of the wanted elements ends.
MOST_HELD_BYTES = 128 << 20
MOST_HELD_TAGS = 1_000_000


def elements(chunks: Iterable[bytes], *names: str) -> Iterator[tuple[str, etree._Element]]:
    """Each element of those names with its name, when it ends. It is then dropped."""
    parser = etree.XMLPullParser(
        tag=[f"{{*}}{name}" for name in names],
        resolve_entities=False,
        no_network=True,
        huge_tree=True,
        remove_blank_text=True,
    )
    held_bytes = held_tags = 0
    try:
        for chunk in chunks:
            # Tags are counted only where they could be many.
            held_tags += chunk.count(b"<") if held_bytes else 0
            held_bytes += len(chunk)
            _check_held(held_bytes, held_tags)
            parser.feed(chunk)
            for _, element in parser.read_events():
                held_bytes = held_tags = 0
                yield etree.QName(element).localname, element
                element.clear()
                if (parent := element.getparent()) is not None:
                    parent.remove(element)
    except etree.XMLSyntaxError as error:
        raise PeakListError(f"it is not well-formed XML ({error.msg})") from None
    try:
        parser.close()
    except etree.XMLSyntaxError:
        raise PeakListError("it is cut short: its XML does not end") from None


def _check_held(size: int, tags: int) -> None:
    if size > MOST_HELD_BYTES or tags > MOST_HELD_TAGS:
        limit = f"{MOST_HELD_BYTES >> 20} MB or {MOST_HELD_TAGS:,} tags"
        raise PeakListLimitError(f"a spectrum, or the XML between two, has more than {limit}")


def decode_array(text: str | None, dtype: str, deflated: bool, name: str) -> "NDArray[float64]":
    """The numbers of an array of the spectrum called `name`."""
    import numpy as np

    # mzXML keeps both columns in one array.
    most = 2 * MOST_PEAKS * np.dtype(dtype).itemsize
    try:
        data = base64.b64decode(text or "")
        if deflated and data:
            inflater = zlib.decompressobj()
            data = inflater.decompress(data, most + 1)
            if not inflater.eof and len(data) <= most:
                raise ValueError("cut short")
        if len(data) > most:
            raise PeakListError(f"'{name}' has an array of more than {2 * MOST_PEAKS:,} numbers")
        return np.frombuffer(data, dtype).astype(np.float64)
    except (ValueError, zlib.error) as error:
        raise PeakListError(f"the peaks of '{name}' cannot be decoded ({error})") from None
