"""The likely cause of whatever stopped the parser."""

from typing import Literal

from xlvalidate.formats.mzidentml.feeder import AFTER_THE_END, MOST_BETWEEN_TAGS, Break
from xlvalidate.formats.mzidentml.structure import StructureFault, structure_fault

_AMPERSAND = "a bare '&' must be written '&amp;'"
_QUOTE = "a tag is broken, often by a quote inside a value, which must be written '&quot;'"
_DECLARATION = "the XML declaration takes version, encoding and standalone, in that order"
_AMPERSAND_CODES = (
    "ERR_ENTITYREF_SEMICOL_MISSING",
    "ERR_ENTITYREF_NO_NAME",
    "ERR_UNDECLARED_ENTITY",
)
_CAUSES = {
    "ERR_XMLDECL_NOT_FINISHED": _DECLARATION,
    "ERR_STRING_NOT_CLOSED": "the XML declaration has a wrong version, encoding or standalone",
    "ERR_VERSION_MISSING": _DECLARATION,
    "ERR_ENTITYREF_SEMICOL_MISSING": _AMPERSAND,
    "ERR_ENTITYREF_NO_NAME": _AMPERSAND,
    "ERR_UNDECLARED_ENTITY": "XML knows no such entity, and " + _AMPERSAND,
    "ERR_LT_IN_ATTRIBUTE": "a '<' inside a value must be written '&lt;'",
    "ERR_SPACE_REQUIRED": _QUOTE,
    "ERR_ATTRIBUTE_WITHOUT_VALUE": _QUOTE,
    "ERR_NAME_REQUIRED": "a bare '<' must be written '&lt;', and a quote in a value '&quot;'",
    "ERR_RESERVED_XML_NAME": "the XML declaration must be the very first thing in the file",
    AFTER_THE_END: "something follows the end of the document",
    "ERR_DOCUMENT_EMPTY": "text stands before the first tag",
    "ERR_INVALID_CHAR": "it holds a control character, which XML does not allow",
    "ERR_TAG_NAME_MISMATCH": "an element is not closed, or is closed under another name",
}


def diagnose(stopped: Break, tags_follow: bool) -> StructureFault:
    """The fault that most likely made the parser stop.

    After a stray quote or `&` the parser waits for its match, and fails only much later.
    """
    cause = _AMPERSAND if "EntityRef" in stopped.problem else _CAUSES.get(stopped.code)
    if stopped.problem.startswith("Blank needed"):
        cause = "the parts of the XML declaration need a space between them"
    if stopped.cause == "doctype":
        return structure_fault(
            "limit", "it has a DOCTYPE, and DTDs and entities are never processed"
        )
    if stopped.cause == "stalled" and (
        not cause or stopped.code in ("ERR_DOCUMENT_EMPTY", AFTER_THE_END)
    ):
        size = MOST_BETWEEN_TAGS // 10**6
        return structure_fault(
            "limit", f"one tag, text or comment is longer than {size} million characters"
        )
    if stopped.cause == "unfinished" and not (tags_follow or stopped.code == AFTER_THE_END):
        return structure_fault(
            "malformed", "it ends in the middle, as when an export or a copy stops halfway"
        )
    if stopped.cause in ("syntax", "unfinished", "stalled"):
        detail = " ".join(stopped.problem.split())
        return structure_fault("malformed", f"{cause} ({detail})" if cause else detail)
    return structure_fault(stopped.cause, stopped.problem)


def kind_of(stopped: Break) -> Literal["bare-ampersand", "late-declaration"] | None:
    """The name of a break that can be mended in the text."""
    if diagnose(stopped, tags_follow=True).name != "reader.malformed":
        return None
    if "EntityRef" in stopped.problem or stopped.code in _AMPERSAND_CODES:
        return "bare-ampersand"
    return "late-declaration" if stopped.code == "ERR_RESERVED_XML_NAME" else None
