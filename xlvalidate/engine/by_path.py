"""What stands at some paths, to be found by the path of an element."""

from typing import Generic, TypeVar

from xlvalidate.engine.paths import ANY, Path, Paths

Item = TypeVar("Item")


class ByPath(Generic[Item]):
    """Items registered at paths, looked up by the path of an element.

    A run has hundreds of entries, and only the few that end in an element's tag are tried.
    """

    def __init__(self) -> None:
        self._entries: list[tuple[Paths, Item]] = []
        self._numbers_by_tag: dict[str, list[int]] = {}
        self._found: dict[Path, list[Item]] = {}

    def __len__(self) -> int:
        return len(self._entries)

    def add(self, paths: Paths, item: Item) -> None:
        for ending in paths.endings:
            self._numbers_by_tag.setdefault(ending[-1], []).append(len(self._entries))
        self._entries.append((paths, item))

    def at(self, path: Path) -> list[Item]:
        """The items at a path, in the order of adding. The first answer for a path stands."""
        if path not in self._found:
            numbers = {n for tag in (path[-1], ANY) for n in self._numbers_by_tag.get(tag, ())}
            entries = map(self._entries.__getitem__, sorted(numbers))
            self._found[path] = [item for paths, item in entries if paths.holds(path)]
        return self._found[path]
