"""The grammar of mzPAF 1.0.1, with what its text forbids beyond the published grammar."""

import re
from collections.abc import Callable
from typing import NamedTuple, TypeVar

from xlvalidate.mzpaf.adducts import net_charge
from xlvalidate.mzpaf.annotation import Annotation, Ion, Isotope, Kind, Moiety, Problem
from xlvalidate.mzpaf.conventions import judge_alternatives, judge_spelling
from xlvalidate.mzpaf.cursor import Cursor, Malformed
from xlvalidate.mzpaf.formula import ELEMENTS, parse_formula
from xlvalidate.mzpaf.proforma import parse_proforma
from xlvalidate.mzpaf.smiles import parse_smiles

T = TypeVar("T")

MOST_LENGTH = 10_000

_DIGITS = "[0-9]{1,9}"
_NUMBER = re.compile(_DIGITS)
_ANALYTE = re.compile(f"({_DIGITS})@")
_SERIES = re.compile(r"[dw][ab]|[abcdvwxyz]\.?")
_RESIDUE = re.compile("[A-Z]")
_SIGNED = re.compile(f"([+-])({_DIGITS})?")
_FORMULA = re.compile(r"(?:[A-Z][a-z]?[0-9]*|\[[0-9]+[A-Z][a-z]?[0-9]*\])+")
_ISOTOPE = re.compile(f"([+-])({_DIGITS})?i")
_NUCLIDE = re.compile(r"([0-9]{0,3})([A-Z][a-z]?)")
_CHARGE = re.compile(f"([+-]?)({_DIGITS})")
_ERROR = re.compile(r"([+-]?[0-9]+(?:\.[0-9]+)?)(ppm)?")
_CONFIDENCE = re.compile(r"-?(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)")
_ADDUCT = ("[M+", "[M-", "[M]")
_IN_BRACES: dict[str, Kind] = {"_": "named", "f": "formula", "s": "smiles"}
_ORDER = (
    "the parts go in the order ion, losses, isotopes, [adduct], ^charge, /mass error, *confidence"
)


class ParsedAnnotations(NamedTuple):
    """The annotations of one peak, and the problems met in parsing them."""

    annotations: list[Annotation]
    problems: list[Problem]


def parse(text: str) -> ParsedAnnotations:
    """The annotations of one peak, as far as the first fault of syntax."""
    if len(text) > MOST_LENGTH:
        problem = f"it is longer than the {MOST_LENGTH:,} characters that can be checked"
        return ParsedAnnotations([], [Problem("syntax", 0, problem)])
    parser = _Parser(text)
    annotations = []
    try:
        annotations.append(parser.annotation())
        while parser.skip(","):
            annotations.append(parser.annotation())
    except Malformed as fault:
        parser.problems.append(Problem("syntax", fault.offset, fault.problem))
    return ParsedAnnotations(annotations, [*parser.problems, *judge_alternatives(annotations)])


