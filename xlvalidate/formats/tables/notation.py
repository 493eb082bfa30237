"""Notations that several engines share: peptides, lists of proteins, and spectrum titles."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

from xlvalidate.core.text import brief
from xlvalidate.formats.tables.cells import ABSENT, RowError, precision, real, unfit, whole
from xlvalidate.formats.tables.records import Kind, Modification, Peptide, Protein

MOST_RESIDUES = 10_000
_RESIDUES = re.compile(f"[A-Z]{{1,{MOST_RESIDUES}}}")
_BRACKET = re.compile(r"[()\[\]]")
_MASS = re.compile(r"[+-]?[0-9]{1,6}(?:[.,][0-9]+)?")
_LISTED = re.compile(
    r"(?:(?P<residue>[A-Z])(?P<at>[0-9]{1,5})|(?P<end>[NC])-?[Tt]erm(?:\(Prot\))?)"
    r" ?\((?P<name>.+)\)"
)
_TITLES = tuple(
    map(
        re.compile,
        (
            r"(?P<run>.+?)\.(?P<scan>\d{1,9})\.\d{1,9}\.\d{0,3}(?:\.\d+)?(?:\.dta)?(?:\s|$)",
            r"(?:\(-?\d+\) )?(?P<scan>\d{1,9})~(?P<run>.+)",
            r"(?i)(?:.*?File: ?\"(?P<run>[^\"]+)\")?.*?\bscans?(?:[=:~ ]|: )\"?(?P<scan>\d{1,9})\b",
            r"(?P<run>)(?P<scan>\d{1,9})$",
        ),
    )
)


def residues(text: str) -> str:
    """A plain sequence, which must be in capitals."""
    if not _RESIDUES.fullmatch(text):
        raise unfit(text, "the peptide", "a sequence of residues")
    return text


def site_in(sequence: str, site: int) -> int:
    """A link site, which must lie on the peptide or on one of its ends."""
    if not 0 <= site <= len(sequence) + 1:
        raise RowError(f"the link site {site} lies outside the peptide {brief(sequence)}")
    return site


def loop_in(sequence: str, one: int, other: int) -> tuple[int, int]:
    """The two sites of a looplink, the earlier first."""
    return site_in(sequence, min(one, other)), site_in(sequence, max(one, other))


def in_order(modifications: Iterable[Modification]) -> tuple[Modification, ...]:
    return tuple(sorted(modifications, key=lambda modification: modification.position))


def kind_of(peptides: Sequence[Peptide]) -> Kind:
    """The kind of a match, by its peptides."""
    if len(peptides) == 2:
        return "crosslink"
    if peptides[0].loop:
        return "looplink"
    if any(modification.monolink for modification in peptides[0].modifications):
        return "monolink"
    return "linear"


def by_name_or_mass(position: int, text: str) -> Modification:
    """The modification that is written as a mass, or else as a name."""
    if _MASS.fullmatch(text):
        return Modification(position, None, real(text, "the mass"), precision(text))
    return Modification(position, text)


def bracketed(text: str) -> tuple[str, list[tuple[int, str]]]:
    """The residues of `[a]AM(b (c))K-[d]`, and what each outer bracket holds, with its position."""
    sequence, found = "", []
    depth = start = 0
    for bracket in _BRACKET.finditer(text):
        if bracket[0] in "([":
            if not depth:
                sequence += text[start : bracket.start()]
                start = bracket.end()
            depth += 1
        elif (depth := depth - 1) < 0 or len(sequence) > MOST_RESIDUES:
            break
        elif not depth:
            # After the residues, a dash or Kojak's c or MaxQuant's underscore is the C-terminus.
            so_far = len(sequence.strip("_-nc"))
            past_the_end = so_far > 0 and sequence[-1] in "_-c"
            found.append((so_far + past_the_end, text[start : bracket.start()]))
            start = bracket.end()
    if depth:
        raise RowError(f"the brackets in the peptide '{brief(text)}' do not match")
    return residues((sequence + text[start:]).strip("_-nc")), found


def listed_modifications(text: str, sequence: str) -> list[Modification]:
    """The modifications in a list such as `K3(DSS); M1 (Oxidation); N-Term(Acetyl)`."""
    if text in ABSENT:
        return []
    found = []
    for entry in filter(None, map(str.strip, re.split(r"(?<=\)) ?;", text))):
        parts = _LISTED.fullmatch(entry)
        if not parts:
            raise unfit(entry, "the modification", "of the form M1(Oxidation)")
        if parts["end"]:
            position = 0 if parts["end"] == "N" else len(sequence) + 1
        else:
            position = int(parts["at"])
            if not position or sequence[position - 1 : position] != parts["residue"]:
                raise RowError(f"the modification '{brief(entry)}' does not fit {brief(sequence)}")
        found.append(Modification(position, parts["name"]))
    return found


def split_list(text: str, separator: str = ";") -> list[str]:
    """The entries of a list in one cell."""
    if text in ABSENT:
        return []
    return [entry for entry in map(str.strip, text.split(separator)) if entry]


def proteins_at(names: Sequence[str], places: Sequence[str], shift: int | None) -> list[Protein]:
    """Proteins from parallel lists. A place plus `shift`, if known, is the peptide's start."""
    if len(names) == 1:
        names = list(names) * max(len(places), 1)
    if shift is None or len(names) != len(places):
        return [Protein(name) for name in names]
    return [Protein(name, _start(place, shift)) for name, place in zip(names, places, strict=True)]


def _start(place: str, shift: int) -> int | None:
    try:
        start = whole(place, "the position") + shift
    except RowError:
        # The FASTA tells where the peptide lies.
        return None
    return start if start > 0 else None


def shift_from(site: int | None, sequence: str) -> int | None:
    """What turns a link's position in a protein into the peptide's start. Ends leave it open."""
    return 1 - site if site and site <= len(sequence) else None


def targets_first(
    proteins: Iterable[Protein], is_decoy: Callable[[str], object]
) -> tuple[tuple[Protein, ...], bool | None]:
    """A peptide's proteins and whether it is a decoy. Beside a target, decoys are left out."""
    distinct = tuple(dict.fromkeys(proteins))
    if not distinct:
        return (), None
    targets = tuple([protein for protein in distinct if not is_decoy(protein.name)])
    return targets or distinct, not targets


@lru_cache(maxsize=4096)
def base_name(path: str) -> str | None:
    """A file's name without its folders, from any system; None for an empty cell."""
    if path in ABSENT:
        return None
    return re.split(r"[\\/]", path.rstrip("\\/"))[-1] or None


def run_and_scan(title: str) -> tuple[str | None, int | None]:
    """What a spectrum's title says of its run and its scan number."""
    for pattern in _TITLES:
        if found := pattern.match(title, 0, 1000):
            return base_name(found["run"] or ""), int(found["scan"])
    return None, None
