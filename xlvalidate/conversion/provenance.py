"""What a converted file says of its origin: the programs, the inputs, and the conversion."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from urllib.parse import quote

from xlvalidate.conversion.account import Account
from xlvalidate.conversion.database import Database
from xlvalidate.conversion.protocol import ENGINE_ID
from xlvalidate.conversion.results import spectra_data_id
from xlvalidate.conversion.runs import RUN_FORMATS, Run
from xlvalidate.core.accessions import (
    CUSTOM_SOFTWARE,
    DECOY_PATTERN,
    FASTA_FORMAT,
    INDEX_ID_FORMAT,
    MZML_ID_FORMAT,
    SCAN_ID_FORMAT,
)
from xlvalidate.core.text import plural, printable
from xlvalidate.formats.mzidentml.writing.elements import NewElement, new
from xlvalidate.formats.mzidentml.writing.params import Params
from xlvalidate.formats.tables.records import Settings, Software
from xlvalidate.model.spectra_data import FORMAT_TERMS
from xlvalidate.version import __version__

# The value of the term by which a file says that we converted it.
CONVERTER = "xlvalidate convert"
_TARGET_AND_DECOY = "MS:1001197"
_NO_ID_FORMAT = "MS:1000824"
# What a URI cannot hold as it is. PRIDE's upload tool does not decode, so nothing else is encoded.
_NOT_IN_A_URI = re.compile(r"[%#?:\[\]]")


def software_elements(
    settings: Settings, engine: str, params: Params, account: Account
) -> list[NewElement]:
    """The engine, and the record of the conversion. The account must be complete."""
    found = [_software(ENGINE_ID, settings.software or Software(engine), params)]
    if settings.searched_with:
        found.append(_software("search_engine", settings.searched_with, params))
    record = NewElement("Customizations", text="\n".join(map(printable, _record(account))))
    name = new("SoftwareName", params.term(CUSTOM_SOFTWARE, CONVERTER))
    attributes = {"id": "converter", "name": CONVERTER, "version": __version__}
    return [*found, new("AnalysisSoftware", name, record, **attributes)]


def _software(name: str, software: Software, params: Params) -> NewElement:
    if software.accession:
        term = params.term(software.accession)
    else:
        term = params.term(CUSTOM_SOFTWARE, software.name)
    attributes = {"id": name, "name": software.name, "version": software.version}
    return new("AnalysisSoftware", new("SoftwareName", term), **attributes)


def _record(account: Account) -> Iterator[str]:
    """It names files without their folders, which say nothing to a reader and differ by machine."""
    counts = account.counts
    yield f"Converted by `{CONVERTER}`."
    for use in ("tables", "settings"):
        if names := account.files.get(use):
            yield f"From the {use}: {', '.join(Path(name).name for name in names)}"
    yield (
        f"Of {plural(counts['rows'], 'row')}, {counts['matches']:,} are written, "
        f"{counts['merged']:,} repeated another, and {counts['left_out']:,} are left out."
    )
    yield from (f"- {sentence}" for sentence in account.done)
    for each in account.assumptions:
        source = "the suggested answer" if each["suggested"] else "the answer given"
        yield f"- {each['what']} It rests on {source} to {each['question']}: {each['answer']}"


def database_elements(database: Database, params: Params) -> Iterator[NewElement]:
    names = {key: file.name for key, file in database.files.items()} or {"database1": "unknown"}
    for key, name in names.items():
        children = [
            new("FileFormat", params.term(FASTA_FORMAT)),
            new("DatabaseName", new("userParam", name=name)),
        ]
        if database.marks:
            children.append(params.term(_TARGET_AND_DECOY))
            children.append(params.term(DECOY_PATTERN, database.decoy_pattern()))
        yield new("SearchDatabase", *children, id=key, location=_location(name))


def spectra_elements(runs: Sequence[Run], params: Params) -> Iterator[NewElement]:
    for number, run in enumerate(runs, 1):
        suffix = "." + run.name.rpartition(".")[2].lower()
        file_format = FORMAT_TERMS.get(run.format or "") or run.stated_format or RUN_FORMATS[suffix]
        if run.format == "mzML":
            id_format = MZML_ID_FORMAT
        elif run.format == "mzXML" or run.named_by == "scan":
            id_format = SCAN_ID_FORMAT
        else:
            id_format = INDEX_ID_FORMAT if run.named_by == "position" else _NO_ID_FORMAT
        yield new(
            "SpectraData",
            new("FileFormat", params.term(file_format)),
            new("SpectrumIDFormat", params.term(id_format)),
            id=spectra_data_id(number),
            location=_location(run.name),
        )


def _location(name: str) -> str:
    return _NOT_IN_A_URI.sub(lambda found: quote(found[0], safe=""), name)
