"""ProForma 2.0 and 2.1 peptidoform ions.

pyteomics has a parser too, but importing it imports psims, which tries the network.
"""

import re
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from xlvalidate.mzpaf.cursor import Cursor, Malformed
from xlvalidate.mzpaf.formula import ELEMENTS, Atoms, parse_formula

Site = Literal["residue", "range", "labile", "unknown"]

# Titin has 35,000 residues. Beyond these limits the work would grow with the square.
MOST_LENGTH = 50_000
MOST_FIXED = 50
MOST_CHAINS = 50
MOST_LINKS = 200

# Residues, and a modification of the last if that needs no taking apart.
_RESIDUES = re.compile(r"([A-Za-z]+)(?:\[(?!(?i:limit|position):)([\w+-][^\[\]|#]*)\])?")
_TIMES = re.compile(r"\^([0-9]{1,9})")
_CHARGE = re.compile(r"[+-]?[0-9]{1,9}")
_ISOTOPE = re.compile(r"<(?:D|[0-9]{1,3}([A-Za-z]{1,2}))>", re.I)
_TARGET = r"(?:[NC]-term(?::[A-Z])?|[A-Z])"
_TARGETS = re.compile(rf"@({_TARGET}(?:,{_TARGET})*)>", re.I)
_LABEL = re.compile(r"#([A-Za-z0-9]+)(?:\([+-]?[0-9]+(?:\.[0-9]+)?\))?\Z")
# Descriptions that name no modification: a remark, and the rules for placing one (section 11.2).
_RULE = r"(?:position|limit):|(?:com[ku]p|colocalisemodificationsof(?:un)?knownposition)\Z"
NOTE = re.compile(rf"info:|{_RULE}", re.I)
PLACEMENT_RULE = re.compile(_RULE, re.I)
_RULE_VALUES = {
    "limit": (re.compile(r" *[0-9]{1,9} *"), "Limit takes a whole number"),
    "position": (
        re.compile(rf" *{_TARGET}(?: *, *{_TARGET})* *", re.I),
        "Position takes residues or termini, as in Position:M,N-term",
    ),
}
_CARRIER_2_0 = re.compile(r"([+-]?)([0-9]{0,9})(e|[A-Z\[].{0,200}?)([+-])[0-9]?")
_CARRIER_2_1 = re.compile(r"(.{1,200}):[zZ]([+-]?[0-9]{1,9})(?:\^([0-9]{1,9}))?")


class WrittenModification(NamedTuple):
    """One pair of brackets. `tags` are its descriptions, which `|` separates."""

    tags: tuple[str, ...]
    label: str | None
    offset: int
    site: Site = "residue"
    # The residues that it may stand on, from 0, without `end`.
    start: int = 0
    end: int = 0
    times: int = 1

    @property
    def is_named(self) -> bool:
        """Whether it says what the modification is, and is no mere label or remark."""
        return not all(map(NOTE.match, self.tags))

    @property
    def is_link(self) -> bool:
        """Whether its label joins sites. Any other label offers a choice of sites."""
        return self.label is not None and (self.label.startswith("XL") or self.label == "BRANCH")


@dataclass
class Chain:
    """One peptide chain of a peptidoform: its residues and their modifications."""

    residues: str = ""
    modifications: list[WrittenModification] = field(default_factory=list)
    # Stretches whose order is not known.
    shuffled: list[tuple[int, int]] = field(default_factory=list)
    offset: int = 0


@dataclass
class Peptidoform:
    """One chain, or several that are crosslinked, with its charge."""

    chains: list[Chain]
    # Without the charges of its formulas.
    charge: int | None = None
    # The atoms that carry the charge, when they are not just protons.
    carriers: Atoms | None = None
    # The isotopes that stand for every atom of their element, such as "15N".
    isotopes: tuple[str, ...] = ()


