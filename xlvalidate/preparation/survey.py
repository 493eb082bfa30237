"""What a result or a table says of its other files, and enough of its matches to know it again."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from xlvalidate.core.progress import Progress
from xlvalidate.core.records import Node, Spot
from xlvalidate.core.streams import Source
from xlvalidate.core.values import boolean, integer, number
from xlvalidate.engine.context import Context
from xlvalidate.engine.listener import Listener, on
from xlvalidate.engine.run import Run
from xlvalidate.formats import BY_NAME, SUFFIXES, tables
from xlvalidate.formats.mzidentml.writing.results import mz_of
from xlvalidate.formats.spectra import base_name
from xlvalidate.formats.tables.records import Match
from xlvalidate.model.decoys import targets
from xlvalidate.model.index import Index
from xlvalidate.model.software import is_ours
from xlvalidate.model.spectra_data import FORMAT_NAMES, Citation, SpectraData
from xlvalidate.session.converting import default_name
from xlvalidate.session.validator import Validator

_NO_SPOT = Spot(0)


class Location(NamedTuple):
    """The `location` of an element, by which a result names another file."""

    place: int
    written: str

    @property
    def name(self) -> str:
        return base_name(self.written.rstrip("/\\"))


@dataclass(eq=False)
class Cited:
    """A peak list as a result or a table knows it: by a name, and by its matches' precursors."""

    location: Location
    # Each way to read the numbers of the spectra. A result has one, and a table several.
    readings: list[list[Citation]]
    id_format: str | None = None
    format: str | None = None
    from_table: bool = False


@dataclass
class Survey:
    """One reading of a result, or of the tables of a search."""

    complete: bool = True
    peak_lists: list[Cited] = field(default_factory=list)
    databases: list[Location] = field(default_factory=list)
    source_files: list[Location] = field(default_factory=list)
    software: str = ""
    repaired: bool = False
    accessions: set[str] = field(default_factory=set)
    # Hashes of each peptide with its charge, and with its measured m/z.
    ions: set[int] = field(default_factory=set)
    measured: set[int] = field(default_factory=set)
    # A result's items that pass, by number.
    passing: int = 0

    def add_match(self, sequence: str | None, charge: int | None, mz: float | None) -> None:
        self.ions.add(hash((sequence, charge)))
        if mz:
            self.measured.add(hash((sequence, f"{mz:.4f}")))


class _RefusedLocations:
    """The locations that the schema refuses, as for a `[` or a `%`. They still name a file."""

    count = 0

    def __init__(self) -> None:
        self.by_place: dict[int, str] = {}

    def add(self, cause_key: Hashable) -> bool:
        return True

    def add_many(self, cause_key: Hashable, count: int) -> None:
        pass

    def only_counts(self, cause_key: Hashable) -> bool:
        return False

    def keep(
        self,
        where: Node | Spot,
        values: Mapping[str, Any],
        place: int | None = None,
        related: Iterable[tuple[int, str]] = (),
        cause_key: Hashable = None,
    ) -> None:
        _, name, written = values.get("attribute") or (None, None, None)
        if name == "location" and written:
            self.by_place[where.place] = written


class _Surveyor(Listener):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.index, self.survey = context.use(Index), Survey()
        self.spectra_data: list[SpectraData] = []
        self.citations: dict[str | None, list[Citation]] = defaultdict(list)
        self._refused = _RefusedLocations()
        context.subscribers["reader.value"] = [self._refused]

    def _location(self, node: Node) -> str:
        return node.attrs.get("location") or self._refused.by_place.get(node.place, "")

    @on("SpectraData")
    def _data(self, node: Node) -> None:
        self.spectra_data.append(SpectraData.of(node)._replace(location=self._location(node)))

    @on("SearchDatabase", "SourceFile")
    def _file(self, node: Node) -> None:
        survey = self.survey
        own = survey.source_files if node.shape.tag == "SourceFile" else survey.databases
        own.append(Location(node.place, self._location(node)))

    @on("AnalysisSoftware")
    def _software(self, node: Node) -> None:
        terms = [param.name for it in node.all("SoftwareName") for param in it.shape.params]
        self.survey.software += " " + " ".join(filter(None, [node.attrs.get("name"), *terms]))
        self.survey.repaired |= is_ours(node)

    @on("SpectrumIdentificationResult")
    def _result(self, node: Node) -> None:
        items = [item.attrs for item in node.children]
        citation = Citation.of(_NO_SPOT, node.attrs.get("spectrumID") or "", items)
        self.citations[node.attrs.get("spectraData_ref")].append(citation)
        for item in items:
            self.survey.passing += bool(boolean(item.get("passThreshold")))
            peptide = self.index.peptides.get(item.get("peptide_ref") or "")
            self.survey.add_match(
                peptide.sequence if peptide else None,
                integer(item.get("chargeState")),
                number(item.get("experimentalMassToCharge")),
            )


def survey_result(path: Path, validator: Validator, progress: Progress) -> Survey:
    source = Source(path, SUFFIXES)
    reader = BY_NAME["mzIdentML"].reader.open_reader(source, validator.options.jobs != 1)
    context = Context(str(path), reader, validator.vocabulary, validator.options, progress)
    surveyor = context.use(_Surveyor)
    Run(context, ()).read(source.size)
    survey = surveyor.survey
    survey.complete = reader.complete
    survey.accessions = {it.accession for it in targets(surveyor.index) if it.accession}
    for data in surveyor.spectra_data:
        location, citations = Location(data.spot.place, data.location), surveyor.citations
        format = FORMAT_NAMES.get(data.file_format or "")
        survey.peak_lists.append(Cited(location, [citations[data.spot.id]], data.id_format, format))
    return survey


def survey_tables(paths: Sequence[Path], settings: Sequence[Path]) -> Survey:
    """Raises XlvalidateError for a table or settings that cannot be read."""
    survey, given = Survey(), tables.read_settings(settings)
    runs: dict[str, list[list[Citation]]] = defaultdict(lambda: [[], [], [], []])
    for path in paths:
        table = tables.open_table(path, given)
        survey.databases = [Location(0, name) for name in table.settings.databases or ()]
        searched = table.settings.peak_lists or ()
        # An engine that names no run in a table names the table after the run.
        unnamed = searched[0] if len(searched) == 1 else default_name(path).removesuffix(".mzid")
        for row in table.rows():
            if isinstance(row, Match):
                _add_row(survey, runs[row.run or unnamed], row)
    for run, readings in runs.items():
        survey.peak_lists.append(Cited(Location(0, run), readings, from_table=True))
    return survey


def _add_row(survey: Survey, readings: list[list[Citation]], row: Match) -> None:
    for peptide in row.peptides:
        survey.add_match(peptide.sequence, row.charge, row.mz)
    mz = row.mz or (row.mass and row.charge and mz_of(row.mass, row.charge))
    if not mz:
        return
    precursors = ((mz, row.charge),)
    ids = (
        row.title or "",
        "" if row.scan is None else f"scan={row.scan}",
        "" if row.position is None else f"index={row.position}",
        "" if row.scan is None else f"index={row.scan - 1}",
    )
    for reading, spectrum_id in zip(readings, ids, strict=True):
        reading.append(Citation(_NO_SPOT, spectrum_id, precursors))
