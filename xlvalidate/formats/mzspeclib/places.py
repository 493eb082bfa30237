"""A place packs an anchor, an item at that anchor, and an offset into the item's text.

The anchor is a line of a text library, or the offset of a value in a JSON one. The item is a column
of a peak line, an element of an array, or an attribute's value, and counts from 1.
"""

ITEM = 1 << 10
ANCHOR = ITEM << 17
EXCERPT = 240


def item_of(place: int, number: int) -> int:
    """The place of an item at an anchor; the anchor's own, if there is no room for the item."""
    return place + number * ITEM if number * ITEM < ANCHOR else place


def within(place: int, offset: int) -> int:
    return place + min(offset, ITEM - 1)


def in_value(place: int, offset: int = 0) -> int:
    """The place at `offset` in the value of the attribute at `place`."""
    return within(place + ITEM, offset)


def unpack(place: int) -> tuple[int, int, int]:
    anchor, rest = divmod(place, ANCHOR)
    return anchor, *divmod(rest, ITEM)


def excerpt(text: str) -> str:
    flat = text.strip().replace("\t", " ")
    return flat if len(flat) <= EXCERPT else flat[: EXCERPT - 1] + "…"
