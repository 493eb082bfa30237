"""The files under a folder, linked subfolders included."""

import os
from collections import deque
from collections.abc import Callable, Iterator

_HIDDEN = (".", "__MACOSX")
# What Windows keeps at the top of a drive. Their letter case differs with its version.
_SYSTEM = ("$recycle.bin", "system volume information")


def files_under(
    folder: str | os.PathLike[str],
    on_error: Callable[[OSError], None] | None = None,
    hidden: bool = False,
) -> Iterator[str]:
    """Yield the files under a folder, in a fixed order. `hidden` includes hidden folders.

    Each folder is entered once, which ends any loop, and by its own name rather than by a link.
    """
    entered = set()
    tops = deque([os.fspath(folder)])
    while tops:
        for parent, folders, names in os.walk(tops.popleft(), onerror=on_error):
            if (real := os.path.realpath(parent)) in entered:
                folders.clear()
                continue
            entered.add(real)
            folders[:] = sorted(name for name in folders if hidden or not name.startswith(_HIDDEN))
            folders[:] = [name for name in folders if name.lower() not in _SYSTEM]
            tops += filter(os.path.islink, (os.path.join(parent, name) for name in folders))
            yield from (os.path.join(parent, name) for name in sorted(names))
