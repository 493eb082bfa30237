"""Every SpectraData against the files at hand, and every result against its spectrum."""

import os
import re
from collections import defaultdict
from collections.abc import Callable
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from xlvalidate.checks.submission.neighbours import Neighbours
from xlvalidate.core.accessions import SPECTRA_FILE_FORMAT
from xlvalidate.core.records import Node, Visitor
from xlvalidate.core.text import brief, listed
from xlvalidate.engine.check import Check
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import per_shape
from xlvalidate.findings import FileReport
from xlvalidate.model.spectra_data import FORMAT_NAMES, FORMAT_TERMS, Citation, SpectraData

if TYPE_CHECKING:
    from xlvalidate.formats.spectra import Catalogue, PeakList, PeakListFinder

# The parents of all file formats, which say nothing about this one.
_VAGUE_FORMATS = (SPECTRA_FILE_FORMAT, "MS:1001459")
_MZMLB = "MS:1002838"
_READ_SUFFIX = re.compile(r"\.(mgf|mzml|ms2|mzxml)(\.(gz|bz2|xz|zip))*$", re.IGNORECASE)
_MOST_SUGGESTIONS = 50


class PeakLists(Check):
    """Finds missing or unreadable peak lists, and results that do not fit their spectrum."""

    name = "peak-lists"
    faults = (
        *("missing", "unreadable", "format", "unsupported"),
        *("spectrum", "shift", "precursor", "charge", "number"),
    )

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        # Set by a profile that wants the peak lists in the file's own folder.
        self.look_beside = False
        # Each is told of every peak list that was read, while it is in memory.
        self.listeners: list[Callable[[SpectraData, Catalogue, list[Citation]], None]] = []
        # By the place of its SpectraData, each peak list that was found.
        self.files: dict[int, PeakList] = {}
        self._sources: list[SpectraData] = []
        self._citations: dict[str | None, list[Citation]] = defaultdict(list)
        self._found: dict[str, None] = {}
        self._suggestions = 0

    @property
    def _active(self) -> bool:
        return self.look_beside or bool(self.context.options.spectra)

    @per_shape("SpectraData")
    def _spectra_data(self, sample: Node) -> Visitor | None:
        def visit(node: Node) -> None:
            if node.attrs.get("location") is not None:
                self._sources.append(SpectraData.of(node))

        return visit if self._active else None

    @per_shape("SpectrumIdentificationResult")
    def _result(self, sample: Node) -> Visitor | None:
        def visit(node: Node) -> None:
            ref, spectrum_id = node.attrs.get("spectraData_ref"), node.attrs.get("spectrumID")
            if ref and spectrum_id is not None:
                items = (item.attrs for item in node.children)
                self._citations[ref].append(Citation.of(node.spot(), spectrum_id, items))

        return visit if self._active else None

    def finish(self) -> None:
        if not self._sources:
            return
        from xlvalidate.formats.spectra import PeakListFinder

        finders = [PeakListFinder(self.context.options.spectra)]
        if self.look_beside and self.context.file.path != "-":
            finders.append(PeakListFinder([Path(self.context.file.path).parent], subfolders=False))
        users: dict[PeakList, list[SpectraData]] = defaultdict(list)
        ids: set[str | None] = set()
        for source in self._sources:
            if source.spot.id in ids:
                # Nobody can say which of the two a result means.
                self._citations.pop(source.spot.id, None)
            ids.add(source.spot.id)
            if found := next(filter(None, (f.find(source.location) for f in finders)), None):
                users[found].append(source)
                self.files[source.spot.place] = found
            else:
                self._missing(source, finders)
        for peak_list, sources in users.items():
            self._found[peak_list.path.name] = None
            self._read(peak_list, sources)

    def conclude(self, file: FileReport) -> None:
        if self._active and file.complete:
            file.extra["peak_lists"] = list(self._found)

    def _missing(self, source: SpectraData, finders: "list[PeakListFinder]") -> None:
        from xlvalidate.formats.spectra import base_name

        def suggestion() -> str:
            self._suggestions += 1
            asked = finders if self._suggestions <= _MOST_SUGGESTIONS else []
            if near := [f"'{it}'" for finder in asked for it in finder.near(source.location)]:
                return f"Did you mean {listed(list(dict.fromkeys(near)), 'or', 3)}?"
            if finders[1:] and (below := self._subfolders.find(source.location)):
                return f"It is in the subfolder '{below.path.parent.name}': move it up."
            if finders[1:] and (other := Neighbours.of(self.context).peak_list(source.location)):
                return (
                    f"It is in {other.path.parent}. `xlvalidate prepare` gathers a submission's "
                    "files into one folder."
                )
            damaged = [name for finder in finders for name in finder.damaged]
            return f"{listed(damaged)} could not be opened as a zip archive." if damaged else ""

        places = ["in the paths given with --spectra"] if self.context.options.spectra else []
        if finders[1:]:
            places.append("beside this file")
        self.report(
            "missing",
            source.spot,
            name=brief(base_name(source.location) or source.location, 200),
            where=" or ".join(places) or "at hand, as standard input has no folder",
            suggestion=suggestion,
        )

    @cached_property
    def _subfolders(self) -> "PeakListFinder":
        """One level below the file, where people often keep their peak lists."""
        from xlvalidate.formats.spectra import PeakListFinder

        _, names, _ = next(os.walk(folder := Path(self.context.file.path).parent), ("", [], []))
        below = [folder / name for name in sorted(names) if not name.startswith(".")]
        readable = [path for path in below if os.access(path, os.R_OK) and not path.is_symlink()]
        return PeakListFinder(readable, subfolders=False)

    def _read(self, peak_list: "PeakList", sources: list[SpectraData]) -> None:
        from xlvalidate.checks.submission.citations import judge
        from xlvalidate.formats.spectra import Catalogue, PeakListError

        try:
            catalogue = Catalogue(peak_list, self.context.progress)
        except PeakListError as error:
            for source in sources:
                self._not_read(source, peak_list, error)
            return
        for source in sources:
            report: Callable[..., Any] = partial(self.report, name=peak_list, cause_key=peak_list)
            declared = self._declared(source)
            if declared and declared != catalogue.format:
                term = FORMAT_TERMS[catalogue.format]
                report("format", source.spot, declared=declared, actual=catalogue.format, term=term)
            citations = self._citations.pop(source.spot.id, [])
            for listener in self.listeners:
                listener(source, catalogue, citations)
            judge(source, catalogue, citations, self.settings("precursor"), report)

    def _not_read(self, source: SpectraData, peak_list: "PeakList", error: Exception) -> None:
        """A format that we do not read is no fault, unless the file is plainly in another."""
        from xlvalidate.formats.spectra import Hdf5Error

        report = partial(self.report, name=peak_list)
        declared, is_hdf5 = self._declared(source), isinstance(error, Hdf5Error)
        is_mzmlb = is_hdf5 and ".mzmlb" in peak_list.name.lower()
        if source.file_format in FORMAT_NAMES:
            if is_mzmlb:
                report("format", source.spot, declared=declared, actual="mzMLb", term=_MZMLB)
                return
        elif is_mzmlb or (declared and (is_hdf5 or not _READ_SUFFIX.search(peak_list.name))):
            report("unsupported", source.spot, declared=declared or "mzMLb")
            return
        report("unreadable", source.spot, cause=error)

    def _declared(self, source: SpectraData) -> str | None:
        """The name of its file format. A term that is none has a finding of its own."""
        accession = source.file_format or ""
        term = self.vocabulary.get(accession)
        if term is None or accession in _VAGUE_FORMATS:
            return None
        is_format = self.vocabulary.is_child_of(accession, _VAGUE_FORMATS[1])
        return FORMAT_NAMES.get(accession, term.name) if is_format else None
