"""mzIdentML as batches of nodes."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from typing import Any

from xlvalidate.core.records import Batch, Fault, Outline, Position, Reader
from xlvalidate.core.sizes import WORTH_A_PROCESS, unpacked_size
from xlvalidate.core.streams import Source
from xlvalidate.formats.mzidentml.breaks import diagnose, kind_of
from xlvalidate.formats.mzidentml.columns import RecordElements
from xlvalidate.formats.mzidentml.feeder import Break
from xlvalidate.formats.mzidentml.messages import Landmark, RecordBatch, ScanMessage
from xlvalidate.formats.mzidentml.nodes import NodeBuilder
from xlvalidate.formats.mzidentml.opening import Opening, read_opening
from xlvalidate.formats.mzidentml.positions import locate_tags, text_around
from xlvalidate.formats.mzidentml.schema import NAMESPACES
from xlvalidate.formats.mzidentml.sections import schema_elements

# The place of whatever stopped the parser: after every start tag.
_BREAK = 1 << 62


class MzIdentMLReader(Reader):
    """The reader of mzIdentML, which scans a large file in a second process."""

    def __init__(self, source: Source, parallel: bool) -> None:
        self._source = source
        self._opening = read_opening(source)
        self._break = Position()
        self._landmarks: list[Landmark] = []
        if isinstance(self._opening, Opening):
            self.format, self.version = "mzIdentML", self._opening.version
            self._messages = self._start(self._opening, parallel)

    def _start(self, opening: Opening, parallel: bool) -> Iterator[tuple[Any, ...]]:
        if parallel and self._is_large():
            from xlvalidate.formats.mzidentml.worker import scan_in_worker

            return scan_in_worker(self._source)
        from xlvalidate.formats.mzidentml.scanner import scan

        return scan(self._source, opening.schema, opening.namespace)

    @property
    def source(self) -> Source:
        """What is being read. Under `fix` that may be a draft, and not the user's file."""
        return self._source

    def batches(self) -> Iterator[Batch]:
        opening = self._opening
        if isinstance(opening, Break):
            yield self._stopped(opening)
            return
        if opening.problem:
            yield Batch(faults=[Fault("reader.namespace", 1, None, {"problem": opening.problem})])
        builder = NodeBuilder()
        for message in map(ScanMessage._make, self._messages):
            self._landmarks += map(Landmark._make, message.landmarks)
            yield Batch((), [Fault(*fault) for fault in message.faults], message.bytes_done)
            for batch in map(RecordBatch._make, message.batches):
                yield Batch(RecordElements(batch, builder), (), message.bytes_done)
            if message.end is True:
                self.complete = True
            elif message.end:
                yield self._stopped(Break(*message.end))

    def locate(self, places: Iterable[int]) -> Mapping[int, Position]:
        tags = [place for place in places if 0 < place < _BREAK]
        return {**locate_tags(self._source, tags, self._landmarks), _BREAK: self._break}

    def _is_large(self) -> bool:
        self._source.done = 0
        packed = len(self._source.head()) > self._source.done
        return unpacked_size(self._source.size, packed) >= WORTH_A_PROCESS

    def _stopped(self, stopped: Break) -> Batch:
        excerpt, tags_follow = "", False
        if stopped.cause != "foreign":
            excerpt, tags_follow = text_around(self._source, stopped.line, stopped.column)
        self._break = Position(max(stopped.line, 1), max(stopped.column, 1), None, excerpt)
        self.break_kind = kind_of(stopped)
        fault = diagnose(stopped, tags_follow)
        return Batch(faults=[Fault(fault.name, _BREAK, None, fault.details)])


def recognises(head: bytes, name: str) -> bool:
    return True


def open_reader(source: Source, parallel: bool) -> Reader:
    return MzIdentMLReader(source, parallel)


@cache
def outline() -> Outline:
    paths: dict[tuple[str, ...], set[str]] = {}
    for version in NAMESPACES:
        for path, kind in schema_elements(version).items():
            paths.setdefault(path, set()).update(kind.attributes)
    return paths
