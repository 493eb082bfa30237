"""The formats that can be validated. A new one needs a reader, a row here, and rule files."""

from importlib import import_module
from typing import NamedTuple, Protocol, cast

from xlvalidate.core.layout import Layout
from xlvalidate.core.records import Outline, Reader
from xlvalidate.core.streams import Source


class ReaderModule(Protocol):
    """What the reader module of every format must offer."""

    def recognises(self, head: bytes, name: str) -> bool: ...

    def open_reader(self, source: Source, parallel: bool) -> Reader:
        """A reader for the source. `parallel` allows it a second process."""

    def outline(self) -> Outline: ...


class Format(NamedTuple):
    """One supported format: its name, reader module, file suffixes and releases."""

    name: str
    module: str
    # In lower case, without `.gz`.
    suffixes: tuple[str, ...]
    releases: tuple[str, ...]
    # The check that runs on every file, before all others: the format's index and summary.
    base_check: str | None = None

    @property
    def reader(self) -> ReaderModule:
        return cast(ReaderModule, import_module(self.module))

    @property
    def layout(self) -> Layout:
        """The format's `Layout`, from the module beside its reader."""
        return cast(Layout, import_module(f"{self.module.rpartition('.')[0]}.layout").LAYOUT)


# The last takes what no other recognises, and says what that is.
FORMATS = (
    Format(
        "mzSpecLib",
        "xlvalidate.formats.mzspeclib.reader",
        (
            *(".mzspeclib", ".mzspeclib.txt", ".mzspeclib.json"),
            # The format's earlier names, which its reference implementation still writes.
            *(".mzlib.txt", ".mzlib.json", ".mzlb.txt", ".mzlb.json"),
        ),
        ("1.0",),
        "library",
    ),
    Format(
        "mzIdentML",
        "xlvalidate.formats.mzidentml.reader",
        (".mzid", ".mzidentml", ".mzid.xml"),
        ("1.1", "1.2", "1.3"),
        "summary",
    ),
)
BY_NAME = {format.name: format for format in FORMATS}
SUFFIXES = tuple(suffix for format in FORMATS for suffix in format.suffixes)


def format_of(source: Source, name: str) -> Format:
    head = source.head()
    return next(format for format in FORMATS if format.reader.recognises(head, name))
