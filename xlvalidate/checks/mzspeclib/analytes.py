"""Each analyte's ProForma string, and whether the rest of its entry agrees with it."""

from math import isnan, nan
from typing import NamedTuple

from xlvalidate.checks.mzspeclib.terms import value_spot
from xlvalidate.chemistry.constants import PROTON
from xlvalidate.core.records import Node
from xlvalidate.core.text import brief
from xlvalidate.core.values import integer, number, rounding
from xlvalidate.engine.check import Check, on
from xlvalidate.engine.run import Run
from xlvalidate.engine.term_sets import named
from xlvalidate.mzpaf.chemistry import Chemistry
from xlvalidate.mzpaf.cursor import Malformed
from xlvalidate.mzpaf.peptide import WeighedPeptide
from xlvalidate.mzpaf.proforma import MOST_LENGTH, Chain, Peptidoform, parse_proforma

_ION, _PEPTIDOFORM = "MS:1003270", "MS:1003169"
_STRIPPED, _LENGTH = "MS:1000888", "MS:1003043"
_CHARGE, _POSSIBLE_CHARGE = "MS:1000041", "MS:1000633"
_FORMULA, _ADDUCT = "MS:1000866", "MS:1002813"
_POLARITY, _NEGATIVE, _POSITIVE = "MS:1000465", "MS:1000129", "MS:1000130"
_ORIGIN, _SHIFTED_DECOY = "MS:1003072", "MS:1003194"
_MEASURED_MZ, _SELECTED_MZ = "MS:1003208", "MS:1000744"
_MOST_CHARGE = 10**9


class _Quantity(NamedTuple):
    of_ion: bool = False
    per_charge: bool = False
    monoisotopic: bool = True
    average: bool = False


_QUANTITIES = {
    "MS:1001117": _Quantity(average=True),
    "MS:1003637": _Quantity(),
    "MS:1003638": _Quantity(monoisotopic=False, average=True),
    "MS:1000224": _Quantity(average=True),
    "MS:1003243": _Quantity(of_ion=True, average=True),
    "MS:1003635": _Quantity(of_ion=True),
    "MS:1003636": _Quantity(of_ion=True, monoisotopic=False, average=True),
    "MS:1003053": _Quantity(of_ion=True, per_charge=True),
    "MS:1003054": _Quantity(of_ion=True, per_charge=True, monoisotopic=False, average=True),
}


class Analyte(NamedTuple):
    peptide: WeighedPeptide | None
    charge: int | None
    # NaN when the peptide, its charge or what carries that is not known.
    ion_mass: float = nan


