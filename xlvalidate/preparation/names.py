"""Gives each file a name that PRIDE takes, and that no other file has."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from itertools import chain, count
from pathlib import Path

from xlvalidate.conversion.sources import unpacked_name
from xlvalidate.preparation.copying import How
from xlvalidate.preparation.kinds import RAW_NAME, Found

_RESULT_ENDING = re.compile(r"(?i)(\.mzid|\.mzidentml)?(\.xml)?$")
_MOST_LETTERS, _MOST_IN_FOLDER = 180, 40


def plain_name(name: str) -> str:
    """The nearest name of those that PRIDE takes: "Lösung (2).mgf" gives "Losung_2.mgf"."""
    letters = "".join(
        c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c)
    )
    parts = [re.split(r"[^-_A-Za-z0-9]+", part) for part in letters.split(".")]
    plain = ".".join("_".join(filter(None, words)) for words in parts)
    if plain.startswith(".") and plain.count(".") == 1:
        plain = f"file{plain}"
    plain = plain.strip(".").lstrip("-_.") or "file"
    if len(plain) > _MOST_LETTERS:
        return plain[: _MOST_LETTERS // 2] + plain[-_MOST_LETTERS // 2 :]
    return plain


def how_placed(found: Found) -> How:
    """PRIDE's reader unpacks only gzip, and its upload tool takes raw data only plain or zipped."""
    if found.path.is_dir():
        return "zipped"
    if found.kind == "raw" and found.layers[:1] not in ((), ("zip",)):
        return "unpacked"
    if found.kind in ("result", "peak list") and found.layers not in ((), ("gzip",)):
        return "unpacked"
    return "as it is"


def wanted_name(found: Found) -> str:
    """The name of a file that has no rival, with the endings that its content calls for."""
    how, name = how_placed(found), found.name
    if how == "zipped":
        return plain_name(f"{name}.zip")
    if found.kind == "result":
        name = _RESULT_ENDING.sub("", name, count=1) + ".mzid"
    elif found.kind == "peak list":
        if found.format and not name.lower().endswith(f".{found.format.lower()}"):
            name += ".mzML" if found.format == "mzML" else f".{found.format.lower()}"
    elif how == "as it is" and (found.layers or found.kind != "raw"):
        return plain_name(found.origin.name)
    elif not RAW_NAME.search(name):
        name += ".raw"
    return plain_name(name + (".gz" if found.layers and how == "as it is" else ""))


class Names:
    """The names in one flat folder. Files of one name are told apart by their folders."""

    def __init__(self, expected: Iterable[Found], taken: Iterable[str]) -> None:
        files = list(expected)
        self._folders: dict[str, set[Path]] = defaultdict(set)
        for found in files:
            self._folders[_key(wanted_name(found))].add(found.origin.absolute().parent)
        self._taken = set(map(_key, taken))
        self._given: dict[Found, str] = {}
        # By its wanted and its original stem, the stem of each run's raw file.
        self._stems: dict[tuple[str, str], str] = {}
        # A sound name is not lost to a renamed file, and a peak list is numbered as its raw file.
        files.sort(key=lambda it: (plain_name(it.name) != it.name, it.origin))
        for kind in ("raw", "peak list"):
            for found in files:
                if found.kind == kind:
                    self.of(found)

    def of(self, found: Found) -> str:
        if found not in self._given:
            name = wanted_name(found)
            if len(folders := self._folders[_key(name)]) > 1:
                folder = _telling_name(found.origin.absolute().parent, folders)
                name = plain_name(f"{folder[:_MOST_IN_FOLDER]}_{name}")
            stem, dot, endings = name.partition(".")
            others = (f"{stem}_{number}{dot}{endings}" for number in count(2))
            run = stem, found.name.partition(".")[0]
            if found.kind == "peak list" and run in self._stems:
                name = f"{self._stems[run]}{dot}{endings}"
            name = next(it for it in chain([name], others) if _key(it) not in self._taken)
            if found.kind == "raw":
                self._stems.setdefault(run, name.partition(".")[0])
            self._taken.add(_key(name))
            self._given[found] = name
        return self._given[found]


def _telling_name(folder: Path, rivals: set[Path]) -> str:
    """The nearest name that tells a folder from the others: rep1, for rep1/raw and rep2/raw."""
    others = [it.parts[::-1] for it in rivals - {folder}]
    for depth, name in enumerate(reversed(folder.parts)):
        if all(it[depth : depth + 1] != (name,) for it in others):
            return name
    return folder.name


def _key(name: str) -> str:
    """Windows and macOS ignore letter case, and PRIDE's reader takes a.mgf.gz for a.mgf."""
    return unpacked_name(name).lower()
