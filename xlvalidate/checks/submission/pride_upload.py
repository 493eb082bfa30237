"""What PRIDE's upload tool needs of names and lines, before any parser sees the file."""

import os
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple
from urllib.parse import unquote

from xlvalidate.checks.submission.peak_lists import PeakLists
from xlvalidate.core.records import Node, Spot
from xlvalidate.core.streams import Source, is_pipe, zip_names
from xlvalidate.core.text import brief
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import on
from xlvalidate.formats.mzidentml.positions import tag_blocks
from xlvalidate.formats.mzidentml.reader import MzIdentMLReader
from xlvalidate.model.pride_names import pride_takes_name

VERSION_LINES = 5
_VERSIONS = ("1.1.0", "1.2.0", "1.3.0")
_VERSION = re.compile(f'version="(?:{"|".join(map(re.escape, _VERSIONS))})"')
_VALID_VERSION = re.compile(r"1\.[123]\.\d+")
_START, _END = "<SpectraData", "</SpectraData>"
_LINE = re.compile(r'\n[^<\n]*<SpectraData[^>\n]*location="([^"\n]+)"[^>\n]*>')
_ANY_START = re.compile(r"""<([^\s<>/:]+:)?SpectraData\s(?:[^<>"']|"[^"]*"|'[^']*')*>""")


class Obstacle(NamedTuple):
    """Why the upload tool misses something, and whether white space and quotes would mend that."""

    problem: str
    is_layout: bool = True


class PrideUpload(Check):
    """Finds the file names and the layouts of text at which PRIDE's upload tool stops."""

    name = "pride-upload"
    faults = ("name", "version", "spectra-data", "location", "archive")

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._peak_lists = context.use(PeakLists)
        self._spectra_data: list[tuple[Spot, str]] = []
        self._first: Node | None = None
        self._root: tuple[Spot, str] | None = None

    @on("SpectraData")
    def _data(self, node: Node) -> None:
        self._first = self._first or node
        self._spectra_data.append((node.spot(), node.attrs.get("location") or ""))

    @on("/MzIdentML")
    def _document(self, node: Node) -> None:
        self._root = node.spot(), node.attrs.get("version") or ""

    def finish(self) -> None:
        path, reader = self.context.file.path, self.context.reader
        if self._root is None or not isinstance(reader, MzIdentMLReader):
            return
        root, version = self._root
        self._names(root, "" if is_pipe(path) else os.path.basename(path))
        source = reader.source
        if b"\0" in source.head()[:4]:
            self.report("version", root, problem="the file is in UTF-16 or UTF-32", is_layout=False)
            return
        # A version that the schema refuses has a finding of its own.
        if _VALID_VERSION.fullmatch(version) and not _shows_version(source):
            self._stop("version", root, _version_obstacle(version))
        # So has an absent SpectraData or location.
        if self._first and "location" in self._first.attrs:
            self._locations(source, self._first)

    def _stop(self, fault: str, spot: Spot, obstacle: Obstacle) -> None:
        self.report(fault, spot, problem=obstacle.problem, is_layout=obstacle.is_layout)

    def _names(self, root: Spot, own: str) -> None:
        from xlvalidate.formats.spectra import base_name

        if own and not pride_takes_name(own):
            self.report("name", root, what="result file", name=brief(own, 200), also="")
        seen = {"", own}
        for spot, location in self._spectra_data:
            found = self._peak_lists.files.get(spot.place)
            name = found.path.name if found else base_name(location)
            if name not in seen and not pride_takes_name(name):
                seen.add(name)
                is_archive = bool(found and found.member)
                self.report(
                    "name",
                    spot,
                    cause_key=is_archive,
                    what="archive" if is_archive else "peak list",
                    name=brief(name, 200),
                    also="" if is_archive else "Write the new name in this location too.",
                )

    def _locations(self, source: Source, data: Node) -> None:
        first = data.spot()
        locations = locations_seen(source)
        if not locations:
            obstacle = _spectra_data_obstacle(source)
            is_layout = obstacle.is_layout and bool(data.children)
            self._stop("spectra-data", first, obstacle._replace(is_layout=is_layout))
        spots = {location: spot for spot, location in self._spectra_data}
        for location in locations:
            written = re.split(r"[/\\]", location)[-1]
            meant = unquote(written).strip()
            spot = spots.get(location, first)
            if written != meant and pride_takes_name(meant):
                self.report("location", spot, written=brief(written), name=brief(meant))
            # One in a folder of the archive has a finding of its own.
            found = self._peak_lists.files.get(spot.place)
            if found and found.member == meant and zip_names(found.path)[0] != meant:
                self.report("archive", spot, name=brief(meant), archive=brief(found.path.name))


def _shows_version(source: Source) -> bool:
    left = VERSION_LINES
    for text, _ in tag_blocks(source):
        if any(map(_VERSION.search, islice(text.split("\n", left), left))):
            return True
        if (left := left - text.count("\n")) <= 0:
            break
    return False


def _version_obstacle(version: str) -> Obstacle:
    if version not in _VERSIONS:
        return Obstacle(f"it knows only {', '.join(_VERSIONS)}, and this is {version}", False)
    return Obstacle(f'version="{version}" is not written so in the first five lines')


def locations_seen(source: Source) -> list[str]:
    """The locations that the upload tool finds, as they are written.

    It takes them from the lines that begin with a whole SpectraData start tag, and gives up at the
    first line that holds an end tag. A line may be as long as the file, so none is kept whole.
    """
    seen: list[tuple[int, str]] = []
    # Whether no tag has begun on the line that the latest block ends in.
    line, is_fresh = 0, True
    for block, _ in tag_blocks(source):
        text, end, _ = block.partition(_END)
        if _START in text:
            searched = ("\n" if is_fresh else " ") + text
            at, own = 1, line
            for found in _LINE.finditer(searched):
                own, at = own + searched.count("\n", at, found.end()), found.end()
                seen.append((own, found[1]))
        line += text.count("\n")
        if end:
            return [location for own, location in seen if own < line]
        _, line_break, last = text.rpartition("\n")
        is_fresh = "<" not in last and (is_fresh or bool(line_break))
    return [location for _, location in seen]


def _spectra_data_obstacle(source: Source) -> Obstacle:
    for text, tags in tag_blocks(source):
        found = next(_starts(tags), None)
        if _END in text[: found.start() if found else None]:
            return Obstacle(f"a comment before it holds {_END}", False)
        if found:
            return _tag_obstacle(found[0], prefix=found[1])
    return Obstacle("it is not written as the tool expects", False)


def _starts(tags: str) -> Iterator[re.Match[str]]:
    return _ANY_START.finditer(tags) if "SpectraData" in tags else iter(())


def _tag_obstacle(tag: str, prefix: str | None) -> Obstacle:
    if prefix:
        return Obstacle(f"its tag has the namespace prefix {brief(prefix)}", False)
    if ">" in tag[:-1]:
        return Obstacle("one of its attributes holds a >", False)
    if re.search(r"""\slocation\s*=\s*(""|'')""", tag):
        return Obstacle("its location is empty", False)
    if "\n" in tag:
        return Obstacle("its start tag runs over several lines")
    if 'location="' not in tag:
        return Obstacle('its location is not written as location="..."')
    return Obstacle("its start tag shares its line with an earlier tag, or with its end tag")