def parse_proforma(text: str) -> list[Peptidoform]:
    """The ions of a string: one, unless `+` joins several. Raises Malformed."""
    if len(text) > MOST_LENGTH:
        raise Malformed(0, f"it is longer than the {MOST_LENGTH:,} characters that can be checked")
    cursor = Cursor(text)
    _skip_name(cursor, 3)
    fixed: list[tuple[WrittenModification, set[str]]] = []
    isotopes = []
    while cursor.sees("<"):
        if isotope := cursor.take(_ISOTOPE):
            if isotope[1] and isotope[1].capitalize() not in ELEMENTS:
                raise Malformed(isotope.start(1), f"'{isotope[1]}' is not a chemical element")
            isotopes.append(isotope[0][1:-1].title().lstrip("0") if isotope[1] else "2H")
            continue
        if len(fixed) == MOST_FIXED:
            raise Malformed(cursor.at, f"only {MOST_FIXED} fixed modifications can be checked")
        cursor.at += 1
        modification = _modification(cursor)
        if modification.label:
            raise Malformed(modification.offset, "a fixed modification cannot have a label")
        targets = cursor.need(_TARGETS, "'@', the modified residues and '>'")[1]
        fixed.append((modification, set(targets.upper().split(","))))
    ions = [_ion(cursor)]
    while cursor.skip("+"):
        ions.append(_ion(cursor))
    if cursor.at < len(text):
        raise cursor.expected("a residue, a modification in square brackets or '/' and the charge")
    for ion in ions:
        ion.isotopes = tuple(isotopes)
        for chain in ion.chains:
            for modification, sites in fixed:
                _apply_fixed(chain, modification, sites)
    return ions


def _ion(cursor: Cursor) -> Peptidoform:
    _skip_name(cursor, 2)
    ion = Peptidoform([_chain(cursor)])
    while cursor.skip("//"):
        if len(ion.chains) == MOST_CHAINS:
            raise Malformed(cursor.at, f"only {MOST_CHAINS} chains can be checked")
        ion.chains.append(_chain(cursor))
    _check_labels(ion)
    if cursor.skip("/"):
        if not cursor.sees("["):
            ion.charge = int(cursor.need(_CHARGE, "the charge")[0])
        if cursor.sees("["):
            _carriers(cursor, ion)
    return ion


def _check_labels(ion: Peptidoform) -> None:
    defined = set()
    for number, chain in enumerate(ion.chains):
        for each in chain.modifications:
            if each.label and each.is_named:
                if (each.label, number) in defined and not each.is_link:
                    raise Malformed(
                        each.offset,
                        f"the group #{each.label} names a modification twice; name it at the "
                        "preferred site alone, or give each modification its own label",
                    )
                defined.add((each.label, number))
    labels = {label for label, _ in defined}
    modifications = [each for chain in ion.chains for each in chain.modifications]
    if (ends := [each for each in modifications if each.is_link])[2 * MOST_LINKS :]:
        raise Malformed(ends[2 * MOST_LINKS].offset, f"only {MOST_LINKS} links can be checked")
    for each in modifications:
        if each.label and each.label not in labels:
            raise Malformed(each.offset, f"no modification is named for the label #{each.label}")


def _chain(cursor: Cursor) -> Chain:
    _skip_name(cursor, 1)
    chain = Chain(offset=cursor.at)
    found = chain.modifications
    while cursor.sees(("[", "{")):
        if cursor.sees("{"):
            found.append(_modification(cursor, "{}")._replace(site="labile"))
            if found[-1].is_link:
                raise Malformed(found[-1].offset, "a labile modification cannot be a link")
            continue
        group = []
        while cursor.sees("["):
            each = _modification(cursor)
            times = cursor.take(_TIMES)
            group.append(each._replace(times=int(times[1])) if times else each)
        if cursor.skip("?"):
            found += [each._replace(site="unknown") for each in group]
        elif all(each.times == 1 for each in group) and cursor.skip("-"):
            found += [each._replace(end=1) for each in group]
            break
        else:
            raise cursor.expected("'-' after an N-terminal modification, or '?'")
    _sequence(cursor, chain)
    if cursor.skip("-"):
        if not cursor.sees("["):
            raise cursor.expected("a C-terminal modification in square brackets")
        _attach(cursor, chain, "residue", len(chain.residues) - 1)
    return chain


