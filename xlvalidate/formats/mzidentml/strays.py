"""Puts a part that stood in a wrong place of its record where the schema has it."""

from xlvalidate.core.records import Node, Shape


def take_home(strays: list[Node]) -> None:
    """Move misplaced nodes to their proper parents. Their shapes have the right paths already."""
    moving = set(strays)
    for parent in {stray.parent for stray in strays if stray.parent}:
        parent.children = [child for child in parent.children if child not in moving]
    # One that holds another ends later, and must be at home first.
    for stray in sorted(strays, key=lambda node: node.place):
        _move(stray)


def _move(stray: Node) -> None:
    """A wrapper that was left out is made."""
    path, home = stray.shape.path, stray.parent
    assert home is not None
    while home.parent and home.shape.path != path[:-1][: len(home.shape.path)]:
        home = home.parent
    for depth in range(len(home.shape.path), len(path) - 1):
        if (wrapper := home.first(path[depth])) is None:
            shape = Shape(path[: depth + 1], container=home.shape.container, faulty=True)
            _add(home, wrapper := Node(shape, stray.place, {}))
        home = wrapper
    _add(home, stray)


def _add(parent: Node, child: Node) -> None:
    old, tag = parent.shape, child.shape.tag
    if tag not in old.children:
        children = old.children | {tag}
        parent.shape = Shape(
            old.path, old.attributes, old.params, children, old.container, old.faulty
        )
    # A record may have thousands of strays, so its list is not copied for each.
    if not isinstance(parent.children, list):
        parent.children = list(parent.children)
    parent.children.append(child)
    child.parent = parent
