"""Spares a batch the visitors that would do nothing for any of its elements of one shape.

Most visitors test one value, which is nearly always right. Testing a column of them costs a third
as much. Faults of which enough are kept already can be counted in the same way. Where a column has
one value that needs more, each element is visited as usual, so such a test can change neither a
finding nor the order of findings.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

from xlvalidate.core.records import Node, Shape, Visitor

# Given elements of one shape: whether none needs a visit. It is asked before their batch is
# visited, so nothing in the batch may be able to turn a yes into a no. It counts only with a yes.
ColumnTest = Callable[[Sequence[Node]], bool]
# Fewer elements are quicker to visit.
LEAST_TESTED = 8


def with_column_test(visit: Visitor, test: ColumnTest) -> Visitor:
    visit.__dict__["column_test"] = test
    return visit


def has_column_test(visit: Visitor) -> bool:
    return hasattr(visit, "column_test")


def choose_plans(nodes: Sequence[Node]) -> None:
    """Gives each shape of a batch those visitors of its whole plan that may have work to do."""
    by_shape: defaultdict[Shape, list[Node]] = defaultdict(list)
    for node in nodes:
        by_shape[node.shape].append(node)
    for shape, alike in by_shape.items():
        shape.plan = shape.whole_plan
        if shape.plan and len(alike) >= LEAST_TESTED:
            shape.plan = [visit for visit in shape.plan if not _is_idle(visit, alike)]


def _is_idle(visit: Visitor, nodes: Sequence[Node]) -> bool:
    test = getattr(visit, "column_test", None)
    return test is not None and test(nodes)


def attribute_column(nodes: Sequence[Node], name: str) -> list[str | None]:
    """Of an attribute that their shape has."""
    return [node.attrs[name] for node in nodes]


def term_column(nodes: Sequence[Node], index: int) -> list[str | None]:
    return [node.values[index] for node in nodes]


def attribute_values(nodes: Sequence[Node], name: str) -> set[str | None]:
    """Of an attribute that their shape has."""
    return {node.attrs[name] for node in nodes}


def term_values(nodes: Sequence[Node], index: int) -> set[str]:
    return {node.values[index] or "" for node in nodes}


def numbers(texts: Iterable[str]) -> list[float]:
    """With a NaN, which fails every comparison, where a text is no number."""
    try:
        return list(map(float, texts))
    except ValueError:
        return [float("nan")]
