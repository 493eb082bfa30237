"""A unified diff of two large texts that are mostly alike. difflib would hold both whole."""

from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice

_CONTEXT = 3
# So many equal lines in a row end a difference. They are looked for in ever larger windows.
_AGREEING = 2
_WINDOWS = (8, 128, 4096, 65_536)
_MOST_IN_HUNK = 2000


def lines_of(texts: Iterable[str]) -> Iterator[str]:
    """Yield the lines with their ends. Only a line feed ends a line, as for `patch`."""
    parts: list[str] = []
    for text in texts:
        *whole, rest = text.split("\n")
        for line in whole:
            yield "".join((*parts, line, "\n"))
            parts.clear()
        parts.append(rest)
    if last := "".join(parts):
        yield last


def unified(old: Iterator[str], new: Iterator[str], old_name: str, new_name: str) -> Iterator[str]:
    yield f"--- {old_name}\n+++ {new_name}\n"
    hunk: list[tuple[str, str]] = []
    # The lines of each side before the hunk; equal lines at its end; whether it has a change.
    old_line = new_line = equal = 0
    changed = False
    for mark, line in _aligned(old, new):
        hunk.append((mark, line))
        equal = equal + 1 if mark == " " else 0
        changed = changed or not equal
        if not changed and equal > _CONTEXT:
            del hunk[0]
            old_line, new_line, equal = old_line + 1, new_line + 1, _CONTEXT
        elif equal == 2 * _CONTEXT or (equal == 2 and len(hunk) > _MOST_IN_HUNK):
            done, hunk = hunk[: -equal // 2], hunk[-equal // 2 :]
            yield _hunk(done, old_line, new_line)
            old_line += sum(mark != "+" for mark, _ in done)
            new_line += sum(mark != "-" for mark, _ in done)
            equal, changed = len(hunk), False
    if changed:
        yield _hunk(hunk[: len(hunk) - max(equal - _CONTEXT, 0)], old_line, new_line)


def _hunk(lines: list[tuple[str, str]], old_line: int, new_line: int) -> str:
    old, new = (sum(mark != other for mark, _ in lines) for other in "+-")
    body = "".join(
        mark + (line if line.endswith("\n") else f"{line}\n\\ No newline at end of file\n")
        for mark, line in lines
    )
    return f"@@ -{old_line + bool(old)},{old} +{new_line + bool(new)},{new} @@\n{body}"


def _aligned(old: Iterator[str], new: Iterator[str]) -> Iterator[tuple[str, str]]:
    ours, theirs = deque[str](), deque[str]()

    def fill(size: int) -> bool:
        ours.extend(islice(old, max(size - len(ours), 0)))
        theirs.extend(islice(new, max(size - len(theirs), 0)))
        return bool(ours or theirs)

    while fill(_WINDOWS[1]):
        while ours and theirs and ours[0] == theirs[0]:
            theirs.popleft()
            yield " ", ours.popleft()
        if not fill(1) or (ours and theirs and ours[0] == theirs[0]):
            continue
        for size in _WINDOWS:
            fill(size)
            if skips := _resumption(list(islice(ours, size)), list(islice(theirs, size))):
                break
        gone, come = skips or (len(ours), len(theirs))
        yield from (("-", ours.popleft()) for _ in range(gone))
        yield from (("+", theirs.popleft()) for _ in range(come))


def _resumption(ours: list[str], theirs: list[str]) -> tuple[int, int] | None:
    """The fewest lines to pass over on each side for the two to agree again."""
    starts: dict[tuple[str, ...], int] = {}
    for at in range(len(theirs) - _AGREEING + 1):
        starts.setdefault(tuple(theirs[at : at + _AGREEING]), at)
    runs = ((at, starts.get(tuple(ours[at : at + _AGREEING]))) for at in range(len(ours)))
    return min(((at, its) for at, its in runs if its is not None), key=sum, default=None)
