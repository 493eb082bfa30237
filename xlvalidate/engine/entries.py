"""YAML in which every value knows its file and line, so that a fault can be pointed at."""

import math
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any, NoReturn

from xlvalidate.core.decoding import decode
from xlvalidate.core.streams import Unreadable, read_whole
from xlvalidate.errors import XlvalidateError, did_you_mean

MOST_BYTES = 5_000_000
MOST_DEPTH = 30
# Counted with aliases expanded, which could otherwise make a small file endless.
MOST_VALUES = 500_000
_MERGE = "<<"
# What other tools call our keys. Spelling alone would suggest the wrong one, or none.
_OUR_WORDS = {
    "attribute": ("value",),
    "by": ("key",),
    "description": ("about",),
    "extends": ("profile",),
    "files": ("paths",),
    "from": ("value",),
    "has_term": ("has",),
    "max": ("at_most",),
    "min": ("at_least",),
    "severity": ("level", "levels"),
    "term": ("has", "value"),
    "vocabularies": ("cv",),
}
# By some words of the parser's complaint.
_YAML_ADVICE = {
    "any token": "Indent with spaces, and put quotes round a value that starts with @ or %.",
    "unknown escape character": "Put a regular expression in single quotes.",
    "expected key": "Check the indentation, and quote a text that starts with a bracket.",
    "mapping values": "Check the indentation, and quote a text that holds ': '.",
}


class Entry:
    """A YAML text, list or mapping, with its file and line.

    A text, a list or a mapping. Every scalar stays text, so section 3.10 keeps its zero.
    """

    __slots__ = ("file", "line", "size", "value")

    def __init__(self, value: "str | list[Entry] | dict[str, Entry]", file: str, line: int) -> None:
        self.value = value
        self.file = file
        self.line = line
        self.size = 1

    @classmethod
    def of(cls, data: Any, file: str, line: int = 0) -> "Entry":
        """Make an entry of plain data that another parser has read."""
        if isinstance(data, Entry):
            return data
        if isinstance(data, dict):
            return cls({str(k): cls.of(v, file, line) for k, v in data.items()}, file, line)
        if isinstance(data, list | tuple):
            return cls([cls.of(item, file, line) for item in data], file, line)
        return cls(str(data).lower() if isinstance(data, bool) else str(data), file, line)

    def refuse(self, problem: str) -> NoReturn:
        raise XlvalidateError(f"{self.file}{f':{self.line}' if self.line else ''}: {problem}")

    def text(self) -> str:
        if not isinstance(self.value, str):
            advice = " Put quotes round a text that starts with a bracket or holds ': '."
            self.refuse(f"Expected a text here, not {self._kind()}.{advice}")
        return self.value

    def each(self) -> "list[Entry]":
        """The items of a list. A single value counts as a list of one."""
        if isinstance(self.value, list):
            return self.value
        return [] if self.value == "" else [self]

    def some(self) -> "list[Entry]":
        """The items of a list, or a single value as a list of one. Refuses an empty list."""
        return self.each() or self.refuse("Expected at least one value here.")

    def texts(self) -> list[str]:
        return [item.text() for item in self.each()]

    def mapping(
        self, allowed: Collection[str] | None = None, required: Collection[str] = ()
    ) -> "dict[str, Entry]":
        if not isinstance(self.value, dict):
            keys = f" with keys such as {', '.join(list(allowed)[:4])}" if allowed else ""
            self.refuse(f"Expected a mapping{keys} here, not {self._kind()}.")
        for key, entry in self.value.items():
            if allowed is not None and key not in allowed:
                entry.refuse(f"Unknown key '{key}'.{_key_advice(key, allowed)}")
        for key in required:
            if key not in self.value:
                self.refuse(f"The key '{key}' is missing.")
        return self.value

    def choice(self, options: Collection[str]) -> str:
        """The option that this entry names, in any letter case. Refuses any other text."""
        text = self.text()
        for option in options:
            if option.casefold() == text.casefold():
                return option
        self.refuse(f"'{text}' is not one of {', '.join(options)}.{did_you_mean(text, options)}")

    def flag(self) -> bool:
        return self.choice(("true", "false", "yes", "no")) in ("true", "yes")

    def number(self) -> float:
        try:
            if math.isfinite(value := float(self.text())):
                return value
        except ValueError:
            pass
        self.refuse(f"'{self.value}' is not a number.")

    def count(self) -> int:
        if (value := self.number()) < 0 or value != int(value):
            self.refuse(f"'{self.value}' is not a whole number from 0 up.")
        return int(value)

    def plain(self) -> Any:
        if isinstance(self.value, dict):
            return {key: entry.plain() for key, entry in self.value.items()}
        return self.value if isinstance(self.value, str) else [e.plain() for e in self.value]

    def _kind(self) -> str:
        if isinstance(self.value, str):
            return f"the text '{self.value[:40]}'" if self.value else "nothing"
        return "a list" if isinstance(self.value, list) else "a mapping"


