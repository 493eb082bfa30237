"""From the sources to a Vocabulary, by way of the cache."""

import json
import os
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

from xlvalidate.vocabulary.cache import cached
from xlvalidate.vocabulary.lookup import Vocabulary
from xlvalidate.vocabulary.sources import (
    VocabularyFile,
    read_settings,
    standard_sources,
    user_source,
)

Notify = Callable[[str], None]


def load_vocabulary(extra: Sequence[str | Path] = (), notify: Notify | None = None) -> Vocabulary:
    """The standard vocabularies with the user's OBO files laid over them, in order.

    The result is kept for the process, until one of those files changes. `notify` is told when a
    slow compilation starts.
    """
    slot = _slot(tuple(map(_stamp, extra)), os.environ.get("XLVALIDATE_DATA_DIR"))
    if not slot:
        slot.append(_load(extra, notify))
    return slot[0]


def forget_loaded() -> None:
    """Make the next `load_vocabulary` read its sources again."""
    _slot.cache_clear()


@lru_cache(maxsize=4)
def _slot(*key: object) -> list[Vocabulary]:
    """Where a result is kept. Memoising `_load` itself would make `notify` part of the key."""
    return []


def _stamp(path: str | Path) -> object:
    try:
        status = os.stat(path)
    except OSError:
        return os.fspath(path)  # reading it will name the cause
    return os.path.abspath(path), status.st_mtime_ns, status.st_size


def _load(extra: Sequence[str | Path], notify: Notify | None) -> Vocabulary:
    settings = read_settings()
    users = [user_source(path) for path in extra]
    return from_sources(settings, standard_sources(settings), users, notify)


def from_sources(
    settings: dict[str, Any],
    standard: Mapping[str, VocabularyFile],
    users: Sequence[VocabularyFile] = (),
    notify: Notify | None = None,
) -> Vocabulary:
    def build() -> bytes:
        from xlvalidate.vocabulary.compiler import compile_vocabularies

        return compile_vocabularies(settings, standard, users, notify)

    inputs = [json.dumps(settings).encode()]
    for source in (*standard.values(), *users):
        inputs += [source.origin.encode(), source.content]
    return Vocabulary(cached("compiled", inputs, build))
