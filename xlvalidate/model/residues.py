"""When two residue codes can mean one residue, and where a peptide lies in a protein."""

from collections.abc import Hashable, Iterator
from functools import lru_cache

from xlvalidate.model.entities import Modification, Peptide

WILDCARDS = frozenset("XBZJ")


def letters_of(text: str | None) -> str | None:
    """A written sequence without white space, in capitals."""
    if text and text.isalpha() and text.isupper():
        return text
    return "".join((text or "").split()).upper() or None


def alike(one: str, other: str) -> bool:
    return one == other or one in WILDCARDS or other in WILDCARDS or {one, other} == {"I", "L"}


def letters_at(peptide: Peptide, location: int) -> str:
    """The residue at a location from 1 to the length, and those of its substitutions."""
    letters = (peptide.sequence or "")[location - 1]
    for change in peptide.form.substitutions:
        if change.location in (location, None):
            letters += (change.original or "") + (change.replacement or "")
    return letters


def substituted(peptide: Peptide) -> str | None:
    """A peptide's sequence after substitutions. None if one has no place or no residue."""
    letters = peptide.sequence or ""
    for change in peptide.form.substitutions:
        if not (change.replacement and 0 < (at := change.location or 0) <= len(letters)):
            return None
        letters = letters[: at - 1] + change.replacement + letters[at:]
    return letters


def lies_at(peptide: Peptide, protein: str, start: int) -> bool:
    sequence = peptide.sequence or ""
    if start < 1 or start + len(sequence) - 1 > len(protein):
        return False
    for location, letter in enumerate(protein[start - 1 : start - 1 + len(sequence)], 1):
        if letter != sequence[location - 1] and not any(
            alike(letter, own) for own in letters_at(peptide, location)
        ):
            return False
    return True


def nearest_start(peptide: Peptide, protein: str, near: int) -> int | None:
    """The start of a peptide in a protein that is nearest to `near`, if it is there.

    Wildcards and substitutions are tried only at `near` and beside it.
    """
    for start in (near, near + 1, near - 1):
        if lies_at(peptide, protein, start):
            return start
    sequence, protein = (peptide.sequence or "").replace("I", "L"), protein.replace("I", "L")
    near = min(max(near, 1), len(protein))
    found = protein.find(sequence, near - 1), protein.rfind(sequence, 0, near - 1 + len(sequence))
    return min((at + 1 for at in found if at >= 0), key=lambda at: abs(at - near), default=None)


def starts_of(peptide: Peptide, whole: str) -> Iterator[int]:
    """Every place of a peptide in a protein. A search cannot tell I from L."""
    sequence = peptide.sequence or ""
    if peptide.substitutions or not WILDCARDS.isdisjoint(sequence):
        yield from (at for at in range(1, len(whole) + 1) if lies_at(peptide, whole, at))
        return
    sequence, whole, start = sequence.replace("I", "L"), whole.replace("I", "L"), 0
    while start := whole.find(sequence, start) + 1:
        yield start


def flanks_of(protein: str, start: int, end: int) -> tuple[str, str]:
    """The letters before and after a stretch of a protein, with "-" for a terminus."""
    return protein[start - 2] if start > 1 else "-", protein[end] if end < len(protein) else "-"


def has_residue(peptide: Peptide, location: int, residues: str) -> bool:
    """Whether one of `residues` is at a location from 1 to the length."""
    if (peptide.sequence or "")[location - 1] in residues or "." in residues:
        return True
    return _any_alike(letters_at(peptide, location), residues)


@lru_cache(maxsize=1024)
def _any_alike(letters: str, residues: str) -> bool:
    return any(alike(own, one) for own in letters for one in "".join(residues.split()))


def on_wrong_residue(peptide: Peptide, modification: Modification) -> bool:
    """Whether a modification sits on a residue other than those that it names.

    A terminus can have any residue, and a location beyond it has a finding of its own.
    """
    location, residues = modification.location, modification.form.residues
    sequence = peptide.sequence
    if not (location and residues and sequence and 0 < location <= len(sequence)):
        return False
    if sequence[location - 1] in residues or residues.isspace():
        return False
    return not has_residue(peptide, location, residues)


def site_key(peptide: Peptide, location: int | None) -> Hashable:
    """A key that is equal for sites of one residue that lie alike to the termini.

    Within the peptide it is the residue's letter. A verdict on a site can be remembered by it. None
    where more than that may matter.
    """
    sequence = peptide.sequence
    if not sequence or location is None or peptide.form.substitutions:
        return None
    size = len(sequence)
    if 1 < location < size:
        return sequence[location - 1]
    if not 0 <= location <= size + 1:
        return None
    return sequence[0 if location <= 1 else -1], min(location, 2), min(size + 1 - location, 2)