class _Parser(Cursor):
    def __init__(self, text: str) -> None:
        super().__init__(text)
        self.problems: list[Problem] = []

    def annotation(self) -> Annotation:
        offset = self.at
        auxiliary = self.skip("&")
        analyte = self.take(_ANALYTE)
        ion = Ion(
            *self._core()[:5],
            losses=self._losses(),
            isotopes=self._isotopes(),
            adducts=self._adducts(),
            analyte=int(analyte[1]) if analyte else None,
            auxiliary=auxiliary,
        )
        at = self.at
        if self.skip("^"):
            ion = ion._replace(charge=self._charge())
        found = Annotation(ion, *self._error(), self._confidence(), offset)
        if self.at < len(self.text) and not self.sees(","):
            fault = self.expected("a comma or the end")
            if self.sees(("+", "-", "[", "^", "/")):
                fault.problem += f": {_ORDER}"
            raise fault
        self._judge_adducts(ion, at)
        self.problems += judge_spelling(found)
        return found

    def _note(self, kind: str, offset: int, text: str) -> None:
        self.problems.append(Problem(kind, offset, text))

    def _core(self) -> Ion:
        at = self.at
        if series := self.take(_SERIES):
            ordinal = self._ordinal()
            return Ion("series", series[0], 0, ordinal, self._sequence(ordinal))
        if self.skip("m"):
            return self._internal(at)
        if self.skip("p"):
            return Ion("precursor")
        if self.skip("?"):
            number = self.take(_NUMBER)
            return Ion("unknown", number[0] if number else "")
        if self.skip("I"):
            residue = self.need(_RESIDUE, "a residue in upper case")[0]
            modified = self.sees("[") and not self.sees(_ADDUCT)
            return Ion("immonium", residue, detail=self.enclosed("[", "]") if modified else "")
        if self.skip("r"):
            return Ion("reference", self.enclosed("[", "]"))
        if kind := _IN_BRACES.get(self.text[at : at + 1]):
            self.at += 1
            label = self.enclosed("{", "}")
            if kind == "formula":
                parse_formula(label, at + 2)
            elif kind == "smiles" and _shifted(parse_smiles, label, at + 2)[1]:
                self._note("smiles", at, "the SMILES string must be that of the neutral molecule")
            return Ion(kind, label)
        raise self.expected("an ion type (a b c d v w x y z m I p r f s _ ?)")

    def _ordinal(self) -> int:
        found = self.need(_NUMBER, "an ordinal")
        if not int(found[0]):
            raise Malformed(found.start(), "ordinals count from 1")
        return int(found[0])

    def _internal(self, at: int) -> Ion:
        start = self._ordinal()
        if not self.skip(":"):
            raise self.expected("':' and the last residue")
        end = self._ordinal()
        if end < start:
            self._note("internal", at, f"m{start}:{end} ends before it starts")
        elif start == 1:
            self._note("internal", at, f"m1:{end} holds the N terminus, so it is the ion b{end}")
        return Ion("internal", "", start, end, self._sequence(end - start + 1, end))

    def _sequence(self, length: int, whole: int | None = None) -> str:
        """The fragment's own residues. An internal one may give its `whole` peptide instead."""
        if not self.sees("{"):
            return ""
        at = self.at + 1
        text = self.enclosed("{", "}")
        ions = _shifted(parse_proforma, text, at)
        chain = ions[0].chains[0]
        count = len(chain.residues)
        if len(ions) > 1 or len(ions[0].chains) > 1:
            self._note("sequence", at, "the sequence must be a single peptide")
        elif any(each.site == "labile" and each.times for each in chain.modifications):
            self._note("sequence", at, "the sequence must have no labile modification")
        elif count < length:
            self._note("sequence", at, f"the ion has {length} residues, its sequence {count}")
        elif count > length and whole is None:
            self._note("style", at, f"the ion has {length} residues, its sequence {count}")
        return text

    def _times(self, signed: re.Match[str]) -> int:
        return int(signed[1] + (signed[2] or "1"))

    def _losses(self) -> tuple[Moiety, ...]:
        losses = []
        while not _ISOTOPE.match(self.text, self.at) and (signed := self.take(_SIGNED)):
            if signed[2] and int(signed[2]) < 2:
                self._note("count", signed.start(2), f"a loss or gain has the count {signed[2]}")
            if formula := self._formula():
                losses.append(Moiety(self._times(signed), formula))
            elif self.sees("["):
                losses.append(Moiety(self._times(signed), self.enclosed("[", "]"), True))
            else:
                raise self.expected("a formula, a name in square brackets, or 'i'")
        return tuple(losses)

    def _formula(self) -> str:
        found = self.take(_FORMULA)
        if found:
            parse_formula(found[0], found.start())
        return found[0] if found else ""

    def _isotopes(self) -> tuple[Isotope, ...]:
        isotopes = []
        while signed := self.take(_ISOTOPE):
            times = self._times(signed)
            if not times:
                self._note("isotope", signed.start(), "the monoisotopic peak takes no isotope")
            elif signed[2] and abs(times) == 1:
                self._note("style", signed.start(2), "a single isotope is written without its 1")
            nuclide = self.take(_NUCLIDE)
            if nuclide and nuclide[0] != "A":
                if nuclide[2] not in ELEMENTS:
                    raise Malformed(nuclide.start(2), f"'{nuclide[2]}' is not a chemical element")
                if not nuclide[1]:
                    text = f"the isotope of {nuclide[2]} lacks its number of nucleons"
                    self._note("isotope", nuclide.start(), text)
            isotopes.append(Isotope(times, nuclide[0] if nuclide else ""))
        return tuple(isotopes)

    def _adducts(self) -> tuple[Moiety, ...]:
        if not self.skip("["):
            return ()
        if not self.skip("M"):
            raise self.expected("'M', as in the adduct [M+Na]")
        adducts: list[Moiety] = []
        while not (adducts and self.skip("]")):
            signed = self.need(
                _SIGNED, "'+' or '-' and a charge carrier" + " or ']'" * bool(adducts)
            )
            carrier = "e" if self.skip("e") else self._formula()
            if not carrier:
                raise self.expected("a formula, or 'e' for an electron")
            if not self._times(signed):
                self._note("count", signed.start(2), "a charge carrier has the count 0")
            elif signed[2] == "1":
                self._note("style", signed.start(2), "a single carrier is written without its 1")
            adducts.append(Moiety(self._times(signed), carrier))
        return tuple(adducts)

    def _judge_adducts(self, ion: Ion, at: int) -> None:
        if ion.kind == "smiles" and not ion.adducts:
            self._note("smiles", at, "a SMILES ion must name its adduct, even [M+H]")
        net = net_charge(ion.adducts) if ion.adducts else None
        if net is not None and abs(net) != ion.charge:
            self._note("adduct", at, f"the adduct carries {abs(net)} charges, the ion {ion.charge}")

    def _charge(self) -> int:
        found = self.need(_CHARGE, "the charge")
        charge = int(found[2])
        if not charge:
            self._note("charge", found.start(), "a charge cannot be 0")
        elif found[1]:
            self._note("charge", found.start(), "a charge takes no sign, even in negative mode")
        elif charge == 1:
            self._note("charge", found.start(), "a charge of 1 must be left out")
        return charge or 1

    def _error(self) -> tuple[str, bool]:
        if not self.skip("/"):
            return "", False
        found = self.need(_ERROR, "the mass error")
        if found[1][0] == "+":
            self._note("sign", found.start(), "a positive mass error takes no sign")
        return found[1], bool(found[2])

    def _confidence(self) -> str:
        if not self.skip("*"):
            return ""
        found = self.need(_CONFIDENCE, "the confidence")
        if not 0 <= float(found[0]) <= 1:
            self._note("confidence", found.start(), f"{found[0][:20]} is not between 0 and 1")
        return found[0]


def _shifted(parser: Callable[[str], T], text: str, offset: int) -> T:
    """Parse an inner text, with a fault's offset counted in the outer one."""
    try:
        return parser(text)
    except Malformed as fault:
        raise Malformed(fault.offset + offset, fault.problem) from None