class Analytes(Check):
    name = "analytes"
    faults = (
        *("proforma", "modification", "synonym", "descriptions", "placement"),
        *("linkers", "unlinked"),
        *("sequence", "charge", "no_charge", "mass", "mz", "precursor"),
    )

    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self.chemistry = Chemistry(run.vocabulary)
        # Of the latest spectrum: its analytes by number, and 1 or -1 if it tells its polarity.
        self.current: dict[int | None, Analyte] = {}
        self.polarity = 0
        self._tolerances = {fault: self.settings(fault) for fault in ("mass", "mz", "precursor")}

    @on("Spectrum")
    def _spectrum(self, spectrum: Node) -> None:
        stated = (spectrum.value(_POLARITY) or "").partition("|")[0]
        self.polarity = {_NEGATIVE: -1, _POSITIVE: 1}.get(stated, 0)
        nodes = spectrum.all("Analyte")
        analytes = [self._analyte(node, spectrum, len(nodes) == 1) for node in nodes]
        numbers = [integer(node.attrs["number"]) for node in nodes]
        self.current = dict(zip(numbers, analytes, strict=True))
        if len(self.current) < len(nodes):
            # Which of two analytes with one number is meant cannot be told.
            self.current[None] = Analyte(None, None)
        charges = [each.charge for each in analytes] or [integer(spectrum.value(_CHARGE))]
        if charges[0] and charges[0] < 0:
            self.polarity = -1
        if analytes and not (spectrum.value(_ORIGIN) or "").startswith(_SHIFTED_DECOY):
            self._precursor(spectrum, analytes)

    def _analyte(self, node: Node, spectrum: Node, alone: bool) -> Analyte:
        ion, bare = self._peptide(node, _ION), self._peptide(node, _PEPTIDOFORM)
        peptide = ion or bare
        if peptide:
            self._sequence(node, peptide, bare)
        charge = self._charge(node, spectrum if alone else None, peptide)
        # An ion notation that cannot be read may hold the charge.
        may_have = node.has(_POSSIBLE_CHARGE) or (node.has(_ION) and not ion)
        if charge is None and not (may_have or node.has(_CHARGE) or spectrum.has(_CHARGE)):
            self.report("no_charge", node)
        if peptide is None:
            self._formula(node)
            return Analyte(self._unweighed(node), charge)
        is_plain = charge and not (node.has(_ADDUCT) or spectrum.has(_ADDUCT))
        carried = peptide.carried(charge or 0) if is_plain else nan
        masses = peptide.possible_masses()
        ions = [mass + carried for mass in masses]
        if peptide.local_charge:
            # The "neutral" mass may be with the charged formulas as they are written.
            masses += [mass + peptide.local_charge * PROTON for mass in masses]
        for accession, quantity in _QUANTITIES.items():
            if accession in node.shape.indexes:
                possible = ions if quantity.of_ion else masses
                self._compare(node, accession, possible, abs(charge or 1), peptide)
        return Analyte(peptide, charge, ions[0] if len(ions) == 1 else nan)

    def _charge(
        self, node: Node, spectrum: Node | None, peptide: WeighedPeptide | None
    ) -> int | None:
        """That of the ProForma string, or else of the analyte, or else of its spectrum."""
        charge = peptide.charge if peptide else None
        for owner in filter(None, (node, spectrum)):
            indexes = owner.shape.indexes.get(_CHARGE, ())
            if len(indexes) != 1 or (stated := integer(owner.values[indexes[0]])) is None:
                continue
            # In negative mode a charge state is often written without its sign.
            if charge is not None and abs(stated) != abs(charge):
                self.report("charge", value_spot(owner, indexes[0]), stated=stated, charge=charge)
            charge = stated if charge is None else charge
        if charge is None or abs(charge) > _MOST_CHARGE:
            return None
        return -abs(charge) if self.polarity < 0 else charge

    def _peptide(self, node: Node, accession: str) -> WeighedPeptide | None:
        # Of several, the last holds (section 4.1.11).
        index = node.shape.indexes.get(accession, [-1])[-1]
        if index < 0 or not (text := node.values[index]):
            return None
        try:
            peptides = [WeighedPeptide(form, self.chemistry) for form in parse_proforma(text)]
        except Malformed as fault:
            spot = value_spot(node, index, fault.offset)
            self.report(
                "proforma", spot, value=brief(text), problem=fault.problem, cause_key=fault.problem
            )
            return None
        problems = {offset: text for each in peptides for offset, text in each.problems.items()}
        for offset, problem in problems.items():
            self.report(
                "modification", value_spot(node, index, offset), problem=problem, cause_key=problem
            )
        for kind, offset, doubt in dict.fromkeys(it for each in peptides for it in each.doubts):
            cause_key = None if kind == "unlinked" else doubt
            self.report(kind, value_spot(node, index, offset), problem=doubt, cause_key=cause_key)
        return peptides[0] if len(peptides) == 1 else None

    def _unweighed(self, node: Node) -> WeighedPeptide | None:
        """A stripped sequence tells which fragments there are, but not their masses."""
        residues = node.value(_STRIPPED) or ""
        if node.has(_ION) or not residues.isalpha() or len(residues) > MOST_LENGTH:
            return None
        # As a label of no known isotope leaves every mass open.
        return WeighedPeptide(
            Peptidoform([Chain(residues.upper())], isotopes=("",)), self.chemistry
        )

    def _sequence(self, node: Node, peptide: WeighedPeptide, bare: WeighedPeptide | None) -> None:
        chains = [chain.residues for chain in peptide.form.chains]
        stripped, length = node.value(_STRIPPED), integer(node.value(_LENGTH))
        wrong = []
        # How to strip a crosslinked pair is not laid down, so any one chain or all of them will do.
        if stripped and stripped.upper() not in chains:
            letters = "".join(filter(str.isalpha, stripped.upper()))
            if peptide.is_linear or letters != peptide.residues:
                wrong.append(_STRIPPED)
        if length not in (None, len(peptide.residues), *map(len, chains)):
            wrong.append(_LENGTH)
        if bare and bare.residues != peptide.residues:
            wrong.append(_PEPTIDOFORM)
        for accession in wrong:
            self.report(
                "sequence",
                value_spot(node, node.shape.indexes[accession][0]),
                term=named(accession, self.vocabulary),
                stated=brief(node.value(accession) or ""),
                residues=brief("//".join(chains)),
                length=len(peptide.residues),
                cause_key=accession,
            )

    def _formula(self, node: Node) -> None:
        """A small molecule. Its average mass is not estimated, as halogens move that far."""
        try:
            mass = self.chemistry.formula((node.value(_FORMULA) or "")[:1000])
        except Malformed:
            return
        for accession in filter(node.has, ("MS:1001117", "MS:1003637")):
            may_be_average = mass < (number(node.value(accession)) or 0) < mass * 1.015
            if not (may_be_average and _QUANTITIES[accession].average):
                self._compare(node, accession, [mass], 1, None)

    def _compare(
        self,
        node: Node,
        accession: str,
        masses: list[float],
        charge: int,
        peptide: WeighedPeptide | None,
    ) -> None:
        quantity, text = _QUANTITIES[accession], node.value(accession) or ""
        if (stated := number(text)) is None or isnan(masses[0]):
            return
        fault, divisor = ("mz", charge) if quantity.per_charge else ("mass", 1)
        slack = self._tolerances[fault].get("daltons", 0) + rounding(text)
        slack += peptide.rounding if peptide else 0
        mass = min(masses, key=lambda mass: abs(stated - mass / divisor))
        expected = mass / divisor
        if quantity.monoisotopic and abs(stated - expected) <= slack:
            return
        if quantity.average and peptide:
            excess, doubt = peptide.average_excess()
            gap = min(abs(stated - (each + excess) / divisor) for each in masses)
            if not gap > slack + doubt / divisor:
                return
            expected = expected if quantity.monoisotopic else (mass + excess) / divisor
        self.report(
            fault,
            value_spot(node, node.shape.indexes[accession][0]),
            term=lambda: named(accession, self.vocabulary),
            stated=brief(text),
            expected=f"{expected:.4f}",
            difference=f"{stated - expected:+.4f}",
            cause_key=accession,
        )

    def _precursor(self, spectrum: Node, analytes: list[Analyte]) -> None:
        """With several analytes or precursors, one pair that fits is enough."""
        mzs = [each.ion_mass / abs(each.charge or 1) for each in analytes]
        for accession, key in ((_MEASURED_MZ, "monoisotopic"), (_SELECTED_MZ, "selected")):
            indexes = spectrum.shape.indexes.get(accession, [])
            stated = [number(spectrum.values[index]) or nan for index in indexes[:20]]
            gaps = [abs(one - mz) for one in stated for mz in mzs]
            if gaps and all(gap > self._tolerances["precursor"].get(key, 0) for gap in gaps):
                self.report(
                    "precursor",
                    value_spot(spectrum, indexes[0]),
                    term=named(accession, self.vocabulary),
                    stated=stated[0],
                    expected=f"{min(mzs, key=lambda mz: abs(mz - stated[0])):.4f}",
                    cause_key=accession,
                )
