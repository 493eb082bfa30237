"""Chemical formulas as ProForma and mzPAF write them: `C6H10O5`, `[13C2]C-2 H2`."""

import re

from xlvalidate.mzpaf.cursor import Malformed

# Counts by element (`C`) or isotope (`13C`).
Atoms = dict[str, int]

_SYMBOLS = """
H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se Br Kr
Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr Nd Pm Sm Eu Gd Tb Dy Ho Er Tm
Yb Lu Hf Ta W Re Os Ir Pt Au Hg Tl Pb Bi Po At Rn Fr Ra Ac Th Pa U Np Pu Am Cm Bk Cf Es Fm Md No
Lr Rf Db Sg Bh Hs Mt Ds Rg Cn Nh Fl Mc Lv Ts Og
"""
ELEMENTS = frozenset(_SYMBOLS.split())
_COUNT = r"([+-]?[0-9]{1,9})?"
_PART = re.compile(rf"([A-Z][a-z]?) *{_COUNT} *|\[ *([0-9]{{1,3}}) *([A-Z][a-z]?) *{_COUNT} *\] *")


def parse_formula(text: str, offset: int = 0) -> Atoms:
    """Parse a formula. `offset` is where it stands in a longer text, for a fault's column."""
    atoms: Atoms = {}
    at = len(text) - len(text.lstrip(" "))
    while at < len(text) or not atoms:
        part = _PART.match(text, at)
        if not part:
            raise Malformed(offset + at, f"'{text[:40]}' is not a chemical formula")
        element = part[1] or part[4]
        if element not in ELEMENTS:
            raise Malformed(offset + at, f"'{element}' is not a chemical element")
        atom = f"{int(part[3])}{element}" if part[3] else element
        atoms[atom] = atoms.get(atom, 0) + int(part[2] or part[5] or 1)
        at = part.end()
    return atoms


def element_of(atom: str) -> str:
    return atom.lstrip("0123456789")
