"""Residue pairs in the forms that xiVIEW and ChimeraX read."""

import csv
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from xlvalidate.audit.fdr.export import Export, inert, needs_two_copies
from xlvalidate.audit.fdr.records import Csm, LinkedPeptide, Score
from xlvalidate.core.text import brief, listed
from xlvalidate.errors import XlvalidateError
from xlvalidate.formats.fasta import names_of

_CHAINS = re.compile(r"(.+)=([A-Za-z0-9]+(?:,[A-Za-z0-9]+)*)([+-][0-9]{1,6})?")


class Chains(NamedTuple):
    """The chains of a structure that are one protein, and what their numbering adds to its."""

    ids: tuple[str, ...]
    offset: int = 0


def read_chains(texts: Sequence[str]) -> dict[str, Chains]:
    """The chains of each accession, from texts such as `P02768=A,B-24`."""
    found = {}
    for text in texts:
        if not (parts := _CHAINS.fullmatch(text)):
            raise XlvalidateError(f"--chain takes a text such as P02768=A, not {brief(text)!r}.")
        if parts[1] in found:
            raise XlvalidateError(f"--chain names {parts[1]} twice. Write {parts[1]}=A,B.")
        found[parts[1]] = Chains(tuple(parts[2].split(",")), int(parts[3] or 0))
    return found


def to_xiview(units: Sequence[Sequence[Csm]], score: Score | None) -> Export:
    """xiVIEW's CSV of links without spectra. An ambiguous end lists its places, parted by `;`."""
    best = [matches[0] for matches in units]
    placed = [csm for csm in best if all(map(_fits_xiview, csm.pair.ends))]
    header = [f"{name}{side}" for side in (1, 2) for name in ("Protein", "AbsPos", "Decoy")]
    # xiVIEW wants a number in every row, and takes a higher score for the better one.
    scored = score and score.higher_is_better and all(csm.score is not None for csm in placed)
    table = io.StringIO()
    writer = csv.writer(table, lineterminator="\n")
    writer.writerow([*header, "Score"] if scored else header)
    for csm in placed:
        cells = [cell for end in csm.pair.ends for cell in _xiview_end(end)]
        writer.writerow([*cells, csm.score] if scored else cells)
    return Export(table.getvalue().encode(), len(placed), len(best) - len(placed))


def _fits_xiview(end: LinkedPeptide) -> bool:
    return all(start and ";" not in protein.accession for protein, start in end.places)


def _xiview_end(end: LinkedPeptide) -> list[str]:
    return [
        inert(";".join(place.protein.accession for place in end.places)),
        ";".join(str(place.start + end.residue - 1) for place in end.places),
        ";".join(str(place.protein.decoy).lower() for place in end.places),
    ]


def to_chimerax(units: Sequence[Sequence[Csm]], given: Mapping[str, Chains]) -> Export:
    """A pseudobond file: a line for each pair of alpha carbons that a target link may join."""
    ends = [end for matches in units for end in matches[0].pair.ends]
    chains = _chains_of({protein.accession for end in ends for protein in end.proteins}, given)
    lines: dict[str, None] = {}
    written = 0
    for matches in units:
        first, second = (list(_atoms(end, chains)) for end in matches[0].pair.ends)
        two_copies = needs_two_copies(matches)
        bonds = [
            sorted((one, other))
            for one, other in product(first, second)
            if one != other and not (two_copies and one[0] == other[0])
        ]
        written += bool(bonds)
        for bond in bonds:
            lines[" ".join(f"/{chain}:{residue}@CA" for chain, residue in bond) + "\n"] = None
    return Export("".join(lines).encode(), written, len(units) - written)


def _chains_of(accessions: set[str], given: Mapping[str, Chains]) -> dict[str, Chains]:
    if not given and len(accessions) < 2:
        return dict.fromkeys(accessions, Chains(("A",)))
    found = {each: given[name] for each in accessions for name in names_of(each) if name in given}
    known = {name for each in found for name in names_of(each)}
    unknown = [name for name in given if name not in known]
    if accessions and (unknown or not given):
        problem = "ChimeraX needs the chain of each protein: add --chain ACCESSION=CHAIN."
        if unknown:
            problem = f"--chain names {listed(unknown)}, which no accepted link has."
        raise XlvalidateError(f"{problem} The links have {listed(sorted(map(brief, accessions)))}.")
    return found


def _atoms(end: LinkedPeptide, chains: Mapping[str, Chains]) -> Iterator[tuple[str, int]]:
    """The chain and the residue number of each place where a link's end may sit."""
    for protein, start in end.places:
        if start and (own := chains.get(protein.accession)):
            residue = start + end.residue - 1 + own.offset
            if residue > 0:
                yield from ((chain, residue) for chain in own.ids)
