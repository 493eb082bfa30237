"""The file names that PRIDE takes: its upload tool, its checksum tool and its pages agree."""

import re

_NAME = re.compile(r"[A-Za-z0-9][-_.A-Za-z0-9]*")


def pride_takes_name(name: str) -> bool:
    """Whether PRIDE takes a file of this name, which is given without its folders."""
    return _NAME.fullmatch(name) is not None
