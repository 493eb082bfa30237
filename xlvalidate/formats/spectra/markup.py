"""What mzML and mzXML share: streamed XML, and arrays in base64.

The readers of pyteomics are not used: they fetch a vocabulary, and under lxml 6.2 they rescan
the file for each element.
"""

import base64
import zlib
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from lxml import etree

from xlvalidate.formats.spectra.spectrum import PeakListError

if TYPE_CHECKING:
    from numpy import float64
    from numpy.typing import NDArray

MAX_ARRAY = 256 << 20


def elements(chunks: Iterable[bytes], *names: str) -> Iterator[tuple[str, etree._Element]]:
    """Each element of those names with its name, when it ends. It is then dropped."""
    parser = etree.XMLPullParser(
        tag=[f"{{*}}{name}" for name in names],
        resolve_entities=False,
        no_network=True,
        huge_tree=True,
        remove_blank_text=True,
    )
    try:
        for chunk in chunks:
            parser.feed(chunk)
            for _, element in parser.read_events():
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


def decode_array(text: str | None, dtype: str, deflated: bool, name: str) -> "NDArray[float64]":
    """The numbers of an array of the spectrum called `name`."""
    import numpy as np

    try:
        data = base64.b64decode(text or "")
        if deflated and data:
            inflater = zlib.decompressobj()
            data = inflater.decompress(data, MAX_ARRAY)
            if not inflater.eof:
                raise ValueError(f"cut short, or larger than {MAX_ARRAY >> 20} MB")
        return np.frombuffer(data, dtype).astype(np.float64)
    except (ValueError, zlib.error) as error:
        raise PeakListError(f"the peaks of '{name}' cannot be decoded ({error})") from None
