"""Spares a batch the visits that would do nothing, and the nodes that nobody then visits.

Most visitors test one value, which is nearly always right, and a column of values is tested in a
fraction of the time. A filter keeps no finding. Whatever may be one is left to the visitor, in its
turn, so a filter can change neither a finding nor the order of findings.
"""

from collections.abc import Callable, Collection, Hashable, Iterable
from functools import partial

from xlvalidate.core.records import Node, Shape, Visitor
from xlvalidate.core.tables import Elements, Table

# Given the elements of one shape: whether none needs a visit. It is asked before their batch is
# visited, so nothing in the batch may be able to turn a yes into a no. It counts only with a yes.
BatchFilter = Callable[[Table], bool]
# Given all elements that one binder has visitors for: the places of those that need their visit.
# For the others, it does what the visit would have done, such as to remember their ids.
RowFilter = Callable[[Table], Iterable[int]]
# Fewer elements are quicker to visit.
LEAST_TESTED = 8
# A row filter that lets nearly all through only doubles the work, so it rests for some batches.
_NEARLY_ALL, _REST = 0.9, 4


def with_batch_filter(visit: Visitor, test: BatchFilter) -> Visitor:
    return _marked(visit, batch_filter=test)


def with_row_filter(visit: Visitor, row_filter: RowFilter) -> Visitor:
    """Give a visitor a row filter, which names the elements of a batch that need a visit.

    The filter is asked only if the elements have one path and container, and each visitor has it.
    """
    return _marked(visit, row_filter=row_filter)


def in_passing(visit: Visitor) -> Visitor:
    """Mark a visitor as having work only in records where another visitor has."""
    return _marked(visit, in_passing=True)


def _marked(visit: Visitor, **marks: object) -> Visitor:
    # A method shares its attributes with that of every other instance.
    visit = partial(visit) if hasattr(visit, "__self__") else visit
    visit.__dict__.update(marks)
    return visit


def has_batch_filter(visit: Visitor) -> bool:
    return hasattr(visit, "batch_filter")


def to_visit(elements: Elements, rests: dict[Hashable, int]) -> Iterable[Node]:
    """The nodes that may need visits. Each shape's `plan` is cut down to those visits.

    `rests` lasts from batch to batch: by binder, how many batches its row filter is to sit out.
    """
    filtered = _filtered(elements, rests)
    wanted = [place for places in filtered.values() for place in places]
    for shape in elements.parts:
        shape.plan, is_wanted = _plan(shape, elements, filtered)
        if is_wanted:
            wanted += elements.table_of(shape).places
    return elements.around(wanted)


def _plan(
    shape: Shape, elements: Elements, filtered: dict[Hashable, set[int]]
) -> tuple[list[Visitor] | None, bool]:
    """The visitors that this batch still needs, and whether any of them needs every element."""
    if shape.whole_plan is None:
        return None, True
    plan: list[Visitor] = []
    is_wanted, are_many = False, sum(map(len, elements.parts[shape])) >= LEAST_TESTED
    for binder, visit in shape.whole_plan.items():
        if binder in filtered:
            plan += [partial(_only_at, filtered[binder], visit)] if filtered[binder] else []
        elif not (are_many and _is_idle(visit, elements.table_of(shape))):
            plan.append(visit)
            is_wanted = is_wanted or not hasattr(visit, "in_passing")
    return plan, is_wanted


def _is_idle(visit: Visitor, table: Table) -> bool:
    test = getattr(visit, "batch_filter", None)
    return test is not None and test(table)


def _filtered(elements: Elements, rests: dict[Hashable, int]) -> dict[Hashable, set[int]]:
    """The row filter of each binder that has one which can be asked."""
    by_binder: dict[Hashable, dict[Shape, RowFilter | None]] = {}
    for shape in elements.parts:
        # Any binder may have a visitor for a new shape.
        if shape.whole_plan is None:
            return {}
        for binder, visit in shape.whole_plan.items():
            by_binder.setdefault(binder, {})[shape] = getattr(visit, "row_filter", None)
    filtered = {}
    for binder, row_filters in by_binder.items():
        if rests.get(binder):
            rests[binder] -= 1
        elif all(row_filters.values()) and _stand_alike(row_filters):
            table, row_filter = elements.table_of(*row_filters), next(iter(row_filters.values()))
            if row_filter and len(table) >= LEAST_TESTED:
                filtered[binder] = set(row_filter(table))
                rests[binder] = _REST if len(filtered[binder]) > _NEARLY_ALL * len(table) else 0
    return filtered


def _stand_alike(shapes: Collection[Shape]) -> bool:
    return len({(shape.path, shape.container and shape.container.place) for shape in shapes}) == 1


def _only_at(places: Collection[int], visit: Visitor, node: Node) -> None:
    if node.place in places:
        visit(node)
