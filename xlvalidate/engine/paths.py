"""The paths of elements at which a rule or a check stands."""

from typing import NamedTuple

ANY = "*"
PARENT = ".."
Path = tuple[str, ...]


class Paths(NamedTuple):
    """Endings of paths. One that starts with an empty step starts at the root."""

    endings: tuple[Path, ...]

    @classmethod
    def of(cls, *texts: str) -> "Paths":
        return cls(tuple(tuple(text.split("/")) for text in texts))

    def holds(self, path: Path) -> bool:
        tag = path[-1]
        for ending in self.endings:
            if ending == (tag,):
                return True
            if ending[-1] in (tag, ANY) and len(ending) <= len(path) + 1:
                steps = zip(reversed(ending), reversed(("", *path)), strict=False)
                if all(step == found or (step == ANY and found) for step, found in steps):
                    return True
        return False

    def __str__(self) -> str:
        return ", ".join("/".join(ending) for ending in self.endings)
