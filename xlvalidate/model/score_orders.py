"""Which way a score is better, where a protocol says so in free text.

PSI-MS has no term for most crosslinking scores, and one name can run either way in two releases
of an engine. So `convert` writes a userParam for each score, the engine's main score first.
"""

from collections.abc import Iterable

from xlvalidate.core.records import Node

_PREFIX = "order of "
_ORDERS = {"higher score better": "higher", "lower score better": "lower"}


def order_param(score: str, higher_is_better: bool) -> dict[str, str]:
    """The attributes of the userParam for a score, which is given by its accession or name."""
    higher, lower = _ORDERS
    return {"name": _PREFIX + score, "value": higher if higher_is_better else lower}


def stated_orders(protocols: Iterable[Node]) -> dict[str, str]:
    """By the accession or name of a score, "higher" or "lower". The main score comes first."""
    found: dict[str, str] = {}
    for holder in (each for node in protocols for each in node.all("AdditionalSearchParams")):
        for param, value in zip(holder.shape.params, holder.values, strict=True):
            name = param.name or ""
            if param.free_text and name.startswith(_PREFIX) and value in _ORDERS:
                found.setdefault(name.removeprefix(_PREFIX), _ORDERS[value])
    return found
