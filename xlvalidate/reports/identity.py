"""How a finding and its file are recognised from one run to the next."""

import hashlib
import os
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from xlvalidate.findings import Finding


class Identity(NamedTuple):
    """What stays the same when lines move, and when a message is reworded."""

    rule: str
    element: str | None
    id: str | None

    @classmethod
    def of(cls, finding: Finding) -> "Identity":
        # Reports of 0.1.0 give an empty id as it stands.
        return cls(finding.rule, finding.element, finding.id or None)


class Digests:
    """Stable hashes for CI systems, which drop a finding whose hash they have seen.

    Findings of one identity are told apart by their order.
    """

    def __init__(self) -> None:
        self._seen: Counter[str] = Counter()

    def next(self, *parts: object) -> str:
        key = ascii(parts)
        self._seen[key] += 1
        return hashlib.sha256(f"{key}{self._seen[key]}".encode()).hexdigest()[:32]


def repository_path(path: str) -> str:
    """The path as CI systems match it: from the checkout's root, with `/` and without `./`."""
    absolute = Path(os.path.abspath(path))
    for root in (os.environ.get("GITHUB_WORKSPACE"), os.environ.get("CI_PROJECT_DIR"), "."):
        if root and absolute.is_relative_to(os.path.abspath(root)):
            return absolute.relative_to(os.path.abspath(root)).as_posix()
    return Path(os.path.normpath(path)).as_posix()
