"""Gathers records into batches of one kind, and the values of like elements into columns."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any

from xlvalidate.formats.mzidentml.messages import NO_VALUE, SEPARATOR, BareRow, RecordBatch
from xlvalidate.formats.mzidentml.templates import RecordTemplate

# A batch with a new shape is not filtered, so it is cut off from runs of so many other records.
_LONG_RUN = 32


@dataclass(slots=True)
class _GrowingColumns:
    template: int
    row: int
    places: list[int]
    values: list[str]


class BatchBuilder:
    """Collects the scanner's records until they are taken as `RecordBatch` fields."""

    def __init__(self) -> None:
        self._finished: list[tuple[Any, ...]] = []
        self._tag = ""
        self._batch = RecordBatch([], [], [], [])
        self._columns: dict[Hashable, _GrowingColumns] = {}
        self._has_new_shape = False
        # Records in the batch since the last that had a new shape.
        self._run = 0

    def add_rows(self, tag: str, rows: list[BareRow]) -> None:
        """Add the rows of a record that lxml has read."""
        is_new = any(type(row[0]) is tuple for row in rows)
        if tag != self._tag or (self._run >= _LONG_RUN and is_new != self._has_new_shape):
            self._finish(tag)
        self._has_new_shape |= is_new
        self._run = 0 if is_new else self._run + 1
        self._batch.rows.extend(rows)

    def add_record(
        self, template: RecordTemplate, values: tuple[str, ...], joined: str, place: int
    ) -> None:
        if template.tag != self._tag or (self._has_new_shape and self._run >= _LONG_RUN):
            self._finish(template.tag)
        self._run += 1
        batch = self._batch
        if not template.is_described:
            template.is_described = True
            batch.rows.append((template.number, [tuple(row) for row in template.rows]))
        batch.records.append((template.number, joined))
        batch.record_places.append(place)
        values += (NO_VALUE,)
        for key, row, offsets, values_of in template.slices:
            if (columns := self._columns.get(key)) is None:
                columns = self._columns[key] = _GrowingColumns(template.number, row, [], [])
            for offset in offsets:
                columns.places.append(place + offset)
            columns.values += values_of(values)

    def take(self) -> list[tuple[Any, ...]]:
        """The fields of each `RecordBatch` since the last call."""
        self._finish(self._tag)
        finished, self._finished = self._finished, []
        return finished

    def _finish(self, next_tag: str) -> None:
        self._tag, batch = next_tag, self._batch
        self._has_new_shape, self._run = False, 0
        if batch.rows or batch.records:
            for own in self._columns.values():
                batch.columns.append(
                    (own.template, own.row, own.places, SEPARATOR.join(own.values))
                )
            self._finished.append(tuple(batch))
            self._batch, self._columns = RecordBatch([], [], [], []), {}
