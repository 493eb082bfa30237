"""What the start of a file says: whether it is mzIdentML, and of which version."""

import re
from types import SimpleNamespace
from typing import Any, NamedTuple

from lxml import etree

from xlvalidate.core.decoding import encoding_of, readable_texts
from xlvalidate.core.streams import Source, Unreadable
from xlvalidate.formats.foreign import name_of_content, name_of_root
from xlvalidate.formats.mzidentml.feeder import DECLARED_ENCODING, MOST_BETWEEN_TAGS, Break, Feeder
from xlvalidate.formats.mzidentml.positions import with_line_feeds
from xlvalidate.formats.mzidentml.schema import NAMESPACE, NAMESPACES, ROOT

_VERSION = re.compile(r"\s*(1\.[0-9]+)\b")
# Proper names of code pages, which only some builds of libxml2 have.
_CODE_PAGE = re.compile(r"(?:windows-|cp|ibm|ms)[0-9]+j?", re.IGNORECASE)
# Python's spellings, which some builds of libxml2 take. A verdict must not depend on the build.
_PYTHONS_OWN = re.compile(r"latin[-_]1|utf_.*|utf-8-sig", re.IGNORECASE)


class Opening(NamedTuple):
    """The version, schema and namespace of a file, and what is wrong with them."""

    version: str
    # The version of the schema that applies, and the namespace that the file uses.
    schema: str
    namespace: str
    # What is wrong with the namespace or the version.
    problem: str | None


class _RootFound(Exception):
    pass


def read_opening(source: Source) -> Opening | Break:
    head = source.head()
    try:
        content = name_of_content(head.decode(encoding_of(head), "replace")[:20_000])
    except Unreadable:
        content = None
    if content and head:
        return Break("foreign", content)
    if name := _unknown_encoding(head):
        return Break("damaged", f"it declares the encoding '{name}', which XML parsers do not know")

    def start(tag: str, attrs: Any) -> None:
        raise _RootFound(tag, dict(attrs))

    def doctype(*_: object) -> None:
        raise Unreadable("doctype", "")

    target = SimpleNamespace(start=start, doctype=doctype, close=lambda: None)
    feeder, total = Feeder(source, target, trusted_prolog=False), 0
    try:
        for length in feeder.feed():
            if (total := total + length) > MOST_BETWEEN_TAGS // 2:
                feeder.close("stalled")
                break
    except _RootFound as found:
        return _judge_root(*found.args)
    stopped = feeder.stopped or Break("stalled", "")
    if not head and stopped.cause in ("syntax", "unfinished"):
        return Break("foreign", "empty")
    if stopped.cause == "doctype":
        text = next(with_line_feeds(readable_texts(source)), "")
        line = text.count("\n", 0, max(text.find("<!DOCTYPE"), 0)) + 1
        named = re.search(r"<!DOCTYPE\s+html", text, re.IGNORECASE)
        return Break("foreign", name_of_root("html")) if named else stopped._replace(line=line)
    return stopped


def _unknown_encoding(head: bytes) -> str | None:
    """Python reads, and writes, names that libxml2 refuses, such as `latin-1` and `utf_8`."""
    declared = DECLARED_ENCODING.match(head.decode("latin-1"))
    if declared and not _CODE_PAGE.fullmatch(name := declared[2]):
        if _PYTHONS_OWN.fullmatch(name):
            return name[:60]
        try:
            etree.fromstring(f'<?xml version="1.0" encoding="{name}"?><a/>'.encode())
        except etree.XMLSyntaxError as error:
            return name[:60] if error.code == etree.ErrorTypes.ERR_UNSUPPORTED_ENCODING else None
    return None


def _judge_root(name: str, attrs: dict[str, str]) -> Opening | Break:
    namespace, _, tag = name.lstrip("{").rpartition("}")
    written = attrs.get("version")
    declared = match[1] if (match := _VERSION.match(written or "")) else None
    implied = match[1] if (match := _VERSION.match(namespace.removeprefix(NAMESPACE))) else None
    if tag.lower() != ROOT.lower():
        return Break("foreign", name_of_root(tag))
    known = [release for release in (declared, implied) if f"{release}.0" in NAMESPACES]
    if (declared or implied) == "1.0" and not known:
        return Break("foreign", "mzIdentML 1.0, which version 1.1 replaced")
    if tag != ROOT:
        return Break("foreign", f"XML with the root element <{tag}>, not <{ROOT}>")
    if not known and (declared or implied):
        return Break("foreign", f"mzIdentML {declared or implied}, a version that is not supported")
    release = known[0] if known else "1.3"
    schema = "1.1.1" if (release, namespace) == ("1.1", NAMESPACES["1.1.1"]) else f"{release}.0"
    well_written = re.fullmatch(re.escape(str(release)) + r"\.[0-9]+", written or "")
    problem = None
    if namespace != NAMESPACES[schema]:
        has = f"the namespace '{namespace}'" if namespace else "no namespace"
        problem = f"The file has {has}, but version {release} needs '{NAMESPACES[schema]}'."
    elif written is not None and not well_written:
        problem = f"The version is '{written[:40]}', but the namespace needs {release}.x."
    return Opening(written if written and well_written else schema, schema, namespace, problem)
