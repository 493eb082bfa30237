"""Builds elements as data, for a repair or a converter to write."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class NewElement:
    """An element that is yet to be written, with its attributes in order."""

    name: str
    attributes: tuple[tuple[str, str], ...] = ()
    children: tuple["NewElement", ...] = ()
    text: str = ""


def new(tag: str, /, *children: NewElement, **attributes: str | None) -> NewElement:
    given = tuple((name, value) for name, value in attributes.items() if value is not None)
    return NewElement(tag, given, children)
