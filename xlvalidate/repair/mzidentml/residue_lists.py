"""Residues that are written without the spaces between them."""

import re

_NAMES = "ALA ARG ASN ASP CYS GLN GLU GLY HIS ILE LEU LYS MET PHE PRO SER THR TRP TYR VAL SEC PYL"
_CODES = dict(zip(_NAMES.split(), "ARNDCQEGHILKMFPSTWYVUO", strict=True))
_LETTERS = re.compile(r"[A-Z][A-Z, ]*")
# Words for a terminus, for any residue or for one amino acid are made of such letters too.
_WORD = re.compile(r"TER|ANY|ALL|NONE|NULL|PROT|PEP|INE\b|ATE\b|PHAN\b|\b[NC]T\b|\bNAN?\b")


def spaced(text: str) -> str | None:
    """The letters with a space between them, if they can only be one-letter codes."""
    if not _LETTERS.fullmatch(text) or _WORD.search(text):
        return None
    for word in re.findall("[A-Z]+", text):
        if len(set(word)) < len(word) or _from_codes(word):
            return None
    return " ".join(re.findall("[A-Z]", text))


def readings(text: str) -> tuple[str, ...]:
    """What three-letter codes can mean: "MET" is M, or else M, E and T. Empty for other text."""
    if not re.fullmatch(r"[A-Za-z][A-Za-z, ]*", text):
        return ()
    words = re.findall("[A-Za-z]+", text)
    meant = [word if len(word) == 1 else _from_codes(word.upper()) for word in words]
    if not all(meant) or all(len(word) == 1 for word in words):
        return ()
    as_codes = " ".join("".join(meant).upper())
    return (as_codes, " ".join("".join(words))) if text.isupper() else (as_codes,)


def _from_codes(word: str) -> str:
    """The letters of a word that is nothing but three-letter codes, or else ""."""
    letters = [_CODES.get(word[at : at + 3], "") for at in range(0, len(word), 3)]
    return "".join(letters) if all(letters) else ""
