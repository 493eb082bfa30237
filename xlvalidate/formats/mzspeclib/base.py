"""What the readers of both serializations do alike."""

from abc import abstractmethod
from collections.abc import Iterator

from xlvalidate.core.records import Batch, Node, Reader
from xlvalidate.core.streams import Source, Unreadable
from xlvalidate.formats.mzspeclib.nodes import Builder
from xlvalidate.formats.mzspeclib.sections import FORMAT_VERSION, UNREADABLE, Faults, Section

RELEASE = "1.0"


class LibraryReader(Reader):
    """The base of the mzSpecLib readers, which turns the sections they emit into batches."""

    format = "mzSpecLib"

    def __init__(self, source: Source) -> None:
        self.source = source
        self.faults = Faults()
        self.builder = Builder(self.faults)
        self.library = Section("Library", 0)
        self._nodes: list[Node] = []

    @property
    def release(self) -> str:
        """The only release of mzSpecLib. A library that states another is still held to it."""
        return RELEASE

    @abstractmethod
    def read(self) -> Iterator[None]:
        """Emit the sections, and pause whenever there are enough for a batch."""

    @abstractmethod
    def stopped_at(self) -> int:
        """The place where reading stands."""

    def emit(self, section: Section) -> None:
        self.faults.streak = 0
        self.builder.build(section, self._nodes)

    def batches(self) -> Iterator[Batch]:
        try:
            for _ in self.read():
                yield from self._batch()
        except Unreadable as error:
            self.faults.streak = 0
            self.faults.add(error.fault, self.stopped_at(), error.problem)
        else:
            self.complete = True
        self.faults.owner = None
        self.version = (self.library.value(FORMAT_VERSION) or "")[:20] or None
        if not self.complete:
            # The break may hide more of its attributes, so none is known to be missing.
            self.library.add(UNREADABLE, "", self.library.place)
        self.emit(self.library)
        yield from self._batch()

    def _batch(self) -> Iterator[Batch]:
        nodes, self._nodes = self._nodes, []
        yield Batch(nodes, self.faults.drain(), self.source.done)
        # Without links upwards, entries are freed at once, not by the cycle collector.
        for node in nodes:
            node.parent = None
