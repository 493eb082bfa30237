"""Streams a new mzIdentML 1.3 document with the crosslinking extension."""

import gzip
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from itertools import islice
from typing import BinaryIO

from xlvalidate.core.accessions import EXTENSION_VERSION
from xlvalidate.formats.mzidentml.schema import NAMESPACES
from xlvalidate.formats.mzidentml.writing.content import LIST_ID, PROTOCOL_ID, Document
from xlvalidate.formats.mzidentml.writing.elements import NewElement, new
from xlvalidate.formats.mzidentml.writing.escaping import escaped
from xlvalidate.formats.mzidentml.writing.params import Params
from xlvalidate.formats.mzidentml.writing.results import ResultWriter
from xlvalidate.formats.mzidentml.writing.sequences import SequenceWriter
from xlvalidate.formats.mzidentml.writing.style import indented

_VERSION, _EXTENSION = "1.3.0", "1.0.0"
_PIECES_AT_ONCE = 500


def document_texts(document: Document, params: Params, date: str) -> Iterator[str]:
    """The text of a document, in pieces. `params` has made the terms of its elements."""
    name = escaped(document.id, '"')
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield f'<MzIdentML xmlns="{NAMESPACES[_VERSION]}" id="{name}" version="{_VERSION}"'
    yield f' creationDate="{date}">'
    yield indented(params.cv_list(), 1)
    yield indented(params.term(EXTENSION_VERSION, _EXTENSION), 1)
    yield indented(new("AnalysisSoftwareList", *document.software), 1)
    sequences = SequenceWriter(params)
    yield "\n  <SequenceCollection>"
    yield from sequences.texts(document.analytes)
    yield "\n  </SequenceCollection>"
    yield indented(new("AnalysisCollection", _search(document)), 1)
    yield indented(new("AnalysisProtocolCollection", *document.protocols), 1)
    yield "\n  <DataCollection>"
    yield indented(new("Inputs", *document.inputs), 2)
    searched = document.sequences_searched
    count = f' numSequencesSearched="{searched}"' if searched else ""
    yield f'\n    <AnalysisData>\n      <SpectrumIdentificationList id="{LIST_ID}"{count}>'
    yield from ResultWriter(params, sequences.peptide_id).texts(document.results)
    yield "\n      </SpectrumIdentificationList>\n    </AnalysisData>\n  </DataCollection>"
    yield "\n</MzIdentML>\n"


def write_texts(texts: Iterable[str], stream: BinaryIO, packed: bool = False) -> None:
    texts = iter(texts)
    # Without a name or a time in its header, the same text packs to the same bytes.
    with gzip.GzipFile("", "wb", 6, stream, 0) if packed else nullcontext(stream) as output:
        while pieces := list(islice(texts, _PIECES_AT_ONCE)):
            output.write("".join(pieces).encode())
    stream.flush()


def _search(document: Document) -> NewElement:
    def ids(tag: str) -> list[str]:
        return [dict(each.attributes)["id"] for each in document.inputs if each.name == tag]

    return new(
        "SpectrumIdentification",
        *[new("InputSpectra", spectraData_ref=name) for name in ids("SpectraData")],
        *[new("SearchDatabaseRef", searchDatabase_ref=name) for name in ids("SearchDatabase")],
        id="search",
        spectrumIdentificationProtocol_ref=PROTOCOL_ID,
        spectrumIdentificationList_ref=LIST_ID,
    )