def _sequence(cursor: Cursor, chain: Chain) -> None:
    while _residues(cursor, chain) or cursor.sees("("):
        if not cursor.skip("("):
            continue
        start, shuffled = len(chain.residues), cursor.skip("?")
        if not _residues(cursor, chain):
            raise cursor.expected("a residue")
        if not cursor.skip(")"):
            raise cursor.expected("')'")
        if shuffled:
            chain.shuffled.append((start, len(chain.residues)))
        elif not cursor.sees("["):
            raise cursor.expected("the modification of this range, in square brackets")
        _attach(cursor, chain, "range", start)
    if not chain.residues:
        raise cursor.expected("a residue")


def _residues(cursor: Cursor, chain: Chain) -> bool:
    start = cursor.at
    while letters := cursor.take(_RESIDUES):
        chain.residues += letters[1].upper()
        end = len(chain.residues)
        if letters[2]:
            plain = WrittenModification(
                (letters[2],), None, letters.end(1), "residue", end - 1, end
            )
            chain.modifications.append(plain)
        _attach(cursor, chain, "residue", end - 1)
    return cursor.at > start


def _attach(cursor: Cursor, chain: Chain, site: Site, start: int) -> None:
    while cursor.sees("["):
        tags, label, offset, *_ = _modification(cursor)
        end = len(chain.residues)
        chain.modifications.append(WrittenModification(tags, label, offset, site, start, end))


def _modification(cursor: Cursor, brackets: str = "[]") -> WrittenModification:
    offset = cursor.at
    tags, label = [], None
    for tag in cursor.enclosed(*brackets).split("|"):
        if "#" in tag and tag[:5].lower() != "info:":
            found = _LABEL.search(tag)
            if not found:
                raise Malformed(offset, "a label after '#' holds only letters and digits")
            tag, label = tag[: found.start()], found[1].upper()
        elif not tag.strip():
            raise Malformed(offset, "there is nothing on one side of a '|'")
        keyword, colon, value = tag.partition(":")
        if colon and (rule := _RULE_VALUES.get(keyword.lower())) and not rule[0].fullmatch(value):
            raise Malformed(offset, rule[1])
        if tag:
            tags.append(tag)
    return WrittenModification(tuple(tags), label, offset)


def _carriers(cursor: Cursor, ion: Peptidoform) -> None:
    """`/2[+2Na+]` in ProForma 2.0, `/[Na:z+1^2]` in 2.1."""
    offset, total = cursor.at + 1, 0
    atoms: Atoms = {}
    for text in cursor.enclosed("[", "]").split(","):
        if ion.charge is None and (found := _CARRIER_2_1.fullmatch(text)):
            formula, times = found[1], int(found[3] or 1)
            total += times * int(found[2])
        elif ion.charge is not None and (found := _CARRIER_2_0.fullmatch(text)):
            formula, times = found[3], int(found[1] + (found[2] or "1"))
        else:
            raise Malformed(offset, "expected charge carriers, as in /2[+2Na+] or /[Na:z+1^2]")
        if formula != "e":
            for atom, count in parse_formula(formula, offset).items():
                atoms[atom] = atoms.get(atom, 0) + times * count
        offset += len(text) + 1
    ion.carriers = atoms
    if ion.charge is None:
        ion.charge = total


def _skip_name(cursor: Cursor, level: int) -> None:
    opening = "(" + ">" * level
    if cursor.sees(opening) and not cursor.sees(opening + ">"):
        cursor.enclosed("(", ")")


def _apply_fixed(chain: Chain, modification: WrittenModification, targets: set[str]) -> None:
    residues = chain.residues
    sites = [index for index, residue in enumerate(residues) if residue in targets]
    for terminus, index in (("N-TERM", 0), ("C-TERM", len(residues) - 1)):
        if terminus in targets or f"{terminus}:{residues[index]}" in targets:
            sites.append(index)
    chain.modifications += [modification._replace(start=site, end=site + 1) for site in sites]
    if not sites:
        # It adds no mass, but its name must still exist.
        chain.modifications.append(modification._replace(site="labile", times=0))