def _key_advice(key: str, allowed: Collection[str]) -> str:
    if key == "none_of":
        # The nearest key, one_of, means the opposite.
        return " To rule terms out, write `forbid` in place of `terms`."
    meant = next((word for word in _OUR_WORDS.get(key, ()) if word in allowed), key)
    return did_you_mean(meant, allowed) or f" The keys are: {', '.join(allowed)}."


def read_text(path: Path) -> str:
    """The content of a rule or config file."""
    try:
        return decode(read_whole(path, MOST_BYTES))
    except Unreadable as error:
        raise XlvalidateError(f"Cannot read {path}: {error.cause}.") from None
    except (OSError, ValueError) as error:
        raise XlvalidateError(f"Cannot read {path}: {getattr(error, 'strerror', error)}.") from None


def read_yaml(path: Path) -> Entry:
    return parse_yaml(read_text(path), str(path))


def parse_yaml(text: str, file: str) -> Entry:
    import yaml

    try:
        return _build(yaml.parse(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader)), file)
    except yaml.MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        problem = " ".join(filter(None, (error.problem, error.context)))
        advice = "".join(f" {said}" for words, said in _YAML_ADVICE.items() if words in problem)
        if (pasted := text.find("\xa0")) >= 0:
            line = text.count("\n", 0, pasted) + 1
            advice += f" Line {line} has a no-break space, which YAML does not take for a space."
        Entry("", file, mark.line + 1 if mark else 0).refuse(f"Not valid YAML: {problem}.{advice}")
    except yaml.YAMLError as error:
        Entry("", file, 0).refuse(f"Not valid YAML: {str(error).splitlines()[0]}.")


def _build(events: Iterator[Any], file: str) -> Entry:
    """Without recursion: libyaml's composer crashes on deep nesting."""
    import yaml

    anchors: dict[str, Entry] = {}
    items: list[Entry] = []
    stack: list[tuple[Any, list[Entry]]] = []
    for event in events:
        kind, opening = type(event), event
        if kind is yaml.ScalarEvent:
            entry = Entry(event.value, file, event.start_mark.line + 1)
        elif kind is yaml.MappingStartEvent or kind is yaml.SequenceStartEvent:
            stack.append((event, items))
            items = []
            if len(stack) > MOST_DEPTH:
                Entry("", file, event.start_mark.line + 1).refuse("This is nested too deeply.")
            continue
        elif kind is yaml.MappingEndEvent or kind is yaml.SequenceEndEvent:
            inner, (opening, items) = items, stack.pop()
            value = _pairs(inner) if kind is yaml.MappingEndEvent else inner
            entry = Entry(value, file, opening.start_mark.line + 1)
            entry.size += sum([item.size for item in inner])
            if entry.size > MOST_VALUES:
                entry.refuse(f"This expands to more than {MOST_VALUES:,} values.")
        elif kind is yaml.AliasEvent:
            if event.anchor not in anchors:
                here = Entry("", file, event.start_mark.line + 1)
                here.refuse(f"No anchor '{event.anchor}' precedes this. Quote a text with a *.")
            items.append(anchors[event.anchor])
            continue
        else:
            continue
        if opening.tag not in (None, "!", "tag:yaml.org,2002:str"):
            entry.refuse(f"Tags such as '{opening.tag}' are not supported.")
        if opening.anchor:
            anchors[opening.anchor] = entry
        items.append(entry)
    if len(items) > 1:
        items[1].refuse("The file holds more than one YAML document.")
    return items[0] if items else Entry("", file, 1)


def _pairs(items: list[Entry]) -> dict[str, Entry]:
    pairs: dict[str, Entry] = {}
    for key, entry in zip(items[::2], items[1::2], strict=True):
        if (name := key.text()) in pairs:
            key.refuse(f"The key '{name}' is given twice.")
        if entry.line > key.line:
            # A block starts below its key, and a reader looks for the key.
            entry.line = key.line
        pairs[name] = entry
    for merged in pairs.pop(_MERGE).each() if _MERGE in pairs else ():
        pairs = {**merged.mapping(), **pairs}
    return pairs
