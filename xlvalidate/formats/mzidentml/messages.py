"""What the scanner hands to the reader: plain data, since it may have to cross a pipe."""

from collections.abc import Sequence
from typing import Any, NamedTuple


class OpenContainer(NamedTuple):
    """A container whose children are being read."""

    path: tuple[str, ...]
    place: int
    attrs: dict[str, Any]


class ShapeDescription(NamedTuple):
    """All that is needed to build a shape, and the number by which later rows name it."""

    number: int
    path: tuple[str, ...]
    attributes: tuple[str, ...]
    missing_attributes: list[str]
    # The fields of each `Param`.
    params: list[tuple[Any, ...]]
    children: tuple[str, ...]
    # The fields of an `OpenContainer`.
    container: tuple[Any, ...] | None
    faulty: bool
    # Whether it is a child in the record around it.
    in_record: bool
    # Whether it stands elsewhere in that record than its path says.
    is_stray: bool


class ElementRow(NamedTuple):
    """One element. Rows come in the order of end tags.

    By the million they are made and sent as bare tuples in this order, which costs a tenth as much.
    """

    # A number, or the first time the fields of a `ShapeDescription`.
    shape: int | tuple[Any, ...]
    place: int
    attribute_values: tuple[str | None, ...]
    term_values: Sequence[str | None]
    term_places: Sequence[int]
    text: str | None
    child_count: int


class RowTemplate(NamedTuple):
    """An `ElementRow`, with indexes in place of values and offsets in place of places."""

    shape: int
    offset: int
    # Its attributes are the values from the one index up to the other.
    attributes_from: int
    attributes_to: int
    # Here and in `text`, `ABSENT` stands for a value that is not written.
    terms: tuple[int, ...]
    term_offsets: tuple[int, ...]
    text: int
    child_count: int


class TemplateRow(NamedTuple):
    """Describes a template before its first use, while the numbers of its shapes still hold."""

    number: int
    # The fields of each `RowTemplate`.
    rows: list[tuple[Any, ...]]


ABSENT = -1
SEPARATOR = '"'
# In a column, for a value that is not written. Templates read only printable ones.
NO_VALUE = "\0"
# The fields of an `ElementRow` or of a `TemplateRow`.
BareRow = tuple[Any, ...]


def filled(rows: Sequence[RowTemplate], written: Sequence[str], place: int) -> list[BareRow]:
    """The rows of a record with these values, which follows the start tag at `place`."""
    values = (*written, None)
    return [
        (
            shape,
            place + offset,
            values[start:end],
            terms and [values[index] for index in terms],
            offsets and [place + further for further in offsets],
            values[text],
            children,
        )
        for shape, offset, start, end, terms, offsets, text, children in rows
    ]


class ShapeColumns(NamedTuple):
    """The elements of one shape in the records that templates have read."""

    # Where the shape is found: a template, and the index of one of its rows.
    template: int
    row: int
    # That of each element and that of its parent, by turns.
    places: list[int]
    # Joined by `SEPARATOR`: of each element its attributes, the values of its terms, and its text.
    values: str


class RecordBatch(NamedTuple):
    """Records of one kind that follow each other."""

    # Of those that lxml has read.
    rows: list[BareRow]
    # Of the others: the number of each one's template, and its values, joined by `SEPARATOR`.
    records: list[tuple[int, str]]
    # That of the start tag before each.
    record_places: list[int]
    # The same records once more, as the fields of `ShapeColumns`.
    columns: list[tuple[Any, ...]]


class Landmark(NamedTuple):
    """A point between two records, from which lines can be counted."""

    # How many start tags and characters come before it.
    place: int = 0
    offset: int = 0
    line: int = 1
    column: int = 1


class ScanMessage(NamedTuple):
    """The whole records of a few chunks of the file."""

    # The fields of each `RecordBatch`.
    batches: list[tuple[Any, ...]]
    # The fields of each `Fault`.
    faults: list[tuple[Any, ...]]
    bytes_done: int
    # The fields of each `Landmark` at which a chunk ends.
    landmarks: list[tuple[int, ...]]
    # Only in the last message: True at the end of the file, or else the fields of a `Break`.
    end: bool | tuple[Any, ...] = False
