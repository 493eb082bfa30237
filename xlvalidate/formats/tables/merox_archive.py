"""MeroX's `.zhrm` archive: its table, settings, database and reported spectra."""

import binascii
import re
import struct
from collections.abc import Iterator
from dataclasses import replace
from math import isfinite
from pathlib import Path
from typing import TYPE_CHECKING

from xlvalidate.core.compression import MOST_RATIO, RATIO_GRACE, Unreadable
from xlvalidate.core.decoding import decode
from xlvalidate.core.streams import Source, zip_names
from xlvalidate.formats.tables import cells, parameters
from xlvalidate.formats.tables.layouts import MEROX
from xlvalidate.formats.tables.merox_settings import read_settings
from xlvalidate.formats.tables.notation import run_and_scan
from xlvalidate.formats.tables.records import Settings, Software, Spectrum
from xlvalidate.formats.tables.sheets import Sheet, TextRows
from xlvalidate.formats.tables.table import reading

if TYPE_CHECKING:
    from zipfile import ZipFile

MOST_TEXT_BYTES = 16 << 20
MOST_FASTA_BYTES = 1 << 30
_RESULT, _PROPERTIES, _FASTA, _REPORT = "Result.csv", "properties.mxf", "db.fasta", "report.txt"
# The table has no header here. Later releases add columns at its end.
_TITLES = (
    "Score;m/z;Charge;M+H+;Calculated Mass;Deviation in ppm;Peptide 1;Protein 1;From;To;Peptide2;"
    "Protein 2;From;To;Scan number;is Selected in Table;Candidate identifier;Folder Number;"
    "Retention time in sec;miscellaneous;best linkage position peptide 1;"
    "best linkage position peptide 2;All linkage positions;Spectrum UUID;"
    "local False discovery rate;shortest distance in pdb;Light/Heavy(1/2);pepScore1;pepScore2"
)
# Each number of a spectrum is a double in so many characters of base64.
_NUMBER_LENGTH = 12


def is_archive(members: list[str]) -> bool:
    return _RESULT in members and _PROPERTIES in members


def result_sheet(path: Path) -> Sheet:
    source = Source(path, member=_RESULT)
    titles = _TITLES.split(";")
    widths = [line.count(b";") + 1 for line in source.head().splitlines()[:-1] or [source.head()]]
    titles += [""] * (min(widths) - len(titles))
    return TextRows(str(path), source, ";", 0).as_sheet(MEROX, titles)


def archive_settings(path: Path) -> Settings:
    """The settings that an archive holds. Raises Unreadable."""
    settings = read_settings({"mxf": decode(_member(path, _PROPERTIES, MOST_TEXT_BYTES) or b"")})
    report = decode(_member(path, _REPORT, MOST_TEXT_BYTES) or b"")
    version = re.search(r"MeroX-Version: *(\S+)", report)
    return replace(
        settings,
        software=Software(MEROX.engine, None, version[1] if version else None),
        databases=parameters.file_names(re.findall(r"loading Fasta-File: *(.+)", report)),
        peak_lists=parameters.file_names(re.findall(r"loading MS-File: *(.+)", report)),
    )


def archive_fasta(path: Path) -> bytes | None:
    """The FASTA file that an archive holds, if it holds one."""
    with reading(path):
        return _member(path, _FASTA, MOST_FASTA_BYTES) or None


def _member(path: Path, name: str, most: int) -> bytes | None:
    if name not in zip_names(path):
        return None
    content = bytearray()
    for chunk in Source(path, member=name).chunks():
        content += chunk
        if len(content) > most:
            raise Unreadable("limit", f"its {name} is larger than the limit of {most >> 20} MB")
    return bytes(content)


def archive_spectra(path: Path) -> Iterator[Spectrum]:
    """The spectra that an archive holds, each once."""
    from zipfile import ZipFile

    titles = set()
    with reading(path):
        names = [name for name in zip_names(path) if re.fullmatch(r"spectra[/\\].+\.txt", name)]
        allowed = max(RATIO_GRACE, MOST_RATIO * Source(path).size)
        # One opening for all, as each reads the archive's whole directory.
        with ZipFile(path) as archive:
            for name in names:
                content = _small_member(archive, name)
                if (allowed := allowed - len(content)) < 0:
                    raise Unreadable("limit", f"it unpacks to over {MOST_RATIO} times its size")
                spectrum = _spectrum(name, decode(content).splitlines())
                if spectrum.title not in titles:
                    titles.add(spectrum.title)
                    yield spectrum


def _small_member(archive: "ZipFile", name: str) -> bytes:
    import zipfile
    import zlib

    entry = archive.getinfo(name)
    # zipfile unpacks the other methods without bound, and MeroX never uses them.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise Unreadable("damaged", f"its {name} is not packed as MeroX packs it")
    if entry.file_size > MOST_TEXT_BYTES:
        raise Unreadable("limit", f"its {name} is larger than {MOST_TEXT_BYTES >> 20} MB")
    try:
        with archive.open(entry) as member:
            return member.read(MOST_TEXT_BYTES)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError):
        raise Unreadable("damaged", f"its {name} cannot be unpacked") from None


def _spectrum(name: str, lines: list[str]) -> Spectrum:
    """Lines 1 to 4 are the title, seconds, m/z and charge, and line 7 the peaks."""
    try:
        title, seconds, mz, charge, _, _, peaks = map(str.strip, lines[:7])
        starts = range(0, len(peaks), _NUMBER_LENGTH)
        packed = b"".join(binascii.a2b_base64(peaks[at : at + _NUMBER_LENGTH]) for at in starts)
        pairs = tuple(struct.iter_unpack(">2d", packed))
        if not isfinite(sum(map(sum, pairs))):
            raise ValueError
        precursor = cells.real(mz, "the m/z"), cells.whole(charge, "the charge")
    except (ValueError, struct.error, cells.RowError):
        raise Unreadable("damaged", f"its {name} is no spectrum as MeroX 2 writes them") from None
    time = cells.seconds(seconds)
    if time and not isfinite(time):
        time = None
    return Spectrum(*run_and_scan(title), title, *precursor, time, pairs)
