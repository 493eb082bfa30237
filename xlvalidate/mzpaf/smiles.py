"""The atoms and the net charge of a SMILES string."""

import re

from xlvalidate.mzpaf.cursor import Cursor, Malformed
from xlvalidate.mzpaf.formula import ELEMENTS, Atoms

_TOKEN = re.compile(
    r"(?P<organic>Cl|Br|[BCNOPSFIbcnops*])"
    r"|\[(?P<mass>[0-9]{0,3})(?P<element>[A-Z][a-z]?|se|as|te|[bcnops*])"
    r"(?:@(?:@|(?:TH|AL|SP|TB|OH)[0-9]{1,2})?)?(?P<hydrogens>H[0-9]?)?"
    r"(?P<charge>[+-][0-9]{1,2}|\+{1,9}|-{1,9})?(?::[0-9]+)?\]"
    r"|(?P<ring>[0-9]|%[0-9]{2})|(?P<bond>[-=#$:/\\.])|(?P<branch>[()])"
    # Not strict SMILES, but mzPAF's own example has a hydrogen outside brackets.
    r"|(?P<hydrogen>H)"
)
_ORDERS = {"=": 2, "#": 3, "$": 4, ".": 0}
_VALENCES = {"B": (3,), "C": (4,), "N": (3, 5), "O": (2,), "P": (3, 5), "S": (2, 4, 6)}


def parse_smiles(text: str) -> tuple[Atoms, int]:
    """The atoms and the net charge of a SMILES string. Raises Malformed."""
    cursor = Cursor(text)
    # Each atom as its token, with the sum of its bonds.
    tokens: list[re.Match[str]] = []
    bonds: list[int] = []
    branches: list[int] = []
    rings: dict[str, tuple[int, int]] = {}
    last, order = -1, 1
    while cursor.at < len(text):
        token = cursor.need(_TOKEN, "an atom, a bond or a ring number of SMILES")
        if token["bond"]:
            order = _ORDERS.get(token["bond"], 1)
            continue
        if last < 0 and (token["ring"] or token["branch"]):
            raise Malformed(token.start(), "SMILES must begin with an atom")
        if token["branch"] == "(":
            branches.append(last)
        elif token["branch"]:
            if not branches:
                raise Malformed(token.start(), "this ')' closes no branch")
            last = branches.pop()
        elif token["ring"] in rings:
            other, opened = rings.pop(token["ring"])
            bonds[other] += max(order, opened)
            bonds[last] += max(order, opened)
        elif token["ring"]:
            rings[token["ring"]] = (last, order)
        else:
            if last >= 0:
                bonds[last] += order
            bonds.append(order if last >= 0 else 0)
            tokens.append(token)
            last = len(tokens) - 1
        order = 1
    if branches or rings or not tokens:
        raise Malformed(len(text), "a branch or a ring of the SMILES string is left open")
    return _count(tokens, bonds)


def _count(tokens: list[re.Match[str]], bonds: list[int]) -> tuple[Atoms, int]:
    atoms: Atoms = {"H": 0}
    net = 0
    for token, used in zip(tokens, bonds, strict=True):
        symbol = token["organic"] or token["element"] or "H"
        element = symbol.capitalize()
        if element not in ELEMENTS and element != "*":
            raise Malformed(token.start(), f"'{symbol}' is not a chemical element")
        atom = (token["mass"] or "") + element
        atoms[atom] = atoms.get(atom, 0) + 1
        if token["organic"]:
            valences = _VALENCES.get(element, (1,))
            if symbol.islower():
                # One more bond is the aromatic atom's share of the ring's double bonds.
                used, valences = used + 1, valences[:1]
            atoms["H"] += next((each - used for each in valences if each >= used), 0)
        elif token["hydrogens"]:
            atoms["H"] += int(token["hydrogens"][1:] or 1)
        if charge := token["charge"]:
            net += int(charge) if charge[-1].isdigit() else int(f"{charge[0]}{len(charge)}")
    return atoms, net
