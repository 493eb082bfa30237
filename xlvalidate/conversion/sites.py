"""Whether a site of a peptide is one that a reagent reacts with."""

from collections.abc import Iterable, Sequence
from typing import get_args

from xlvalidate.core.text import listed
from xlvalidate.formats.mzidentml.writing.content import Place
from xlvalidate.formats.tables.records import Sites, Terminus

ANY = "X"
ANYWHERE = Sites(ANY)
_TERMINI = get_args(Terminus)


def sites_of(names: Iterable[str]) -> Sites:
    """The sites in a list of residues and termini, as the vocabularies or an answer name them."""
    residues: set[str] = set()
    termini: set[str] = set()
    for name in names:
        if name.endswith("-term"):
            owner = "protein" if name.lower().startswith("protein") else "peptide"
            termini.add(f"{owner} {name[-6:]}")
        elif name.isupper() and name.isalpha():
            residues.update(name)
    return Sites("".join(sorted(residues)), tuple(each for each in _TERMINI if each in termini))


def joined(ends: Sequence[Sites]) -> Sites:
    return sites_of(name for end in ends for name in (end.residues, *end.termini))


def as_answer(sites: Sites) -> str:
    return ", ".join((*sites.residues, *sites.termini))


def in_words(sites: Sites) -> str:
    return listed([*sites.residues, *(f"the {name}" for name in sites.termini)], "or", 24)


def terminus_at(sites: Sites, sequence: str, site: int, places: Sequence[Place]) -> Terminus | None:
    """The one of these termini that a site is, or is the residue of."""
    for terminus in sites.termini:
        at_start = terminus.endswith("N-term")
        if site > 1 if at_start else site < len(sequence):
            continue
        if terminus.startswith("peptide"):
            return terminus
        if any(_holds_end(place, len(sequence), at_start) for place in places):
            return terminus
    return None


def reacts_at(sites: Sites, sequence: str, site: int, places: Sequence[Place]) -> bool:
    """Whether a link end can be at a table's site.

    Most engines write a terminus as its residue, in their own mzIdentML too, and that stays.
    """
    if not 0 <= site <= len(sequence) + 1:
        return False
    on_residue = 0 < site <= len(sequence) and sequence[site - 1] in sites.residues
    return on_residue or ANY in sites.residues or bool(terminus_at(sites, sequence, site, places))


def site_in_words(sequence: str, site: int) -> str:
    if 0 < site <= len(sequence):
        return f"{sequence[site - 1]}{site} of {sequence}"
    if site in (0, len(sequence) + 1):
        return f"the {'C' if site else 'N'}-terminus of {sequence}"
    return f"position {site} of {sequence}"


def _holds_end(place: Place, length: int, at_start: bool) -> bool:
    protein, start = place
    # Engines make decoys in many ways, and may move the end of a protein with them.
    if start is None or protein.decoy:
        return True
    if at_start:
        return start == 1 or (start == 2 and (protein.sequence or "M")[0] == "M")
    return protein.sequence is None or start + length - 1 == len(protein.sequence)
