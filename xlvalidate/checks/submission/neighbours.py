"""The files near a result that its advice can point to. They are listed, and never opened."""

import os
import re
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from xlvalidate.core.folders import files_under
from xlvalidate.core.streams import is_pipe
from xlvalidate.engine.context import Context
from xlvalidate.model.index import Index

if TYPE_CHECKING:
    from xlvalidate.formats.spectra import PeakList, PeakListFinder

_REPAIRED = re.compile(r"\.fixed(?=\.|$)")
_PACKED = re.compile(r"(?i)(\.(gz|zip|bz2|xz))+$")


def original_of(name: str) -> str | None:
    """The name of the file of which `fix` would call its copy so."""
    return _REPAIRED.sub("", name, count=1) if _REPAIRED.search(name) else None


class Neighbours:
    """What lies beside a file, and anywhere in the folder that was given and holds it."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._path = context.file.path

    @staticmethod
    def of(context: Context) -> "Neighbours":
        return context.shared(Neighbours, lambda: Neighbours(context))

    @cached_property
    def _beside(self) -> list[str]:
        folder = os.path.dirname(self._path)
        names = [] if is_pipe(self._path) else next(os.walk(folder or "."), ("", [], []))[2]
        return [os.path.join(folder, name) for name in sorted(names)]

    @cached_property
    def _given(self) -> list[str]:
        path = Path(self._path)
        folders = (it for it in self._context.options.folders if path.is_relative_to(it))
        return [file for folder in folders for file in files_under(folder)]

    @cached_property
    def _finder(self) -> "PeakListFinder":
        from xlvalidate.formats.spectra import PeakListFinder

        return PeakListFinder(it for it in self._given if _is_readable(it))

    def peak_list(self, location: str) -> "PeakList | None":
        return self._finder.find(location)

    @cached_property
    def repaired_copy(self) -> str | None:
        name = os.path.basename(self._path)
        return next((it for it in self._beside if original_of(os.path.basename(it)) == name), None)

    @cached_property
    def database(self) -> str | None:
        """The FASTA file that the result names, or else the only one, unless one was given."""
        from xlvalidate.formats.fasta import SUFFIXES
        from xlvalidate.formats.spectra import base_name

        if self._context.options.fasta:
            return None
        databases = filter(None, self._context.use(Index).databases.values())
        wanted = {_plain(base_name(node.attrs.get("location") or "")) for node in databases}
        files = {os.path.normpath(it): _plain(it) for it in (*self._beside, *self._given)}
        found = [it for it, name in files.items() if name.endswith(SUFFIXES) and _is_readable(it)]
        named = [it for it in found if files[it] in wanted]
        return named[0] if named else found[0] if len(found) == 1 else None


def _plain(path: str) -> str:
    return _PACKED.sub("", os.path.basename(path)).lower()


def _is_readable(path: str) -> bool:
    return os.path.isfile(path) and os.access(path, os.R_OK) and os.path.basename(path)[0] != "."
