"""A peak list as the file that is judged, which only `mods` takes."""

from collections.abc import Iterable, Iterator, Mapping

from xlvalidate.core.records import Batch, Position, Reader

FORMAT = "peak list"


class PeakListReader(Reader):
    """Yields no element, since the audit reads the spectra itself once the rules are ready."""

    format = FORMAT
    complete = True

    def batches(self) -> Iterator[Batch]:
        return iter(())

    def locate(self, places: Iterable[int]) -> Mapping[int, Position]:
        return {}
