"""PRIDE's reader indexes a file with patterns over its bytes, which misread some valid XML."""

import html
import re
from collections.abc import Iterator

from xlvalidate.core.records import Spot
from xlvalidate.core.streams import Source
from xlvalidate.core.text import brief
from xlvalidate.formats.mzidentml.positions import tag_blocks

# The reader goes through these by the ids in its index.
LISTED = (
    *("DBSequence", "Peptide", "PeptideEvidence", "SpectraData"),
    *("SpectrumIdentification", "SpectrumIdentificationProtocol", "SpectrumIdentificationList"),
)
# Of these it only needs to find some id.
_OTHERS = (
    *("AnalysisSoftware", "Provider", "Person", "Organization", "Sample", "BibliographicReference"),
    *("Enzyme", "MassTable", "TranslationTable", "SourceFile", "SearchDatabase", "Measure"),
    *("SpectrumIdentificationResult", "SpectrumIdentificationItem"),
    *("ProteinDetection", "ProteinDetectionProtocol", "ProteinDetectionList"),
    *("ProteinAmbiguityGroup", "ProteinDetectionHypothesis"),
)
_OPENING = rf"<(?:\w+:)?({'|'.join((*LISTED, *_OTHERS))})\s"
_ANY_TAG = re.compile(rf"{_OPENING}[^<]*")
# Most tags are plain ASCII without references or apostrophes, and need no closer look.
_ODD_TAG = re.compile(rf"""{_OPENING}(?!(?:\s*\w+="[ !#-%(-;=-~]*(?<!=)")*\s*/?>[^<=]*<)[^<]*""")
_ATTRIBUTE = re.compile(r"""\s([^\s=]+)\s*=\s*("[^"]*"|'[^']*')""")
_AS_THE_READER = re.compile(r"""(?<!\S)(\S+)=["']([^"']*)["']""")
_NAMED_ENTITY = re.compile(r"&(?:quot|amp|apos|lt|gt);")
_REFERENCE = re.compile(r"&#?\w+;")


def misread_tags(source: Source, *, is_utf8: bool) -> Iterator[tuple[Spot, str]]:
    """Each tag that the index gets wrong, with what the reader makes of it."""
    count = 0
    for text, tags in tag_blocks(source):
        counted = 0
        for found in (_ODD_TAG if text == tags else _ANY_TAG).finditer(text):
            start = found.start()
            if tags[start] == "<":
                name, problem = _misread(found[1], found[0], is_utf8)
            else:
                name, problem = None, _commented(found[1], found[0], text, start)
            if problem:
                count += _start_tags(tags, counted, start + 1)
                counted = start + 1
                yield Spot(max(count, 1), name), problem
        count += _start_tags(tags, counted, len(tags))


def _start_tags(tags: str, start: int, end: int) -> int:
    return tags.count("<", start, end) - tags.count("</", start, end)


def _misread(element: str, tag: str, is_utf8: bool) -> tuple[str | None, str]:
    written = next((it[2][1:-1] for it in _ATTRIBUTE.finditer(tag) if it[1] == "id"), None)
    # An absent id has a finding of its own.
    if written is None:
        return None, ""
    name = _REFERENCE.sub(_unescaped, re.sub(r"\r\n|[\t\r\n]", " ", written))
    seen = dict(_AS_THE_READER.findall(tag)).get("id")
    if seen is None:
        spaced = re.search(r"\sid(\s+=|=\s)", tag)
        cause = "there is a space beside its =" if spaced else "a value ends in = or holds a quote"
        return name, f"it does not see the id of this {element}, as {cause}"
    if not (is_utf8 or seen.isascii()):
        return name, f"it takes the id '{brief(name)}' for UTF-8, which the file is not in"
    if element in LISTED and (seen := _NAMED_ENTITY.sub(_unescaped, seen)) != name:
        return name, f'it takes the id "{brief(name)}" to be "{brief(seen)}"'
    return name, ""


def _commented(element: str, tag: str, text: str, start: int) -> str:
    # A whole protein or peptide is loaded, and does no harm.
    is_harmless = element not in LISTED
    if element in ("DBSequence", "Peptide"):
        is_harmless = "/>" in tag or text.find(f"{element}>", start, text.find("-->", start)) > 0
    if not is_harmless or "id" not in dict(_AS_THE_READER.findall(tag)):
        return f"it takes the <{element}> in a comment after this tag for part of the file"
    return ""


def _unescaped(reference: re.Match[str]) -> str:
    return html.unescape(reference[0])
