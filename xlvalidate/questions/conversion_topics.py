"""How the answers are read that only `convert` asks for."""

import re

from xlvalidate.core.values import number
from xlvalidate.vocabulary import Vocabulary

LEAVE_OUT, ANY_RESIDUE = "leave out", "any residue"
SPECTRA_FORMATS = ("mgf", "mzml", "mzxml", "ms2", "raw", "wiff")
_TERMINUS = re.compile(r"(?:(peptide|protein|any) )?([nc])-term(?:inus|inal)?")
_RESIDUES = re.compile(r"[ACDEFGHIKLMNOPQRSTUVWY]+")
_MOST_DALTONS = 100_000


def read_mass(answer: str, vocabulary: Vocabulary) -> str:
    value = number(answer.removesuffix("Da").strip())
    if value is None or abs(value) > _MOST_DALTONS:
        raise ValueError(f"'{answer}' is not a mass in daltons, such as 138.06808.")
    return repr(value)


def read_sites(answer: str, vocabulary: Vocabulary) -> str:
    """Gives the sites of one end, or of two with " / " between, each as a list with ", "."""
    ends = [[_site(each.strip()) for each in end.split(",")] for end in answer.split("/")]
    if len(ends) > 2:
        raise ValueError("A reagent has two ends, so there can be one '/' at most.")
    return " / ".join(", ".join(end) for end in ends)


def read_fixed(answer: str, vocabulary: Vocabulary) -> str:
    """Gives "none", or a list with "; " of such as "UNIMOD:4 on C"."""
    if answer.casefold() == "none":
        return "none"
    found = []
    for part in re.split("[,;]", answer):
        name, _, site = (each.strip() for each in part.rpartition(" on "))
        terms = [vocabulary.get(name.upper()), *vocabulary.named(name, "UNIMOD")] if name else []
        term = next((term for term in terms if term and term.mono_mass is not None), None)
        if term is None:
            example = "a Unimod entry and its site, such as 'Carbamidomethyl on C'"
            raise ValueError(f"'{part.strip()}' is neither 'none' nor {example}.")
        found.append(f"{term.accession} on {_site(site)}")
    return "; ".join(found)


def _site(text: str) -> str:
    if text.casefold() == ANY_RESIDUE:
        return "X"
    if terminus := _TERMINUS.fullmatch(text.casefold()):
        owner = "protein" if terminus[1] == "protein" else "peptide"
        return f"{owner} {terminus[2].upper()}-term"
    if _RESIDUES.fullmatch(letters := text.replace(" ", "")):
        return letters
    raise ValueError(
        f"'{text}' is not a residue in capitals, '{ANY_RESIDUE}', or a terminus such as "
        "'protein N-term'."
    )
