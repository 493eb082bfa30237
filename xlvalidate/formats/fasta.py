"""Protein databases in FASTA format, with UniProt, NCBI or bare headers."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from xlvalidate.core.compression import check_density
from xlvalidate.core.streams import Unreadable, open_source
from xlvalidate.errors import XlvalidateError
from xlvalidate.formats.spectra import PeakListError
from xlvalidate.formats.spectra.text import whole_lines

SUFFIXES = (".fasta", ".fa", ".faa", ".fas")
MOST_RESIDUES = 10_000_000
LINES_GRACE = 1_000_000
PROTEINS_GRACE = 250_000
# Tags that are followed by an accession, as in sp|P02769|ALBU_BOVIN and gi|1351907|ref|NP_851335.1|
_TAGS = {"sp", "tr", "ref", "gb", "emb", "dbj", "pir", "prf", "pdb", "lcl", "generic", "gi"}
_VERSIONED = re.compile(r"([A-Z]+_?\d{5,})\.\d+")
_NOT_RESIDUES = bytes(code for code in range(256) if not bytes([code]).isalpha())


class FastaEntry(NamedTuple):
    """One protein of a FASTA file: its header and its sequence."""

    # Without its ">".
    header: str
    # In capitals, without white space or a closing "*".
    sequence: str

    @property
    def accession(self) -> str:
        return accession_of(self.header)


def accession_of(header: str) -> str:
    """The accession in a header or identifier: P02769 for "sp|P02769|ALBU_BOVIN Albumin"."""
    return (_tagged(_identifier(header)) or [_identifier(header)])[0]


def names_of(header: str) -> list[str]:
    """Every name by which a search engine may cite the protein, the most exact first.

    A prefixed identifier such as REV_sp|P02769|ALBU_BOVIN does not answer to P02769.
    """
    # NCBI's nr joins the headers of identical proteins with control-A.
    return list(dict.fromkeys(name for one in header.split("\x01") for name in _names(one)))


def _names(header: str) -> list[str]:
    identifier = _identifier(header)
    accessions = _tagged(identifier)
    fields = identifier.split("|")
    names = [header.strip(), identifier, *accessions]
    if accessions and fields[0] in ("sp", "tr"):
        names += ["|".join(fields[:2]), *fields[2:3]]
    elif fields[0] == "gnl":
        names.append("|".join(fields[1:3]))
    elif accessions:
        names.append("|".join(fields[:2]))
    elif not fields[0].endswith(("sp", "tr", "gi")):
        names.append(fields[0])
    names += [found[1] for name in names if (found := _VERSIONED.fullmatch(name))]
    return list(filter(None, names))


def _identifier(header: str) -> str:
    return "".join(header.split(maxsplit=1)[:1])


def _tagged(identifier: str) -> list[str]:
    """The accessions behind database tags; a gi number comes last."""
    fields = identifier.split("|")
    # NCBI's general form names a database first: gnl|mine|protein7.
    if fields[0] == "gnl":
        return list(filter(None, fields[2:3]))
    if fields[0] not in _TAGS:
        return []
    pairs = [(tag, name) for tag, name in zip(fields[::2], fields[1::2], strict=False) if name]
    return [name for tag, name in sorted(pairs, key=lambda pair: pair[0] == "gi") if tag in _TAGS]


def read_fasta(path: str | Path) -> Iterator[FastaEntry]:
    """Each protein of a file, packed or not."""
    header: bytes | None = None
    residues = bytearray()
    for line in _lines(path):
        # Files joined end to end have byte-order marks in the middle.
        line = line.lstrip(b" \t\xef\xbb\xbf")
        if line.startswith(b">"):
            if header is not None:
                yield _protein(header, residues)
            header, residues = line[1:], bytearray()
        elif line and not line.startswith((b";", b"#")):
            if header is None:
                raise XlvalidateError(f"{path} is not FASTA: it does not start with a '>' line.")
            residues += line
            if len(residues) > MOST_RESIDUES:
                problem = f"a protein has more than {MOST_RESIDUES:,} residues"
                raise XlvalidateError(f"Cannot read {path}: {problem}.")
    if header is None:
        raise XlvalidateError(f"{path} is not FASTA: it holds no protein.")
    yield _protein(header, residues)


def _protein(header: bytes, residues: bytearray) -> FastaEntry:
    sequence = residues.translate(None, _NOT_RESIDUES).upper()
    return FastaEntry(header.decode(errors="replace").strip(), sequence.decode())


def _lines(path: str | Path) -> Iterator[bytes]:
    try:
        with open_source(str(path), SUFFIXES) as source:
            count = proteins = 0
            for block in whole_lines(source.chunks()):
                count += len(lines := block.splitlines())
                check_density(count, "lines", source.done, LINES_GRACE)
                proteins += block.count(b">")
                check_density(proteins, "proteins", source.done, PROTEINS_GRACE)
                yield from lines
    except Unreadable as error:
        advice = " Unpack it, and give the FASTA file." if error.fault == "foreign" else ""
        raise XlvalidateError(f"Cannot read {path}: {error.cause}.{advice}") from None
    except PeakListError as error:
        raise XlvalidateError(f"Cannot read {path}: {error}.") from None
