"""What PRIDE's reader needs of a file's name, bytes and ids, to find its way in it."""

import codecs
import os
import re
from pathlib import Path

from xlvalidate.checks.submission.pride_index import misread_tags
from xlvalidate.core.accessions import CROSSLINK_ITEM
from xlvalidate.core.records import Node
from xlvalidate.core.streams import Source
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import on

_ENCODING = re.compile(rb"<\?xml[^>]*encoding\s*=\s*[\"']([\w.-]+)")
# The reader fetches these by id alone, and gets any earlier or inner element that has the id.
_FETCHED = (
    *("DBSequence", "Peptide", "PeptideEvidence"),
    *("SpectrumIdentification", "SpectrumIdentificationProtocol", "SpectraData"),
)
_INDEXED = (
    *("AnalysisSoftware", "Provider", "Person", "Organization", "Sample"),
    *("Enzyme", "MassTable", "TranslationTable"),
    *("ProteinDetection", "ProteinDetectionProtocol", "SourceFile", "SearchDatabase"),
)


class PrideFile(Check):
    """Finds a file name, encoding, id or tag on which PRIDE's reader or its index fails."""

    name = "pride-file"
    faults = ("name", "form", "shared-id", "index")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._owners: dict[str, tuple[str, int]] = {}
        # The file, and whether it is in UTF-8.
        self._to_index: tuple[Source, bool] | None = None

    @on(*_FETCHED, *_INDEXED)
    def _identified(self, node: Node) -> None:
        if name := node.attrs.get("id"):
            tag = node.shape.tag
            other, place = self._owners.setdefault(name, (tag, node.place))
            if other != tag and tag in _FETCHED:
                self.report("shared-id", node, related=[(place, "the other one")], other=other)

    @on("/MzIdentML")
    def _root(self, node: Node) -> None:
        path = self.context.file.path
        # Standard input and pipes have no name, and cannot be read twice.
        if path == "-" or not os.path.isfile(path):
            return
        source = Source(Path(path), (".mzid",))
        head, packing = source.head(), " and ".join(source.layers) or None
        name = os.path.basename(path)
        if not name.endswith((".mzid", ".mzid.gz")):
            self.report("name", node, name=name, problem="does not end in .mzid or .mzid.gz")
        elif packing != ("gzip" if name.endswith(".gz") else None):
            problem = f"hides that it is packed with {packing}" if packing else "is not gzipped"
            self.report("name", node, name=name, problem=problem)
        if packing not in (None, "gzip"):
            return
        if problem := _unreadable(head):
            self.report("form", node, problem=problem)
        elif self.wanted("index"):
            self._to_index = source, _is_utf8(head)

    def finish(self) -> None:
        if self._to_index and CROSSLINK_ITEM in self.context.accessions:
            source, is_utf8 = self._to_index
            for spot, problem in misread_tags(source, is_utf8=is_utf8):
                self.report("index", spot, problem=problem)


def _is_utf8(head: bytes) -> bool:
    declared = _ENCODING.search(head, 0, 200)
    return not declared or declared[1].upper() in (b"UTF-8", b"UTF8")


def _unreadable(head: bytes) -> str:
    """The reader indexes a file by searching its bytes for tags."""
    if b"\0" in head[:4]:
        return "it is in UTF-16 or UTF-32"
    if (declared := _ENCODING.search(head, 0, 200)) and _is_multi_byte(declared[1].decode()):
        return f"it is in the multi-byte encoding {declared[1].decode()}"
    return ""


def _is_multi_byte(encoding: str) -> bool:
    try:
        if codecs.lookup(encoding).name == "utf-8":
            return False
        return len(bytes(range(256)).decode(encoding, "replace")) != 256
    except LookupError:
        return False
