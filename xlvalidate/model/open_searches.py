"""Whether a search could find only the modifications that its protocol lists."""

import re

from xlvalidate.core.records import Param
from xlvalidate.model.protocols import Protocol
from xlvalidate.model.searches import WITHOUT_PROTEINS, may_declare
from xlvalidate.vocabulary import Vocabulary

_TAG_SEARCH = "MS:1001082"
# No term says "open search", so engines say it in the names of their own settings.
_OPEN_SETTING = re.compile(
    r"error.?tolerant|open.?(mod|search|ptm)|mass.?offset|wild.?card|blind.?(mod|ptm|search)"
    r"|(max|min).shift|dependent.?peptide|unrestrict|peaks.?ptm|spider|^refine$|id.focus",
    re.IGNORECASE,
)
_OFF = frozenset(("0", "0.0", "false", "no", "off", "none"))
# A closed search allows a few isotope peaks at most.
_OPEN_DALTONS = 10
_PEPTIDE_MASS = 1000


def is_closed(protocol: Protocol, vocabulary: Vocabulary) -> bool:
    """Whether a search is closed: not de novo, tag, library, error-tolerant or open."""
    if may_declare(protocol, (*WITHOUT_PROTEINS, _TAG_SEARCH), vocabulary):
        return False
    tolerance = protocol.parent_tolerance
    if tolerance and tolerance.at(_PEPTIDE_MASS) >= _OPEN_DALTONS:
        return False
    holders = protocol.node.all("SearchType") + protocol.node.all("AdditionalSearchParams")
    return not any(
        _opens(param, value or "")
        for holder in holders
        for param, value in zip(holder.shape.params, holder.values, strict=True)
    )


def _opens(param: Param, value: str) -> bool:
    if _OPEN_SETTING.search(param.name or ""):
        return value.strip().lower() not in _OFF
    return value.strip().lower() == "open" or bool(_OPEN_SETTING.fullmatch(value.strip()))
